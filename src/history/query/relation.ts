import type { ChangeRow } from "../schema.ts";
import type { ItemEdit } from "./edits.ts";
import type { Relation } from "./result.ts";

/** What a change did in all, beyond the edits that a query is about. */
export interface WholeChange extends Pick<ChangeRow, "things" | "selections"> {
  /** Its edits to the whole component, also when one rule was asked for. */
  readonly componentEdits: readonly ItemEdit[];
  /** Whether its title has the name of the component or of one of its packages. */
  namesComponent(): boolean;
}

/** A change is a sweep if it touches this many items of other components, and more of theirs than of this one's. */
const SWEEP = 5;
/** The same limit for a change that adds or removes one of the component's rules, or names it in the title. */
const WIDE_SWEEP = 40;

/** The relation that an edit to each kind of item gives, the closest first. */
const RELATIONS_BY_KIND: readonly { readonly relation: Relation; readonly kinds: readonly string[] }[] = [
  { relation: "rule", kinds: ["rule", "group"] },
  { relation: "variable", kinds: ["variable"] },
  { relation: "property", kinds: ["property"] },
  { relation: "template", kinds: ["template", "macro", "check"] },
];

/** The closest relation that a change's edits give, and the edits that are the reasons for it. */
export function relate(
  edits: readonly ItemEdit[],
  whole: WholeChange,
): { relation: Relation; reasons: readonly ItemEdit[] } {
  const own = edits.filter(isToOwnItem);
  const toContent = own.filter(({ action }) => action !== "moved");
  for (const { relation, kinds } of RELATIONS_BY_KIND) {
    const reasons = toContent.filter(({ kind }) => kinds.includes(kind));
    if (reasons.length > 0) return { relation: isSweep(toContent, whole) ? "sweep" : relation, reasons };
  }
  if (own.length > 0) return { relation: "sweep", reasons: own };

  const selections = edits.filter(({ selection }) => selection);
  if (selections.length === 0) return { relation: "shared", reasons: edits };
  // Giving a variable another value changes what is checked, unless it is one line of a whole profile's overhaul.
  const values = selections.filter(({ kind }) => kind === "variable");
  const ownSelections = (): number => countNames(whole.componentEdits.filter(({ selection }) => selection));
  if (values.length > 0 && ownSelections() * 2 >= whole.selections)
    return { relation: "variable", reasons: values };
  return { relation: "selection", reasons: selections };
}

function isToOwnItem({ selection, shared }: ItemEdit): boolean {
  return !selection && !shared;
}

function isSweep(edits: readonly ItemEdit[], whole: WholeChange): boolean {
  if (whole.things < SWEEP) return false;
  const own = countNames(whole.componentEdits.filter(isToOwnItem));
  const others = whole.things - own;
  if (others <= own || others < SWEEP) return false;
  const addsOrRemovesRule = edits.some(({ kind, action }) => kind === "rule" && action !== "modified");
  return others >= WIDE_SWEEP || !(addsOrRemovesRule || whole.namesComponent());
}

function countNames(edits: readonly ItemEdit[]): number {
  return new Set(edits.map(({ name }) => name)).size;
}
