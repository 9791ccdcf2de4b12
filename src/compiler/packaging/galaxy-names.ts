/** The folder of the roles, within the output folder. */
export const ROLES_DIR = "ansible_roles";

/** The text as Galaxy wants the names of roles and namespaces: lower-case letters, digits and `_`. */
export function galaxyName(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .replace(/^_|_$/g, "");
}
