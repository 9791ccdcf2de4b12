/** Escapes Markdown. An underscore within a word starts no emphasis, so ids are left readable. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>&~|$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#+=-]/gu, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}
