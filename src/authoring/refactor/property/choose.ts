/** Which group of conditions the user means. */
import { isAbsolute, relative, resolve } from "node:path";
import { formatLocation, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { count } from "../../../base/diagnostics/format.ts";
import { entryAt, isWithin, realPathOf } from "../../../base/files/real-path.ts";
import type { Product } from "../../../model/content.ts";
import { requireProduct } from "../../../tree/layout.ts";
import { locationOf, type ProductCondition } from "./conditions.ts";
import { type ConditionGroup, describeProducts, dividesProducts } from "./groups.ts";

const GROUPS_LISTED = 5;

/** The path from the tree's root. The user may give it from there, as lint prints it, or from the working folder. */
export function pathInTree(root: string, cwd: string, given: string): string {
  const fromCwd = relative(realPathOf(root), resolve(realPathOf(cwd), given));
  const isInTree = !isWithin(fromCwd, "..") && entryAt(resolve(root, fromCwd)) !== undefined;
  if (!isInTree && !entryAt(resolve(root, given))) throw new UsageError(`there is no ${given} in ${root}`);
  if (isInTree) return fromCwd || ".";
  return relative(isAbsolute(given) ? root : ".", given) || ".";
}

/** `at` is FILE:LINE or FILE:LINE:COLUMN. */
export function groupAt(
  groups: readonly ConditionGroup[],
  at: string,
  toTreePath: (given: string) => string,
): ConditionGroup {
  const [, given, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(at) ?? [];
  if (given === undefined) throw new UsageError(`--at: expected FILE:LINE, and got "${at}"`);
  const file = toTreePath(given);
  const inFile = groups.flatMap((group) =>
    group.conditions
      .filter((condition) => condition.file === file)
      .map((condition) => ({ group, location: locationOf(condition) })),
  );
  const here = inFile.filter(
    ({ location }) => location.line === Number(line) && (!column || location.column === Number(column)),
  );
  const list = (places: typeof inFile): string[] =>
    places.map(({ group, location }) => `${formatLocation(location)} picks ${describeProducts(group)}`);
  const [first] = here;
  if (!first) throw new UsageError(`--at: no condition on the product's name starts at ${at}`, list(inFile));
  if (here.some(({ group }) => group !== first.group))
    throw new UsageError(`--at: conditions of several groups are at ${at}; add the column`, list(here));
  return first.group;
}

export function groupPicking(
  groups: readonly ConditionGroup[],
  named: readonly string[],
  products: readonly Product[],
): ConditionGroup {
  const known = products.map(({ id }) => id);
  for (const id of named) requireProduct(id, known);
  const wanted = known.filter((id) => named.includes(id));
  const group = groups.find(({ picked }) => String(picked) === String(wanted));
  if (group) return group;
  const near = groups.filter(
    (each) => dividesProducts(each) && wanted.some((id) => each.picked.includes(id)),
  );
  throw new UsageError(
    `no condition picks exactly ${wanted.join(", ")}`,
    near
      .slice(0, GROUPS_LISTED)
      .map((each) => `${describeProducts(each)}: ${count(each.conditions.length, "condition")}`),
  );
}

/** The group with the most conditions that count. */
export function largestGroup(
  groups: readonly ConditionGroup[],
  counts: (condition: ProductCondition) => boolean,
): ConditionGroup | undefined {
  const sizeOf = ({ conditions }: ConditionGroup): number => conditions.filter(counts).length;
  return groups
    .filter((group) => dividesProducts(group) && sizeOf(group) > 0)
    .sort((a, b) => sizeOf(b) - sizeOf(a))[0];
}
