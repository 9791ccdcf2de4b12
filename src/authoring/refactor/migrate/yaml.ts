import { type Data, entriesOf, isList, isMapping } from "../../../base/data.ts";
import { type Path, valueAt } from "../../../model/migrations/migration.ts";
import { locateYaml, parseYaml } from "../../../syntax/yaml/index.ts";

/** A key of a mapping with its value, as offsets in YAML text. */
export interface Entry {
  readonly start: number;
  readonly keyEnd: number;
  readonly end: number;
  readonly column: number;
  /** Whether the mapping is written in braces. */
  readonly inFlow: boolean;
}

export function entryAt(text: string, path: Path): Entry | undefined {
  const { key, value, exact } = locateYaml(text, path) ?? {};
  const parent = locateYaml(text, path.slice(0, -1))?.value;
  if (!exact || !key || !value || !parent) return undefined;
  const colon = text.indexOf(":", key.end) + 1;
  return {
    start: key.start,
    keyEnd: key.end,
    end: Math.max(colon, text.slice(0, value.end).trimEnd().length),
    column: key.start - text.lastIndexOf("\n", key.start) - 1,
    inFlow: text[parent.start] === "{",
  };
}

export function splice(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

/** Moves every line but the first to the right, or to the left. */
export function shifted(text: string, columns: number): string {
  if (columns >= 0) return text.replace(/\n(?=.)/g, `\n${" ".repeat(columns)}`);
  return text.replace(new RegExp(`\\n {1,${-columns}}`, "g"), "\n");
}

/** A value on one line. */
export function spell(value: Data): string {
  if (isList(value)) return `[${value.map(spell).join(", ")}]`;
  if (isMapping(value))
    return `{${entriesOf(value)
      .map(([key, inner]) => `${spell(key)}: ${spell(inner)}`)
      .join(", ")}}`;
  const isPlain = typeof value === "string" && /^(?!(null|true|false)$)[~=]?[a-z_/][\w./@-]*$/i.test(value);
  return isPlain ? value : JSON.stringify(value);
}

/** The comments among the lines of a value. */
export function commentsIn(text: string): string[] {
  return [...text.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|(?<=\s)(#.*)/g)].flatMap(
    ([, comment]) => comment ?? [],
  );
}

/** Adds an entry, whose own lines start at column 0, as the first of a mapping. */
export function insertBefore(text: string, { start, column, inFlow }: Entry, entry: string): string {
  return splice(
    text,
    start,
    start,
    inFlow ? `${entry}, ` : `${shifted(entry, column)}\n${" ".repeat(column)}`,
  );
}

/** Takes an entry out, and with it each mapping below `floor` that held nothing else. Comments stay. */
export function removeEntry(text: string, path: Path, floor: number): string {
  const parent = valueAt(parseYaml(text).value, path.slice(0, -1));
  const isAlone = isMapping(parent) && entriesOf(parent).length === 1;
  if (isAlone && path.length > floor + 1 && typeof path.at(-2) === "string")
    return removeEntry(text, path.slice(0, -1), floor);
  const entry = entryAt(text, path);
  if (!entry) return text;
  const { start, end, column, inFlow } = entry;
  if (inFlow) return removeFromFlow(text, start, end);

  const lineEnd = end + (/^.*/.exec(text.slice(end))?.[0].length ?? 0);
  const comments = commentsIn(text.slice(start, lineEnd));
  if (comments.length > 0) return splice(text, start, lineEnd, shifted(comments.join("\n"), column));
  const ownsLine = text.slice(start - column, start).trim() === "";
  if (ownsLine) return splice(text, start - column, lineEnd + 1, "");
  return text.slice(0, start) + text.slice(lineEnd).trimStart();
}

export function removeFromFlow(text: string, start: number, end: number): string {
  const after = /^\s*, */.exec(text.slice(end))?.[0];
  if (after) return splice(text, start, end + after.length, "");
  return text.slice(0, start).replace(/, *$/, "") + text.slice(end);
}
