import { type Data, entriesOf, type Fields, isFields, isList, isMapping } from "../../base/data.ts";
import { inChainOrder } from "./chains.ts";
import {
  childAt,
  hasOldForm,
  type KeyKind,
  type Migration,
  type Path,
  startsWith,
  stepsOf,
  valueAt,
} from "./migration.ts";
import { formerShape, reshape } from "./reshape.ts";

/** A place where a migration was applied. `from` and `to` are paths in the data as the earlier migrations left it. */
export interface OldFormUse<M extends Migration = Migration> {
  readonly migration: M;
  /** Where the author wrote the value, before any migration. */
  readonly path: Path;
  readonly from: Path;
  readonly to: Path;
  readonly value: Data;
  /** Whether the new form was given as well, and lost. */
  readonly overrides: boolean;
}

export interface Migrated<T extends Data, M extends Migration> {
  readonly value: T;
  readonly uses: readonly OldFormUse<M>[];
}

/**
 * The data with every old form made new. If both forms are given the old one wins: defaults hold only the new form,
 * so the old one is what an author set.
 */
export function migrateValue<M extends Migration>(
  migrations: readonly M[],
  kind: KeyKind,
  data: Fields,
): Migrated<Fields, M>;
export function migrateValue<M extends Migration>(
  migrations: readonly M[],
  kind: KeyKind,
  data: Data,
): Migrated<Data, M>;
export function migrateValue<M extends Migration>(
  migrations: readonly M[],
  kind: KeyKind,
  data: Data,
): Migrated<Data, M> {
  let value = data;
  const uses: OldFormUse<M>[] = [];
  for (const migration of inChainOrder(migrations.filter((other) => other.kind === kind))) {
    const pattern = stepsOf(migration, migration.from);
    for (const from of pathsLike(value, pattern, kind === "parameter")) {
      const old = valueAt(value, from) ?? null;
      if (!hasOldForm(migration, old)) continue;
      const target = correspondingPath(from, pattern, stepsOf(migration, migration.to));
      const existingTarget = kind === "parameter" ? withMarks(value, target) : target;
      const mark = kind === "parameter" ? /^[~=]/.exec(String(from.at(-1)))?.[0] : undefined;
      const to = mark ? existingTarget.with(-1, mark + unmarked(existingTarget.at(-1))) : existingTarget;
      const { becomes } = migration;
      const next = becomes === undefined || old === null ? old : reshape(becomes, old);
      const rest = startsWith(to, from) ? put(value, from, null) : remove(value, from, to);
      const overrides = isTaken(rest, existingTarget);
      uses.push({ migration, path: writtenAt(uses, from), from, to, value: next, overrides });
      value = put(startsWith(to, existingTarget) ? rest : remove(rest, existingTarget, to), to, next);
    }
  }
  return { value, uses };
}

/** What a reader of an old property should see: the new one's value, in the old shape. */
export function formerValue(migrations: readonly Migration[], name: string, data: Data): Data | undefined {
  const properties = migrations.filter(({ kind, from, to }) => kind === "property" && from !== to);
  let value = data;
  for (const migration of inChainOrder(properties).reverse()) {
    const pattern = stepsOf(migration, migration.to);
    for (const to of pathsLike(value, pattern, false)) {
      const current = valueAt(value, to) ?? null;
      const old = migration.becomes === undefined ? current : formerShape(migration.becomes, current);
      if (old !== undefined && hasOldForm(migration, old))
        value = put(value, correspondingPath(to, pattern, stepsOf(migration, migration.from)), old);
    }
  }
  return childAt(value, name);
}

/** A parameter's key may start with "~" or "=", which says how it merges. */
function unmarked(key: Path[number] | undefined): string {
  return String(key).replace(/^[~=]/, "");
}

function keysOf(value: Data | undefined): Path {
  return isList(value) ? [...value.keys()] : isMapping(value) ? entriesOf(value).map(([key]) => key) : [];
}

/** A path with the marks that its keys have in the data. */
function withMarks(value: Data | undefined, [step, ...rest]: Path): Path {
  if (step === undefined) return [];
  const key = keysOf(value).find((other) => unmarked(other) === unmarked(step)) ?? step;
  return [key, ...withMarks(childAt(value, key), rest)];
}

function pathsLike(
  value: Data | undefined,
  [step, ...rest]: readonly string[],
  allowsMarks: boolean,
): Path[] {
  if (value === undefined) return [];
  if (step === undefined) return [[]];
  return keysOf(value)
    .filter(
      (key) =>
        step === "*" || key === step || (allowsMarks && typeof key === "string" && unmarked(key) === step),
    )
    .flatMap((key) => pathsLike(childAt(value, key), rest, allowsMarks).map((path) => [key, ...path]));
}

/** For a `path` that matches `pattern`: the pattern `other`, with each `*` replaced by the key that it matched. */
export function correspondingPath(path: Path, pattern: readonly string[], other: readonly string[]): Path {
  const wildcardKeys = path.filter((_, index) => pattern[index] === "*");
  return other.map((step) => (step === "*" ? (wildcardKeys.shift() ?? step) : step));
}

/** Where the author wrote what is now at a path. */
export function writtenAt(earlier: readonly OldFormUse[], path: Path): Path {
  return earlier.reduceRight((at, { from, to, migration }) => {
    if (!startsWith(at, to)) return at;
    return migration.becomes === undefined ? [...from, ...at.slice(to.length)] : from;
  }, path);
}

/** Whether writing at a path would replace something, there or on the way. */
function isTaken(value: Data | undefined, [step, ...rest]: Path): boolean {
  if (value === undefined || value === null) return false;
  const leadsOn = typeof step === "number" ? isList(value) : isMapping(value);
  return step === undefined || !leadsOn || isTaken(childAt(value, step), rest);
}

function put(value: Data | undefined, [step, ...rest]: Path, leaf: Data): Data {
  if (step === undefined) return leaf;
  const inner = put(childAt(value, step), rest, leaf);
  if (typeof step === "number") return Object.assign(isList(value) ? [...value] : [], { [step]: inner });
  if (!isMapping(value) || isFields(value)) return { ...(isFields(value) ? value : {}), [step]: inner };
  return new Map(value).set([...value.keys()].find((key) => String(key) === step) ?? step, inner);
}

/** Removes the key at `path`. A mapping that this empties is removed too, unless it is on the way to `kept`. */
function remove(value: Data, path: Path, kept: Path): Data {
  const above = path.slice(0, -1);
  const parent = valueAt(value, above);
  if (!isMapping(parent)) return value;
  const rest = isFields(parent)
    ? Object.fromEntries(Object.entries(parent).filter(([key]) => key !== path.at(-1)))
    : new Map([...parent].filter(([key]) => String(key) !== path.at(-1)));
  const goes = entriesOf(rest).length === 0 && !startsWith(kept, above) && typeof above.at(-1) === "string";
  return goes ? remove(value, above, kept) : put(value, above, rest);
}
