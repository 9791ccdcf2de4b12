import type { ChangeRow } from "../schema.ts";
import type { ItemEdit } from "./edits.ts";
import type { Relation } from "./result.ts";

/** The change as a whole. */
export interface WholeChange extends Pick<ChangeRow, "things" | "selections"> {
  /** Its hits on the whole component, also when one rule was asked for. */
  readonly all: readonly ItemEdit[];
  readonly namesComponent: boolean;
}

/** A change that touches this many things of other components, and more of theirs than of this one's, is a sweep. */
const SWEEP = 5;
/** A new rule, or the component's name in the title, makes it news all the same, up to this many. */
const WIDE_SWEEP = 40;

const KINDS: readonly (readonly [Relation, readonly string[]])[] = [
  ["rule", ["rule", "group"]],
  ["variable", ["variable"]],
  ["property", ["property"]],
  ["template", ["template", "macro", "check"]],
];

/** The closest relation that the hits give, and the hits that give it. */
export function relate(
  hits: readonly ItemEdit[],
  extent: WholeChange,
): { relation: Relation; grounds: readonly ItemEdit[] } {
  const own = hits.filter((hit) => !hit.selection && !hit.shared);
  const edits = own.filter(({ action }) => action !== "moved");
  for (const [relation, kinds] of KINDS) {
    const grounds = edits.filter(({ kind }) => kinds.includes(kind));
    if (grounds.length > 0) return { relation: isSweep(edits, extent) ? "sweep" : relation, grounds };
  }
  if (own.length > 0) return { relation: "sweep", grounds: own };

  const selected = hits.filter(({ selection }) => selection);
  if (selected.length === 0) return { relation: "shared", grounds: hits };
  // Giving a variable another value changes what is checked, unless it is one line of a whole profile's overhaul.
  const values = selected.filter(({ kind }) => kind === "variable");
  const focused =
    values.length > 0 && namesIn(extent.all.filter(({ selection }) => selection)) * 2 >= extent.selections;
  return focused ? { relation: "variable", grounds: values } : { relation: "selection", grounds: selected };
}

function isSweep(edits: readonly ItemEdit[], extent: WholeChange): boolean {
  const own = namesIn(extent.all.filter((hit) => !hit.selection && !hit.shared));
  const stands =
    extent.namesComponent || edits.some(({ kind, action }) => kind === "rule" && action !== "modified");
  const others = extent.things - own;
  return others > own && others >= (stands ? WIDE_SWEEP : SWEEP);
}

function namesIn(hits: readonly ItemEdit[]): number {
  return new Set(hits.map(({ name }) => name)).size;
}
