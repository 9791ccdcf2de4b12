// Finds the items that changed alike, so that one entry can stand for them.
//
// Invariant: a sweep never hides a different change to a check or a fix. No member has a changed field that the
// example lacks. Beyond that, a member has no cause but the example's, or its built change is the example's, or
// nothing changed in it but text and references.
import { posix } from "node:path";
import type { Cause, SourceEdit } from "../result.ts";
import { isEdit, sizeOf } from "./diff-lines.ts";
import { kindOfField, nameOfField } from "./field-names.ts";
import { distinct, FOLD_FROM, groupBy, type Several } from "./folding.ts";
import { essenceOf, withoutCces, type MergedItem } from "./variants.ts";

export type Likeness = "presence" | "shared cause" | "same edit" | "same change" | "wording";

export interface Sweep {
  readonly likeness: Likeness;
  readonly example: MergedItem;
  readonly members: readonly MergedItem[];
}

type Edits = ReadonlyMap<string, SourceEdit>;

type KeyOf = (item: MergedItem) => unknown;

/** Each item goes to the first kind of sweep that takes it. */
export function findSweeps(
  items: readonly MergedItem[],
  edits: Edits,
): { sweeps: Sweep[]; rest: MergedItem[] } {
  const sweeps: Sweep[] = [];
  const rest = new Set(items);
  /** Items of one shape and one key. An item whose key is `false` is in no group. */
  const groups = (keyOf: KeyOf): Several<MergedItem>[] => {
    const keys = new Map([...rest].map((item) => [item, keyOf(item)]));
    const candidates = [...rest].filter((item) => keys.get(item) !== false);
    return groupBy(candidates, (item) => JSON.stringify([shapeOf(item), keys.get(item)]));
  };
  const fold = (
    likeness: Likeness,
    typical: Several<MergedItem>,
    members: readonly MergedItem[] = typical,
  ): void => {
    if (members.length < FOLD_FROM) return;
    sweeps.push({ likeness, example: exampleOf(typical), members });
    for (const member of members) rest.delete(member);
  };
  const foldBy = (likeness: Likeness, keyOf: KeyOf): void => {
    for (const members of groups(keyOf)) fold(likeness, members);
  };

  foldBy(
    "presence",
    (item) => item.variants.length === 0 && [item.addedTo, item.removedFrom, hasOwnCause(item)],
  );
  foldBy("presence", (item) => item.variants.length === 0 && [hasOwnCause(item)]);

  // An edit to a template reaches fewer fields of some rules than of others. Those join the commonest case.
  const isShared = (item: MergedItem): boolean =>
    item.variants.length > 0 && item.causes.length > 0 && !hasOwnCause(item);
  const traits = new Map([...rest].filter(isShared).map((item) => [item, traitsOf(item)]));
  for (const typical of groups((item) => traits.get(item) ?? false).sort((a, b) => b.length - a.length)) {
    if (typical.length < 2 || !rest.has(typical[0])) continue;
    const allowed = new Set(traits.get(typical[0]));
    const members = [...rest].filter((item) => traits.get(item)?.every((trait) => allowed.has(trait)));
    fold("shared cause", typical, members);
  }

  foldBy("same edit", (item) => hasOwnCause(item) && editKeys(item, edits));
  foldBy("same change", (item) => item.variants.map((variant) => anonymous(essenceOf(variant), item)));
  foldBy("wording", ({ variants }) => variants.every(({ field }) => isWording(field)));
  return { sweeps, rest: [...rest] };
}

/** What changed, but not how. */
export function shapeOf({ addedTo, removedFrom, variants }: MergedItem): string[] {
  return [
    ...(removedFrom.length > 0 ? ["removed from some products"] : []),
    ...(addedTo.length > 0 ? ["added to some products"] : []),
    ...distinct(
      variants.map(({ field, state }) => nameOfField(field) + (state === "changed" ? "" : ` ${state}`)),
    ),
  ].sort();
}

function traitsOf(item: MergedItem): string[] {
  const causes = item.causes.flatMap(({ file, names = [] }) =>
    (names.length > 0 ? names : [""]).map((name) => `${file}\0${name}`),
  );
  return [...shapeOf(item), ...causes];
}

/** How many lines came and went, for each change to a check or a fix. Rules differ in their values, but not in this. */
function sizesOf({ variants }: MergedItem): string[] {
  const code = variants.filter(({ field }) => !isWording(field));
  return distinct(code.map(({ field, lines }) => `${field} ${sizeOf(lines)}`)).sort();
}

/** The members in which a shared cause has done something else than in the example, as a macro that branches can. */
export function unlikeExample({ example, members }: Sweep): string[] {
  const usual = sizesOf(example);
  return members.flatMap((member) =>
    sizesOf(member).every((size) => usual.includes(size)) ? [] : member.id,
  );
}

/** Of the commonest kind of change, and of the items that reach the most products, the one that is quickest to read. */
function exampleOf(all: Several<MergedItem>): MergedItem {
  const [items = all] = groupBy(all, (item) => sizesOf(item).join()).sort((a, b) => b.length - a.length);
  const size = ({ variants }: MergedItem): number =>
    variants.reduce((sum, { lines }) => sum + lines.length, 0);
  return items.reduce((best, item) =>
    (best.products.length - item.products.length || size(item) - size(best)) < 0 ? item : best,
  );
}

const isWording = (field: string): boolean => ["text", "references"].includes(kindOfField(field));
const hasOwnCause = ({ causes }: MergedItem): boolean => causes.some(({ own }) => own);
const sharedKey = ({ file, names }: Cause): unknown => [file, names];
const anonymous = (text: string, { id }: MergedItem): string => withoutCces(text).replaceAll(id, "\0");

function editKeys(item: MergedItem, edits: Edits): unknown {
  const keys = item.causes.map((cause) => {
    if (!cause.own) return sharedKey(cause);
    const edited = edits.get(cause.file)?.lines.filter(isEdit) ?? [];
    return edited.length > 0 && [posix.basename(cause.file), anonymous(edited.join("\n"), item)];
  });
  return keys.every(Boolean) && keys;
}
