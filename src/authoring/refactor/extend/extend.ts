/**
 * `rule extend` brings a rule to another product. It adds the product to the platform headers of the rule's files
 * (`widen.ts`), gives it a CCE, and selects it in a profile (`selection.ts`). `notes.ts` lists what is left to a
 * person.
 */
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import type { Product } from "../../../model/content.ts";
import { type ResolvedRule, sourceIdOf } from "../../../model/resolved.ts";
import { PINNED_PROFILES } from "../../../model/upstream/names.ts";
import { blocksAt, blocksOf, unquote } from "../../../syntax/edit/blocks.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { findRule, type FoundRule, loadRuleInProducts } from "../../inspect/find-rule.ts";
import { loadedRule } from "../../inspect/loaded-rule.ts";
import { pickById } from "../../inspect/pick-by-id.ts";
import { emittedRules, inspectRule } from "../../inspect/rule.ts";
import { buildEditedRule } from "../build-edited-rule.ts";
import { openPools, type TakeCce } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { addToMapping } from "../edit-yaml.ts";
import { fileForKey } from "../own-files.ts";
import type { Plan } from "../plan.ts";
import { checkFileIsUnshared } from "../rename/folder.ts";
import { likelyFacts } from "../split/likely-facts.ts";
import { canApply } from "../split/platforms.ts";
import { followSelections } from "./follow-selections.ts";
import { noteWhatIsLeft } from "./notes.ts";
import { selectRule } from "./selection.ts";
import { widenFiles } from "./widen.ts";

export interface ExtendRequest {
  readonly rule: string;
  readonly product: string;
  readonly profile?: string;
  /** The product whose files are widened. By default, one of the same family. */
  readonly like?: string;
}

export async function planExtend(tree: Tree, request: ExtendRequest): Promise<Plan> {
  const found = await findRule(tree, request.rule);
  const like =
    request.like === undefined ? undefined : pickById("product", request.like, found.summary.products);
  const resolution = await resolveProduct(tree, request.product);
  resolution.session.throwErrors();
  const { product } = resolution.sources;
  const written = loadedRule(resolution, found);
  const rules = emittedRules(resolution, found.id);
  if (rules.length === 0) {
    const message = `no variant of "${found.id}" can apply to ${product.id}`;
    throw new ContentError(error("refused", message, startOf(found.file), ["add a variant that does"]));
  }

  const draft = new Draft(tree.files.root);
  widenFiles(draft, found, await inspectRule(resolution, written), product, like);
  const takeCce = openPools(draft, tree, askIndex(tree, allRules));
  const lacking = rules.filter(({ cce }) => !cce);
  const idle = lacking.some(({ variant }) => variant)
    ? await variantsThatCannotApply(tree, found, product)
    : [];
  const spared = lacking.filter(({ variant }) => variant && idle.includes(variant.name));
  for (const { id } of spared) draft.note(`No new CCE for ${id}: it cannot apply to ${product.id}.`);
  const cces = lacking
    .filter((rule) => !spared.includes(rule))
    .flatMap((rule) => addCce(draft, tree, takeCce, product, rule) ?? []);
  const profile = selectRule(draft, resolution, found.id, request.profile);

  const report = await buildEditedRule(tree, draft, product.id, found, profile);
  if (!cces.every((cce) => report.rules.some(({ values }) => values.some(({ value }) => value === cce))))
    draft.refuse(
      found.file,
      0,
      'a new CCE would have no effect: a macro may give this rule its "identifiers"',
    );
  if (request.profile !== undefined || draft.filesBelow(`${PINNED_PROFILES}/${product.id}`).length > 0)
    await followSelections(tree, draft, product.id);
  noteWhatIsLeft(draft, found, report, product);
  if (draft.plan().changes.length === 0)
    draft.note(`Nothing to change: ${product.id} already ships the rule.`);
  return draft.plan();
}

/** The names of the variants that the product's stream has, although its name and CPEs rule them out. */
async function variantsThatCannotApply(tree: Tree, found: FoundRule, { id }: Product): Promise<string[]> {
  const products = found.products.filter((product) => product.id === id);
  return (await loadRuleInProducts(tree, { ...found, products })).flatMap((inProduct) => {
    const likely = likelyFacts(inProduct, found.summary.products);
    return inProduct.placement.families
      .flatMap(({ live }) => live)
      .filter(({ platform }) => !canApply(inProduct, platform.expression, ...likely))
      .map(({ name }) => name);
  });
}

/** The first variant inherits the rule's CCE; each other one holds its own. */
function addCce(
  draft: Draft,
  tree: Tree,
  takeCce: TakeCce,
  product: Product,
  rule: ResolvedRule,
): string | undefined {
  const { origin, variant } = rule;
  const cce = takeCce(product);
  if (!cce) return undefined;
  const isRulesOwn = !variant || variant.origin.path.at(-1) === 0;
  // Layers merge the entries of "identifiers", but replace the list of variants whole.
  const file = isRulesOwn ? (origin.overrides?.at(-1) ?? origin.file) : fileForKey(tree, origin, "variants");
  checkFileIsUnshared(draft, askIndex(tree, allRules), { id: sourceIdOf(rule), file });
  const top = blocksOf(draft.text(file));
  const entry = [`cce@${product.id}`, cce] as const;
  if (isRulesOwn) {
    addToMapping(draft, file, top, { key: "identifiers", after: "severity" }, entry);
    return cce;
  }
  const item = blocksAt(top, "variants", "-").find(({ children }) =>
    blocksAt(children, "id").some(({ value }) => unquote(value) === variant.name),
  );
  if (!item) return draft.refuse(file, 0, `cannot find where the variant "${variant.name}" is written`);
  addToMapping(draft, file, item.children, { key: "identifiers", after: "platform" }, entry);
  return cce;
}
