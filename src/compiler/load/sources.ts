import { ContentError, hasErrors, startOf, warning } from "../../base/diagnostics/diagnostic.ts";
import type {
  BenchmarkText,
  Component,
  CpeItem,
  Group,
  Loaded,
  Policy,
  Product,
  Profile,
  Rule,
  Variable,
} from "../../model/content.ts";
import type { Renames } from "../../model/migrations/names.ts";
import {
  allComponents,
  checkIds,
  cpeItemFiles,
  flatten,
  guideOf,
  profileFiles,
  templateFiles,
  type Guide,
  type Outline,
} from "../../tree/index.ts";
import { productIds, requireProduct } from "../../tree/layout.ts";
import { withCurrentNames } from "../../tree/migrations/old-names.ts";
import type { Scope } from "../../tree/reader.ts";
import type { Tree } from "../../tree/tree.ts";
import type { UnitCache } from "../cache/cache.ts";
import { defineUnit, Session } from "../cache/session.ts";
import { cpeItemUnit } from "./cpe-items.ts";
import { benchmarkUnit, groupUnit, profileUnit, variableUnit } from "./items.ts";
import { loadEach } from "./load-each.ts";
import { namesOf, productFunctions } from "./product-names.ts";
import { loadAllPolicies, loadReachedPolicies } from "./product-policies.ts";
import { propertiesUnit } from "./properties.ts";
import { loadReachedRules } from "./reached-rules.ts";
import { ruleUnit } from "./rule.ts";
import { stigUnit } from "./stig.ts";
import { templateUnit, type TemplateDefinition } from "./templates.ts";
import { productFoldersUnit, treeSummaryUnit, type TreeSummary } from "./tree-summary.ts";
import { checkUnreadFiles } from "./unread-files.ts";

/** Everything that the files say for one product, before any name in them is looked up. */
export interface Sources {
  readonly summary: TreeSummary;
  readonly product: Product;
  readonly text?: BenchmarkText;
  readonly outline: Outline;
  readonly groups: Loaded<Group>;
  readonly rules: Loaded<Rule>;
  readonly variables: Loaded<Variable>;
  readonly profiles: Loaded<Profile>;
  readonly policies: Loaded<Policy>;
  readonly cpeItems: Loaded<CpeItem>;
  readonly templates: Loaded<TemplateDefinition>;
  readonly components: readonly Component[];
  /** The rules of all the tree's benchmarks, finished or not. A policy may name any of them. */
  readonly treeRules: ReadonlySet<string>;
  readonly stigRules: Readonly<Record<string, string>>;
  /** Absent if no rule, variable or selector has ever had another name. */
  readonly renames?: Renames;
}

/** The summary, with the properties of every product in place. It throws if any product cannot be read. */
export async function loadAllProducts(session: Session): Promise<TreeSummary> {
  const summary = await session.run(treeSummaryUnit, undefined);
  const products: Product[] = [];
  for (const bare of summary?.products ?? []) {
    const properties = await session.run(propertiesUnit, bare);
    if (properties) products.push({ ...bare, properties });
  }
  if (!summary || hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);
  return { ...summary, products };
}

/** A session in which files are rendered for one product. It throws if the product itself cannot be read. */
export async function openProduct(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
): Promise<{ session: Session; summary: TreeSummary; product: Product }> {
  const opening = new Session({ tree }, cache);
  requireProduct(id, productIds(opening, tree.layers));
  const summary = await opening.run(treeSummaryUnit, undefined);
  const bare = summary?.products.find((product) => product.id === id);
  const properties =
    bare && (await opening.run(propertiesUnit, { files: bare.files, properties: bare.properties, target }));
  if (!summary || !bare || !properties) throw new ContentError(...opening.diagnostics);

  const product = { ...bare, properties, treeProducts: summary.products.map(namesOf) };
  const session = opening.within({ product, functions: productFunctions(summary.products) });
  session.diagnostics.push(...opening.diagnostics);
  if (!(await session.run(productFoldersUnit, undefined))) throw new ContentError(...session.diagnostics);
  return { session, summary, product };
}

// These two questions to the index are units, so that a rebuild finds their answers in the cache.
const guideUnit = defineUnit("guide", guideOf);
const componentsUnit = defineUnit("components", allComponents);

const EMPTY_GUIDE: Guide = { outline: { rules: [], variables: [], groups: [] }, otherRules: [] };

/** Gives the names of the rules that are to be loaded. */
export type RuleChooser = (
  scope: Scope,
  sources: Pick<Sources, "profiles" | "policies" | "variables" | "treeRules">,
) => Iterable<string>;

/** With `choose`, the other rules may be stubs, and the policies that the product does not use may be left out. */
export async function loadSources(
  session: Session,
  summary: TreeSummary,
  product: Product,
  choose?: RuleChooser,
): Promise<Sources> {
  const { outline, otherRules } = (await session.run(guideUnit, product.guideDirs)) ?? EMPTY_GUIDE;
  const guide = flatten(outline);
  const profileSources = profileFiles(session, product);
  checkIds(session, "profile", profileSources);
  if (profileSources.length === 0) {
    const message = `there is no .profile file in ${product.profilesDir}, so no rule is selected`;
    session.report(warning("no-profiles", message, startOf(product.file)));
  }

  const [text, groups, variables, profiles, cpeItems, templates, components, stigRules] = await Promise.all([
    session.run(benchmarkUnit, product.guideDirs),
    loadEach(session, groupUnit, guide.groups),
    loadEach(session, variableUnit, guide.variables),
    loadEach(session, profileUnit, profileSources),
    loadEach(session, cpeItemUnit, cpeItemFiles(session, product)),
    loadEach(session, templateUnit, templateFiles(session)),
    session.run(componentsUnit, undefined),
    session.run(stigUnit, undefined),
    checkUnreadFiles(session, product, summary.products),
  ]);
  const treeRules = new Set([...guide.rules, ...otherRules].map(({ id }) => id));
  const policies = await (choose
    ? loadReachedPolicies(session, product, profiles)
    : loadAllPolicies(session, product));
  const chosen = choose?.(session.scope, { profiles, policies, variables, treeRules });
  const rules = await (chosen
    ? loadReachedRules(session, guide.rules, chosen)
    : loadEach(session, ruleUnit, guide.rules));
  const sources = {
    summary,
    product,
    text,
    outline,
    groups,
    rules,
    variables,
    profiles,
    policies,
    cpeItems,
    templates,
    components: components ?? [],
    stigRules: stigRules ?? {},
    treeRules,
  };
  return withCurrentNames(session, sources, otherRules);
}
