/**
 * A migration says that something has a new name or a new shape. Content that still uses the old form keeps working,
 * with a warning. This folder works out what an old form becomes, and reads no files.
 *
 * - Names of rules, variables and selectors: `names.ts` follows renames, `entries.ts` applies them to lists of
 *   selections, and `old-variables.ts` to a rendered rule.
 * - Keys of properties and parameters: `values.ts` moves them, `reshape.ts` changes their values, and `chains.ts`
 *   puts the migrations in order.
 *
 * tree/migrations reads a tree's migrations and warns. authoring/refactor/migrate rewrites the files.
 */
import { type Data, entriesOf, isList, isMapping } from "../../base/data.ts";

/** Kinds whose `from` and `to` are keys of data, with a dot between levels and `*` for any key or item. */
export const KEY_KINDS = ["property", "parameter", "template-parameter"] as const;
export const NAME_KINDS = ["rule", "variable", "selector"] as const;
/** Every scalar is a `string`: the YAML reader keeps booleans, and many numbers, as text. */
export const VALUE_TYPES = ["string", "list", "mapping"] as const;

export type KeyKind = (typeof KEY_KINDS)[number];
export type NameKind = (typeof NAME_KINDS)[number];
export type ValueType = (typeof VALUE_TYPES)[number];
export type Path = readonly (string | number)[];

export interface Migration {
  /** The release that brought the new form. Absent for a migration that comes from a rule's `formerly`. */
  readonly version?: string;
  readonly kind: KeyKind | NameKind;
  /** The template of a template parameter, or the variable of a selector. */
  readonly of?: string;
  readonly from: string;
  readonly to: string;
  /** How the old form is recognised, where the key alone does not tell. */
  readonly when?: { readonly type?: ValueType; readonly keys?: readonly string[] };
  /** The new value, in which `$old` stands for the old one and `$old.KEY` for one of its keys. */
  readonly becomes?: Data;
  readonly reason?: string;
}

export function isKeyKind(kind: Migration["kind"]): kind is KeyKind {
  return KEY_KINDS.some((known) => known === kind);
}

/** The keys on the way to a migration's `from` or `to`. A rule, variable or selector has just one: its name. */
export function stepsOf({ kind }: Migration, name: string): string[] {
  return isKeyKind(kind) ? name.split(".") : [name];
}

export function typeOf(value: Data): ValueType | undefined {
  if (value === null) return undefined;
  return isList(value) ? "list" : isMapping(value) ? "mapping" : "string";
}

export function childAt(value: Data | undefined, step: string | number): Data | undefined {
  if (isList(value)) return typeof step === "number" ? value[step] : undefined;
  return isMapping(value) ? entriesOf(value).find(([key]) => key === String(step))?.[1] : undefined;
}

export function valueAt(value: Data | undefined, path: Path): Data | undefined {
  return path.reduce(childAt, value);
}

/** True if the value meets the migration's `when`, or there is none. */
export function hasOldForm({ when }: Migration, value: Data): boolean {
  if (when?.type && typeOf(value) !== when.type) return false;
  return (when?.keys ?? []).every((key) => childAt(value, key) !== undefined);
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((step, index) => step === path[index]);
}
