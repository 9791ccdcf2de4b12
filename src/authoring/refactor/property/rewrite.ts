/** Puts tests of the property in place of the conditions, and says which had to stay. */
import { ContentError, error, formatLocation, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { count } from "../../../base/diagnostics/format.ts";
import { append } from "../../../base/multimap.ts";
import { applyEdits, type TextEdit } from "../../../syntax/edit/text.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";
import { editFor, locationOf, type ProductCondition } from "./conditions.ts";
import { testOf } from "./declare.ts";
import { type ConditionGroup, describeProducts } from "./groups.ts";

const PLACES_LISTED = 5;

interface Rewrite {
  readonly condition: ProductCondition;
  /** False for a condition that picks the products that the group does not. */
  readonly isOfGroup: boolean;
  /** Why it has to stay as it is. */
  readonly obstacle?: string;
}

/**
 * The opposite conditions go with the group. Otherwise a product that is given the property later would take both
 * the branch for those that have it and the branch for those that lack it.
 */
export function rewritesFor(
  tree: Tree,
  { picked, others }: ConditionGroup,
  conditions: readonly ProductCondition[],
  name: string,
): Rewrite[] {
  const found = conditions.filter((each) => [String(picked), String(others)].includes(String(each.picked)));
  // Links give one file several paths, and an edit must be right under each.
  const obstacles = new Map<string, string>();
  const placeOf = ({ file, start }: ProductCondition): string => `${tree.files.realPath(file)}:${start}`;
  for (const condition of found) {
    const { file, obstacle, mayHide } = condition;
    const target = tree.files.realPath(file);
    if (!tree.isOwn(file))
      obstacles.set(placeOf(condition), "this file belongs to a tree that this one extends");
    else if (!tree.isOwn(target))
      obstacles.set(placeOf(condition), "this file is a link that leaves the tree");
    else if (mayHide(name)) obstacles.set(placeOf(condition), `a variable may hide "${name}" here`);
    else if (obstacle) obstacles.set(placeOf(condition), obstacle);
  }
  // It counts once, under its own path if that is among them.
  const isLink = ({ file }: ProductCondition): number => Number(tree.files.realPath(file) !== file);
  const byPlace = new Map(found.sort((a, b) => isLink(b) - isLink(a)).map((each) => [placeOf(each), each]));
  return [...byPlace.values()].map((condition) => ({
    condition,
    isOfGroup: String(condition.picked) === String(picked),
    obstacle: obstacles.get(placeOf(condition)),
  }));
}

/** Gives the files that it has edited. */
export function rewrite(draft: Draft, rewrites: readonly Rewrite[], name: string): string[] {
  const edits = new Map<string, TextEdit[]>();
  for (const { condition, isOfGroup } of rewrites)
    append(edits, draft.realPath(condition.file), editFor(condition, testOf(name, isOfGroup)));
  for (const [file, ofFile] of edits) draft.write(file, applyEdits(draft.text(file), ofFile));
  return [...edits.keys()];
}

export function nothingToRewrite(group: ConditionGroup, rewrites: readonly Rewrite[]): Error {
  if (rewrites.length === 0)
    return new UsageError(`no condition in those paths picks ${describeProducts(group)}`);
  const notes = [`none of ${count(rewrites.length, "condition")} can be rewritten`];
  return new ContentError(
    ...rewrites
      .slice(0, PLACES_LISTED)
      .map(({ condition, obstacle = "" }) => error("refused", obstacle, locationOf(condition), notes)),
  );
}

interface Outcome {
  readonly name: string;
  readonly group: ConditionGroup;
  readonly rewrites: readonly Rewrite[];
  /** The files that are no scenarios. */
  readonly built: ReadonlySet<string>;
}

export function noteOutcome(draft: Draft, { name, group, rewrites, built }: Outcome): void {
  for (const isOfGroup of [true, false]) {
    const made = rewrites.filter((each) => each.isOfGroup === isOfGroup && !each.obstacle);
    if (made.length === 0) continue;
    const inScenarios = made.filter(({ condition }) => !built.has(condition.file)).length;
    const more = inScenarios > 0 ? `, and ${inScenarios} in scenarios,` : "";
    const whom = isOfGroup ? describeProducts(group) : "the other products";
    const amount = count(made.length - inScenarios, "condition");
    draft.note(`${testOf(name, isOfGroup)} replaces ${amount}${more} for ${whom}.`);
  }
  const left = new Map<string, ProductCondition[]>();
  for (const { condition, obstacle } of rewrites) if (obstacle) append(left, obstacle, condition);
  for (const [obstacle, conditions] of left) {
    const places = conditions.map((condition) => formatLocation(locationOf(condition)));
    const rest = places.length > PLACES_LISTED ? ` and ${places.length - PLACES_LISTED} more` : "";
    draft.note(`Not rewritten: ${places.slice(0, PLACES_LISTED).join(", ")}${rest}. Reason: ${obstacle}.`);
  }
}
