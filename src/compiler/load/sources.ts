import { ContentError, startOf, warning } from "../../base/diagnostics/diagnostic.ts";
import type {
  BenchmarkText,
  Component,
  CpeItem,
  Group,
  Policy,
  Product,
  Profile,
  Rule,
  Variable,
} from "../../model/content.ts";
import type { Renames } from "../../model/migrations/names.ts";
import { isYamlName } from "../../tree/files.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { stackedFiles } from "../../tree/layers.ts";
import { productIds, requireProduct } from "../../tree/layout.ts";
import type { Tree } from "../../tree/tree.ts";
import { Session, type Unit } from "../cache/session.ts";
import type { UnitCache } from "../cache/unit-cache.ts";
import { componentsUnit } from "./components.ts";
import { cpeItemUnit } from "./cpe-items.ts";
import { checkIds, flatten, type Outline, outlineUnit, without } from "./guide.ts";
import { benchmarkUnit, groupUnit, profileUnit, variableUnit } from "./items.ts";
import { withCurrentNames } from "./old-names.ts";
import { apparentPolicyId, checkPolicyIds, policyFiles, policyUnit, unpackPolicy } from "./policies.ts";
import { productFunctions } from "./product-names.ts";
import { type Catalog, catalogUnit, productFoldersUnit, propertiesUnit } from "./products.ts";
import { ruleUnit } from "./rule.ts";
import { stigUnit } from "./stig.ts";
import { type TemplateDefinition, templateFiles, templateUnit } from "./templates.ts";

/** Things of one kind, by id. */
export interface Loaded<T> {
  readonly byId: ReadonlyMap<string, T>;
  /** Their mistakes have been reported; naming one of them is not a further mistake. */
  readonly broken: ReadonlySet<string>;
}

/** Everything that the files say for one product, before any name in them is looked up. */
export interface Sources {
  readonly catalog: Catalog;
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

/** A session in which files are rendered for one product. It throws if the product itself cannot be read. */
export async function openProduct(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
): Promise<{ session: Session; catalog: Catalog; product: Product }> {
  const opening = new Session({ tree }, cache);
  requireProduct(id, productIds(opening, tree.layers));
  const catalog = await opening.run(catalogUnit, undefined);
  const bare = catalog?.products.find((product) => product.id === id);
  const properties =
    bare && (await opening.run(propertiesUnit, { files: bare.files, properties: bare.properties, target }));
  if (!catalog || !bare || !properties) throw new ContentError(...opening.diagnostics);

  const product = { ...bare, properties };
  const session = opening.within({ product, functions: productFunctions(catalog.products) });
  session.diagnostics.push(...opening.diagnostics);
  if (!(await session.run(productFoldersUnit, undefined))) throw new ContentError(...session.diagnostics);
  return { session, catalog, product };
}

export async function loadSources(session: Session, catalog: Catalog, product: Product): Promise<Sources> {
  const [own = { rules: [], variables: [], groups: [] }, elsewhere] = await Promise.all([
    session.run(outlineUnit, product.guideDirs),
    otherBenchmarks(session, catalog, product),
  ]);
  // A higher layer's guide lies over every benchmark, but what it overrides in one is nothing to the others.
  const foreign = new Set(
    session.layers.length > 1 ? [...elsewhere.rules, ...elsewhere.variables].map(({ id }) => id) : [],
  );
  const outline = without(
    own,
    ({ id, file }) => foreign.has(id) && !file.startsWith(`${product.guideDirs[0]}/`),
  );
  const guide = flatten(outline);
  const profileFiles = stackedFiles(session, product.profileDirs, (name) => name.endsWith(".profile"));
  checkIds(session, "profile", profileFiles);
  if (profileFiles.length === 0) {
    const message = `there is no .profile file in ${product.profilesDir}, so no rule is selected`;
    session.report(warning("no-profiles", message, startOf(product.file)));
  }

  const [text, groups, rules, variables, profiles, policies, cpeItems, templates, components, stigRules] =
    await Promise.all([
      session.run(benchmarkUnit, product.guideDirs),
      loadEach(session, groupUnit, guide.groups),
      loadEach(session, ruleUnit, guide.rules),
      loadEach(session, variableUnit, guide.variables),
      loadEach(session, profileUnit, profileFiles),
      loadPolicies(session),
      loadEach(session, cpeItemUnit, stackedFiles(session, product.cpeDirs, isYamlName)),
      loadEach(session, templateUnit, templateFiles(session)),
      session.run(componentsUnit, undefined),
      session.run(stigUnit, undefined),
    ]);
  const sources = {
    ...{ catalog, product, text, outline, groups, rules, variables, profiles, policies, cpeItems, templates },
    components: components ?? [],
    stigRules: stigRules ?? {},
    treeRules: new Set([...guide.rules, ...elsewhere.rules].map(({ id }) => id)),
  };
  return withCurrentNames(session, sources, elsewhere.rules);
}

export async function loadEach<T>(
  session: Session,
  unit: Unit<SourceFile, T | null>,
  files: readonly SourceFile[],
): Promise<Loaded<T>> {
  const outputs = await Promise.all(files.map((file) => session.run(unit, file)));
  const byId = new Map<string, T>();
  const broken = new Set<string>();
  files.forEach(({ id }, index) => {
    const output = outputs[index];
    if (output === undefined) broken.add(id);
    else if (output !== null) byId.set(id, output);
  });
  return { byId, broken };
}

async function loadPolicies(session: Session): Promise<Loaded<Policy>> {
  const files = policyFiles(session);
  const policies = (await session.runEach(policyUnit, files)).map(unpackPolicy);
  checkPolicyIds(session, policies);
  const broken = files
    .map(({ file }) => file)
    .filter((file) => !policies.some(({ origin }) => origin.file === file));
  return {
    byId: new Map(policies.map((policy) => [policy.id, policy])),
    broken: new Set(broken.map((file) => apparentPolicyId(session, file))),
  };
}

async function otherBenchmarks(
  session: Session,
  catalog: Catalog,
  product: Product,
): Promise<ReturnType<typeof flatten>> {
  const dirs = new Set(
    catalog.products.flatMap(({ guideDirs }) => guideDirs).filter((dir) => !product.guideDirs.includes(dir)),
  );
  const outlines = await session.runEach(
    outlineUnit,
    [...dirs].map((dir) => [dir]),
  );
  return flatten({
    rules: [],
    variables: [],
    groups: outlines.map((outline) => ({ id: "", file: "", ...outline })),
  });
}
