// What a reviewer calls the fields of diff/fields.ts, and how much a change to each matters.

/** The weightiest first. */
const KINDS = ["check", "fix", "applicability", "selections", "settings", "text", "references"] as const;
export type FieldKind = (typeof KINDS)[number];

/** Stands for `ansible` where only the tags that are made from references changed. */
export const ANSIBLE_TAGS = "tags of ansible";

const FIELDS = new Map<string, { readonly kind: FieldKind; readonly name: string }>([
  ["oval", { kind: "check", name: "OVAL check" }],
  ["sce", { kind: "check", name: "SCE check" }],
  ["bash", { kind: "fix", name: "Bash fix" }],
  ["ansible", { kind: "fix", name: "Ansible fix" }],
  ["platform", { kind: "applicability", name: "applicability" }],
  ["bash-guard", { kind: "applicability", name: "condition of the Bash fix" }],
  ["selections", { kind: "selections", name: "selections" }],
  ["refinements", { kind: "settings", name: "settings" }],
  ["options", { kind: "settings", name: "options" }],
  ["structure", { kind: "settings", name: "structure" }],
  ["text", { kind: "text", name: "text" }],
  // A question for a person, which no scanner runs.
  ["ocil", { kind: "text", name: "OCIL question" }],
  ["references", { kind: "references", name: "references" }],
  [ANSIBLE_TAGS, { kind: "references", name: "tags of the Ansible fix" }],
]);

/** Any field that is not listed is named after the language of a fix. */
export const kindOfField = (field: string): FieldKind => FIELDS.get(field)?.kind ?? "fix";
export const nameOfField = (field: string): string => FIELDS.get(field)?.name ?? `${field} fix`;

export const weightOf = (field: string): number => KINDS.length - KINDS.indexOf(kindOfField(field));

export function byWeight(a: string, b: string): number {
  return weightOf(b) - weightOf(a) || (a < b ? -1 : Number(a > b));
}
