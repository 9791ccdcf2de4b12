import { posix } from "node:path";
import { ContentError, hasErrors, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { append } from "../../base/multimap.ts";
import { Session } from "../../compiler/cache/session.ts";
import { cpeItemUnit } from "../../compiler/load/cpe-items.ts";
import { type Outline, outlineUnit } from "../../compiler/load/guide.ts";
import { groupUnit } from "../../compiler/load/items.ts";
import { productFunctions } from "../../compiler/load/product-names.ts";
import { type Catalog, catalogUnit, propertiesUnit } from "../../compiler/load/products.ts";
import { ruleUnit } from "../../compiler/load/rule.ts";
import { loadEach, type Loaded, type Sources } from "../../compiler/load/sources.ts";
import { type Placement, placeRules } from "../../compiler/resolve/placement.ts";
import { Platforms } from "../../compiler/resolve/platforms.ts";
import { type Knowledge, knowledgeOf, OPERATING_SYSTEM } from "../../compiler/resolve/theory.ts";
import { atomsOf } from "../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../model/applicability/parse.ts";
import type { Product, Rule } from "../../model/content.ts";
import { isYamlName } from "../../tree/files.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { stackedFiles } from "../../tree/layers.ts";
import type { Tree } from "../../tree/tree.ts";

/** Where a rule is. None of its files has been read. */
export interface FoundRule extends SourceFile {
  readonly dir: string;
  /** The groups around it, outermost first. */
  readonly groups: readonly SourceFile[];
  /** The products whose benchmark holds it, with their layered properties. */
  readonly products: readonly Product[];
  readonly catalog: Catalog;
}

/** One rule as one product sees it, without the references and selections that the rest of the tree gives. */
export interface RuleView {
  readonly product: Product;
  /** Holds the diagnostics. */
  readonly session: Session;
  readonly rule: Rule;
  readonly placement: Placement;
  readonly platforms: Platforms;
  readonly knowledge: Knowledge;
}

/** Every rule of every benchmark. Two benchmarks may each have a rule of one id. */
export async function findRules(tree: Tree): Promise<FoundRule[]> {
  const session = new Session({ tree });
  const catalog = await session.run(catalogUnit, undefined);
  if (!catalog) throw new ContentError(...session.diagnostics);

  const benchmarks = new Map<string, Product[]>();
  for (const bare of catalog.products) {
    const properties = await session.run(propertiesUnit, bare);
    const key = bare.guideDirs.join("\0");
    if (properties) append(benchmarks, key, { ...bare, properties });
  }
  const found = new Map<string, FoundRule>();
  for (const [key, sharing] of benchmarks) {
    const visit = (outline: Outline, groups: readonly SourceFile[]): void => {
      for (const { id, file } of outline.rules) {
        const products = [...(found.get(file)?.products ?? []), ...sharing];
        found.set(file, { id, file, dir: posix.dirname(file), groups, products, catalog });
      }
      for (const group of outline.groups) visit(group, [...groups, { id: group.id, file: group.file }]);
    };
    const outline = await session.run(outlineUnit, key.split("\0"));
    if (outline) visit(outline, []);
  }
  if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);
  return [...found.values()];
}

/** A rule is named by its id, or by its folder. */
export function pickRule(rules: readonly FoundRule[], name: string): FoundRule {
  const matches = rules.filter(({ id, dir }) => id === name || dir === name.replace(/\/$/, ""));
  const [match, twin] = matches;
  if (!match) {
    const ids = rules.map(({ id }) => id);
    throw new UsageError(`no rule "${name}"`, didYouMean(name, ids));
  }
  if (twin) {
    const folders = matches.map(({ dir }) => dir).join(", ");
    throw new UsageError(`several rules are called "${name}"`, [`name one by its folder: ${folders}`]);
  }
  return match;
}

/**
 * Reads only the rule, its groups and the platforms that they or `expressions` name. Products for which the rule
 * or a group is unfinished are left out. It throws on errors; warnings stay in each view's session.
 */
export async function viewRule(
  tree: Tree,
  found: FoundRule,
  expressions: readonly string[] = [],
): Promise<RuleView[]> {
  const functions = productFunctions(found.catalog.products);
  const views: RuleView[] = [];
  for (const product of found.products) {
    const session = new Session({ tree, product, functions });
    const sources = await sourcesAround(session, found, product, expressions);
    const platforms = new Platforms(session, sources);
    const placement = placeRules(session, sources, platforms);
    if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);
    const rule = sources.rules.byId.get(found.id);
    if (!rule || sources.groups.byId.size < found.groups.length) continue;
    const knowledge = knowledgeOf(session, sources, platforms);
    views.push({ product, session, rule, placement, platforms, knowledge });
  }
  return views;
}

/** The product's sources as though the tree had no other rule. */
async function sourcesAround(
  session: Session,
  found: FoundRule,
  product: Product,
  expressions: readonly string[],
): Promise<Sources> {
  const self = { id: found.id, file: found.file };
  const rules = await loadEach(session, ruleUnit, [self]);
  const groups = await loadEach(session, groupUnit, found.groups);
  const variants = rules.byId.get(found.id)?.polymorphism?.variants ?? [];
  const mentions = [...rules.byId.values(), ...groups.byId.values(), ...variants].flatMap(
    ({ platforms }) => platforms,
  );
  const names = [...expressions, ...[...mentions, ...product.facts].map(({ text }) => text)].flatMap(namesIn);

  // A name that no file has may be a slip, and to suggest the right one takes them all.
  const files = stackedFiles(session, product.cpeDirs, isYamlName);
  const known = [...files, ...found.catalog.products.flatMap(({ cpes }) => cpes)].map(({ id }) => id);
  const wanted = names.every((name) => known.includes(name))
    ? files.filter(({ id }) => id === OPERATING_SYSTEM || names.includes(id))
    : files;

  const none: Loaded<never> = { byId: new Map<string, never>(), broken: new Set() };
  return {
    ...{ catalog: found.catalog, product, rules, groups },
    outline: found.groups.reduceRight<Outline>(
      (inner, group) => ({ rules: [], variables: [], groups: [{ ...group, ...inner }] }),
      { rules: [self], variables: [], groups: [] },
    ),
    cpeItems: await loadEach(session, cpeItemUnit, wanted),
    ...{ variables: none, profiles: none, policies: none, templates: none },
    ...{ components: [], treeRules: new Set([found.id]), stigRules: {} },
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
