import type { Migration } from "./migration.ts";

const JINJA_CODE = /\{\{%[^]*?%\}\}|\{\{\{[^]*?\}\}\}/g;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs;

/** The moves of properties, as Jinja sees them: to it the parameters are one more property. */
export function movesForJinja(migrations: readonly Migration[]): Migration[] {
  return migrations.flatMap((migration): Migration[] => {
    const { kind, from, to } = migration;
    if (from === to || (kind !== "property" && kind !== "parameter")) return [];
    const prefix = kind === "parameter" ? "parameters." : "";
    return [{ ...migration, kind: "property", from: prefix + from, to: prefix + to }];
  });
}

/** The offsets at which Jinja code reads a name, or a path such as `ssh.port`. */
export function readsOf(text: string, path: string): number[] {
  if (!text.includes(path)) return [];
  const read = new RegExp(`(?<![\\w.])${path.replace(/\W/g, "\\$&")}(?!\\w|\\s*=(?!=))`, "g");
  return [...text.matchAll(JINJA_CODE)].flatMap(({ 0: tag, index: start }) => {
    const code = tag.replace(STRING, (literal) => " ".repeat(literal.length));
    return [...code.matchAll(read)].map(({ index }) => start + index);
  });
}

/** Whether Jinja code may give a name a meaning of its own, so that reading it need not mean the property. */
export function binds(text: string, name: string): boolean {
  const heads = /\{\{%[-+]?\s*(?:(?:macro|call|with|import|from)\b[^]*?%\}\}|set\b[^=%]*|for\b[^]*?\bin\b)/g;
  return (text.match(heads) ?? []).some((head) => head.split(/\W+/).includes(name));
}
