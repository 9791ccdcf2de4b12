// Finds the items that changed alike, so that one entry can stand for them.
//
// Invariant: a sweep never hides a different change to a check or a fix. Its members have the same shape, and either
// the same causes and no other, or the same built change, or nothing changed in them but text and references.
import { posix } from "node:path";
import type { Cause, SourceEdit } from "../result.ts";
import { isEdit } from "./diff-lines.ts";
import { kindOfField } from "./field-names.ts";
import { distinct, FOLD_FROM, groupBy, type Several } from "./folding.ts";
import { essenceOf, type MergedItem, withoutCces } from "./variants.ts";

export type Likeness = "presence" | "shared cause" | "same edit" | "same change" | "wording";

export interface Sweep {
  readonly likeness: Likeness;
  readonly members: Several<MergedItem>;
}

type Edits = ReadonlyMap<string, SourceEdit>;

/** Items of one shape with the same key form a sweep. An item that gets no key is left for the next test. */
const TESTS: readonly [Likeness, (item: MergedItem, edits: Edits) => unknown][] = [
  ["presence", (item) => item.variants.length === 0 && [item.addedTo, item.removedFrom, hasOwnCause(item)]],
  ["presence", (item) => item.variants.length === 0 && [hasOwnCause(item)]],
  ["shared cause", (item) => item.causes.length > 0 && !hasOwnCause(item) && item.causes.map(sharedKey)],
  ["same edit", (item, edits) => hasOwnCause(item) && editKeys(item, edits)],
  ["same change", (item) => item.variants.map((variant) => anonymous(essenceOf(variant), item))],
  ["wording", ({ variants }) => variants.every(({ field }) => isWording(field))],
];

export function findSweeps(
  items: readonly MergedItem[],
  edits: Edits,
): { sweeps: Sweep[]; rest: MergedItem[] } {
  const sweeps: Sweep[] = [];
  const rest = new Set(items);
  for (const [likeness, keyOf] of TESTS) {
    const keys = new Map([...rest].map((item) => [item, keyOf(item, edits)]));
    const candidates = [...rest].filter((item) => keys.get(item));
    for (const members of groupBy(candidates, (item) => JSON.stringify([shapeOf(item), keys.get(item)]))) {
      if (members.length < FOLD_FROM) continue;
      sweeps.push({ likeness, members });
      for (const member of members) rest.delete(member);
    }
  }
  return { sweeps, rest: [...rest] };
}

function shapeOf({ addedTo, removedFrom, variants }: MergedItem): unknown {
  const fields = distinct(variants.map(({ field, state }) => `${field} ${state}`)).sort();
  return [addedTo.length > 0, removedFrom.length > 0, fields];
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
