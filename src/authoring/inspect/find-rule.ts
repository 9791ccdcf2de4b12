import { ContentError, hasErrors } from "../../base/diagnostics/diagnostic.ts";
import { Session } from "../../compiler/cache/session.ts";
import { cpeItemUnit } from "../../compiler/load/cpe-items.ts";
import { groupUnit } from "../../compiler/load/items.ts";
import { loadEach } from "../../compiler/load/load-each.ts";
import { productFunctions } from "../../compiler/load/product-names.ts";
import { ruleUnit } from "../../compiler/load/rule.ts";
import { loadAllProducts, type Sources } from "../../compiler/load/sources.ts";
import type { TreeSummary } from "../../compiler/load/tree-summary.ts";
import { placeRules, type Placement } from "../../compiler/resolve/placement.ts";
import { Platforms } from "../../compiler/resolve/platforms.ts";
import { knowledgeOf, OPERATING_SYSTEM, type Knowledge } from "../../compiler/resolve/theory.ts";
import { atomsOf } from "../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../model/applicability/parse.ts";
import type { Loaded, Product, Rule } from "../../model/content.ts";
import { askIndex, cpeItemFiles, ruleNamed, type IndexedRule, type Outline } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";

/** A rule of the index, with what it takes to render it. None of its files has been rendered yet. */
export interface FoundRule extends IndexedRule {
  /** The products whose guide holds it, with their properties. */
  readonly products: readonly Product[];
  readonly summary: TreeSummary;
}

/** One rule as one product sees it, without the references and selections that the rest of the tree gives. */
export interface RuleInProduct {
  readonly product: Product;
  /** Holds the diagnostics. */
  readonly session: Session;
  readonly rule: Rule;
  readonly placement: Placement;
  readonly platforms: Platforms;
  readonly knowledge: Knowledge;
}

/** The rule with an id, or in a folder. */
export async function findRule(tree: Tree, name: string): Promise<FoundRule> {
  const summary = await loadAllProducts(new Session({ tree }));
  return withProducts(
    summary,
    askIndex(tree, (reader) => ruleNamed(reader, name)),
  );
}

export function withProducts(summary: TreeSummary, rule: IndexedRule): FoundRule {
  return {
    ...rule,
    summary,
    products: summary.products.filter(({ id }) => rule.productIds.includes(id)),
  };
}

/**
 * Reads only the rule, its groups and the platforms that they or `expressions` name. Products for which the rule
 * or a group is unfinished are left out. It throws on errors; warnings stay in each product's session.
 */
export async function loadRuleInProducts(
  tree: Tree,
  found: FoundRule,
  expressions: readonly string[] = [],
): Promise<RuleInProduct[]> {
  const functions = productFunctions(found.summary.products);
  const inProducts: RuleInProduct[] = [];
  for (const product of found.products) {
    const session = new Session({ tree, product, functions });
    const sources = await sourcesForRule(session, found, product, expressions);
    const platforms = new Platforms(session, sources);
    const placement = placeRules(session, sources, platforms);
    if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);
    const rule = sources.rules.byId.get(found.id);
    if (!rule || sources.groups.byId.size < found.groups.length) continue;
    const knowledge = knowledgeOf(session, sources, platforms);
    inProducts.push({ product, session, rule, placement, platforms, knowledge });
  }
  return inProducts;
}

/** The product's sources as though the tree had no other rule. */
async function sourcesForRule(
  session: Session,
  found: FoundRule,
  product: Product,
  expressions: readonly string[],
): Promise<Sources> {
  const { id, file, overrides, overlayDirs } = found;
  const self = { id, file, overrides, overlayDirs };
  const rules = await loadEach(session, ruleUnit, [self]);
  const groups = await loadEach(session, groupUnit, found.groups);
  const variants = rules.byId.get(found.id)?.polymorphism?.variants ?? [];
  const mentions = [...rules.byId.values(), ...groups.byId.values(), ...variants].flatMap(
    ({ platforms }) => platforms,
  );
  const names = [...expressions, ...[...mentions, ...product.facts].map(({ text }) => text)].flatMap(namesIn);

  // An unknown name may be misspelt. All platforms are then loaded, so that the error can suggest one.
  const files = cpeItemFiles(session, product);
  const known = [...files, ...found.summary.products.flatMap(({ cpes }) => cpes)].map(({ id }) => id);
  const wanted = names.every((name) => known.includes(name))
    ? files.filter(({ id }) => id === OPERATING_SYSTEM || names.includes(id))
    : files;

  const none: Loaded<never> = { byId: new Map<string, never>(), broken: new Set() };
  return {
    summary: found.summary,
    product,
    rules,
    groups,
    outline: found.groups.reduceRight<Outline>(
      (inner, group) => ({ rules: [], variables: [], groups: [{ ...group, ...inner }] }),
      { rules: [self], variables: [], groups: [] },
    ),
    cpeItems: await loadEach(session, cpeItemUnit, wanted),
    variables: none,
    profiles: none,
    policies: none,
    templates: none,
    components: [],
    treeRules: new Set([found.id]),
    stigRules: {},
  };
}

/** A mistake in an expression is reported when it is resolved. */
function namesIn(expression: string): string[] {
  try {
    return atomsOf(parseExpression(expression)).map(({ name }) => name);
  } catch (cause) {
    if (cause instanceof ExpressionError) return [];
    throw cause;
  }
}
