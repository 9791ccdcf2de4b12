/**
 * `content property extract` puts one named property in place of a group of conditions on product names.
 *
 * No product's output changes, because:
 * - no file uses the name yet (`name.ts`);
 * - a condition is replaced only where `product` is sure to be the product's (`conditions.ts`);
 * - the property is "true" for exactly the products that the conditions pick, and nothing else differs (`check.ts`).
 */
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { isWithin } from "../../../base/files/real-path.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { loadAllProducts } from "../../../compiler/load/sources.ts";
import { treeSummaryUnit } from "../../../compiler/load/tree-summary.ts";
import type { Product } from "../../../model/content.ts";
import type { Tree } from "../../../tree/tree.ts";
import { Draft } from "../draft.ts";
import type { Plan } from "../plan.ts";
import { checkExtraction } from "./check.ts";
import { groupAt, groupPicking, largestGroup, pathInTree } from "./choose.ts";
import { findConditions, type ProductCondition } from "./conditions.ts";
import { definitionOf, pinProperty, productsHaving, propertyFileFor, writePropertyFile } from "./declare.ts";
import { type ConditionGroup, describeProducts, dividesProducts, groupsOf } from "./groups.ts";
import { renderedFiles } from "./jinja-files.ts";
import { requireUnusedName, requireValidName } from "./name.ts";
import { noteOutcome, nothingToRewrite, rewrite, rewritesFor } from "./rewrite.ts";

export interface ExtractRequest {
  readonly name: string;
  /** FILE:LINE of a condition of the group. With neither this nor `products`, the largest group is taken. */
  readonly at?: string;
  /** Exactly the products that the group picks. */
  readonly products?: readonly string[];
  /** Only the conditions in these files and folders are rewritten. */
  readonly paths?: readonly string[];
  /** Paths may be given from here. By default it is the tree's root. */
  readonly cwd?: string;
}

export async function planExtract(tree: Tree, request: ExtractRequest): Promise<Plan> {
  const { name } = request;
  requireValidName(name);
  const { root } = tree.files;
  const draft = new Draft(root);
  const session = new Session({ tree });
  const { products } = await loadAllProducts(session);
  const sources = renderedFiles(session, { scenarios: true });
  // A file that could not be read may use the name.
  session.throwErrors();

  // A property that an earlier run declared can take more of its conditions.
  const file = propertyFileFor(session, name);
  const declaredFor = draft.exists(file) ? productsHaving(name, products) : undefined;
  if (!declaredFor) requireUnusedName(session, name, products, sources);

  const toTreePath = (given: string): string => pathInTree(root, request.cwd ?? root, given);
  const paths = request.paths?.map(toTreePath) ?? ["."];
  const isWanted = ({ file }: ProductCondition): boolean =>
    paths.some((path) => path === "." || isWithin(file, path));
  const built = new Set(renderedFiles(session, { scenarios: false }).map((source) => source.file));
  const conditions = findConditions(session, products, sources);
  const groups = groupsOf(conditions, products);

  let group: ConditionGroup | undefined;
  if (request.at !== undefined) group = groupAt(groups, request.at, toTreePath);
  else if (request.products) group = groupPicking(groups, request.products, products);
  else if (declaredFor) group = groupOfProperty(groups, declaredFor, products);
  else {
    // Lint does not count the conditions in scenarios.
    const counts = (each: ProductCondition): boolean => built.has(each.file) && isWanted(each);
    group =
      largestGroup(groups, (each) => counts(each) && tree.isOwn(each.file)) ?? largestGroup(groups, isWanted);
    draft.note("This is the largest group. --at FILE:LINE or --product P... chooses another.");
  }
  if (!group) throw new UsageError("there is no condition on product names to rewrite");
  requireFit(group, name, declaredFor);

  const rewrites = rewritesFor(tree, group, conditions, name).filter(({ condition }) => isWanted(condition));
  const made = rewrites.filter(({ obstacle }) => !obstacle);
  if (made.length === 0) throw nothingToRewrite(group, rewrites);
  const editedFiles = rewrite(draft, made, name);
  noteOutcome(draft, { name, group, rewrites, built });

  if (!declaredFor) {
    const definition = definitionOf(group, (await session.run(treeSummaryUnit, undefined))?.products ?? []);
    writePropertyFile(draft, file, name, definition);
    pinProperty(draft, name, group);
    draft.note(`In ${file}, a product that is added later gets "true" if ${definition}, and else "false".`);
  }
  await checkExtraction(tree, draft, products, { name, picked: group.picked, editedFiles });
  return draft.plan();
}

/** The group that a declared property stands for. Only opposite conditions may be left of it. */
function groupOfProperty(
  groups: readonly ConditionGroup[],
  picked: readonly string[],
  products: readonly Product[],
): ConditionGroup | undefined {
  const others = products.map(({ id }) => id).filter((id) => !picked.includes(id));
  const left = groups.find((group) => [String(picked), String(others)].includes(String(group.picked)));
  return left && { ...left, picked, others };
}

function requireFit(group: ConditionGroup, name: string, declaredFor: readonly string[] | undefined): void {
  if (!dividesProducts(group)) {
    throw new UsageError(
      `these conditions pick ${describeProducts(group)}, so a property would say nothing`,
      ["a name in them may be misspelt, or its product gone"],
    );
  }
  if (declaredFor && String(declaredFor) !== String(group.picked))
    throw new UsageError(
      `"${name}" is already a property, and picks ${declaredFor.join(", ") || "no product"}`,
    );
}
