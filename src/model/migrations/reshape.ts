import { type Data, entriesOf, isList, isMapping } from "../../base/data.ts";
import { childAt, type Path, valueAt } from "./migration.ts";

/** A place in `becomes` that takes the old value, or one key of it. */
export interface Placeholder {
  readonly path: Path;
  readonly key?: string;
}

export function placeholdersOf(becomes: Data, path: Path = []): Placeholder[] {
  if (isList(becomes)) return becomes.flatMap((item, index) => placeholdersOf(item, [...path, index]));
  if (isMapping(becomes))
    return entriesOf(becomes).flatMap(([key, item]) => placeholdersOf(item, [...path, key]));
  const match = typeof becomes === "string" ? /^\$old(?:\.(.+))?$/.exec(becomes) : null;
  return match ? [{ path, key: match[1] }] : [];
}

function fill(becomes: Data, old: Data): Data | undefined {
  if (isList(becomes)) return becomes.map((item) => fill(item, old)).filter((item) => item !== undefined);
  if (isMapping(becomes)) {
    const entries = entriesOf(becomes).map(([key, item]) => [key, fill(item, old)] as const);
    return Object.fromEntries(entries.filter((entry): entry is [string, Data] => entry[1] !== undefined));
  }
  const [placeholder] = placeholdersOf(becomes);
  if (!placeholder) return becomes;
  return placeholder.key === undefined ? old : childAt(old, placeholder.key);
}

/**
 * The new value: `becomes`, filled from the old one. If both are mappings, the old keys that `becomes` does not read
 * are kept.
 */
export function reshape(becomes: Data, old: Data): Data {
  const value = fill(becomes, old) ?? null;
  const read = placeholdersOf(becomes).map(({ key }) => key);
  if (!isMapping(old) || !isMapping(becomes) || !isMapping(value) || read.includes(undefined)) return value;
  return Object.fromEntries([...entriesOf(old).filter(([key]) => !read.includes(key)), ...entriesOf(value)]);
}

/** The old value that would give this one, as far as it can be told. */
export function formerShape(becomes: Data, value: Data): Data | undefined {
  const placeholders = placeholdersOf(becomes);
  const whole = placeholders.find(({ key }) => key === undefined);
  if (whole) return valueAt(value, whole.path);
  const kept = isMapping(value)
    ? entriesOf(value).filter(([key]) => childAt(becomes, key) === undefined)
    : [];
  const read = placeholders.flatMap(({ key = "", path }): [string, Data][] => {
    const inner = valueAt(value, path);
    return inner === undefined ? [] : [[key, inner]];
  });
  return read.length > 0 ? Object.fromEntries([...kept, ...read]) : undefined;
}
