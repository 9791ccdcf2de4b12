/**
 * Gathers what `component show` prints: a component's rules, and the variants, variables, templates, controls and
 * profiles that go with them. `find.ts` picks a component, `view.ts` has the result's types, and `text.ts` prints
 * it.
 */
import { resolveProduct, type Resolution } from "../../compiler/resolve/product.ts";
import type { Component, Mention, Rule } from "../../model/content.ts";
import type { Selection } from "../../model/resolved.ts";
import { allRules, askIndex, productsNamedIn } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";
import { ruleAndVariants, variablesNamedBy } from "./variables.ts";
import type { ComponentView, RuleView } from "./view.ts";

/** Resolving a product takes about as long as building it, so a large tree is not read whole unless asked. */
const MAX_DEFAULT_PRODUCTS = 3;

export async function describeComponent(
  tree: Tree,
  component: Component,
  products: readonly string[],
): Promise<ComponentView> {
  const [view = emptyView(component)] = await describeComponents(tree, [component], products);
  return view;
}

/** Each product is resolved once, however many components there are. It throws if a product has errors. */
export async function describeComponents(
  tree: Tree,
  components: readonly Component[],
  products: readonly string[],
): Promise<ComponentView[]> {
  const results = components.map((component) => ({ component, view: emptyView(component) }));
  for (const product of new Set(products)) {
    const resolution = await resolveValid(tree, product);
    for (const result of results) result.view = addProduct(result.view, result.component, resolution);
  }
  return results.map(({ view }) => view);
}

/** A resolution leaves out what a mistake spoils, and an answer from it would be wrong without saying so. */
export async function resolveValid(tree: Tree, product: string): Promise<Resolution> {
  const resolution = await resolveProduct(tree, product);
  resolution.session.throwErrors();
  return resolution;
}

/**
 * The products that have any of the rules. If there are many, only the one that those rules name most often is
 * chosen.
 */
export function likelyProducts(
  tree: Tree,
  { rules }: Pick<Component, "rules">,
): { chosen: string[]; others: string[] } {
  const scores = new Map<string, number>();
  askIndex(tree, (reader) => {
    for (const rule of allRules(reader).filter(({ id }) => rules.includes(id))) {
      const named = productsNamedIn(reader, rule);
      for (const id of rule.productIds) scores.set(id, (scores.get(id) ?? 0) + 1 + Number(named.has(id)));
    }
  });
  const ranked = [...scores].sort(([, a], [, b]) => b - a).map(([id]) => id);
  const chosenCount = ranked.length > MAX_DEFAULT_PRODUCTS ? 1 : ranked.length;
  return { chosen: ranked.slice(0, chosenCount).sort(), others: ranked.slice(chosenCount).sort() };
}

function emptyView({
  name,
  origin,
  packages,
  groups,
  rules,
  templates,
  changelog,
}: Component): ComponentView {
  return {
    name,
    file: origin.file,
    packages,
    groups,
    changelog,
    products: [],
    rules: [],
    absentRules: rules,
    variables: [],
    controls: [],
    profiles: [],
    templates: templates.map((id) => ({ id, own: true, rules: [] })),
  };
}

/** The view with one more product in it. */
function addProduct(view: ComponentView, component: Component, resolution: Resolution): ComponentView {
  const { sources, ruleNames } = resolution;
  const product = sources.product.id;
  const rules = [...new Set(component.rules)].flatMap((id) => sources.rules.byId.get(id) ?? []);
  const selectedBy = (selection: Selection): string[] =>
    rules.map(({ id }) => id).filter((id) => ruleNames.idsOf(id)?.some((each) => selection.rules.has(each)));

  const profiles = resolution.profiles
    .filter(({ hidden }) => !hidden)
    .map((profile) => ({ product, id: profile.id, title: profile.title, rules: selectedBy(profile) }))
    .filter(({ rules }) => rules.length > 0);
  const controls = resolution.policies
    .flatMap(({ id: policy, controls }) =>
      controls.map((control) => ({
        policy,
        id: control.id,
        title: control.title,
        rules: selectedBy(control),
      })),
    )
    .filter(({ rules }) => rules.length > 0);
  const variables = rules.flatMap((rule) =>
    variablesNamedBy(resolution, rule).map(({ id, title }) => ({ id, title, rules: [rule.id] })),
  );
  const templates = rules.flatMap((rule) =>
    ruleAndVariants(rule)
      .map(({ template }) => template)
      .filter((template) => template !== undefined)
      .map(({ name }) => ({ id: name, own: false, rules: [rule.id] })),
  );
  const selected = new Set(profiles.flatMap(({ rules }) => rules));
  const known = new Map(view.rules.map((rule) => [rule.id, rule]));
  for (const rule of rules)
    known.set(rule.id, withProduct(known.get(rule.id) ?? ruleViewOf(rule), resolution, selected));

  return {
    ...view,
    products: [...view.products, product],
    rules: [...known.values()].sort((a, b) => a.id.localeCompare(b.id, "en")),
    absentRules: view.absentRules.filter((id) => !known.has(id)),
    variables: mergeByKey([...view.variables, ...variables], ({ id }) => id),
    templates: mergeByKey([...view.templates, ...templates], ({ id }) => id),
    controls: mergeByKey([...view.controls, ...controls], ({ policy, id }) => `${policy}:${id}`),
    profiles: [...view.profiles, ...profiles],
  };
}

function ruleViewOf({ id, title, severity, origin, platforms, polymorphism }: Rule): RuleView {
  const anyOf = (mentions: readonly Mention[]): string => mentions.map(({ text }) => text).join(" or ");
  return {
    id,
    title,
    severity,
    file: origin.file,
    platform: anyOf(platforms) || undefined,
    polymorphism: polymorphism?.mode,
    variants: (polymorphism?.variants ?? []).map(({ name, platforms }) => ({
      name,
      platform: anyOf(platforms),
      products: [],
    })),
    selectedIn: [],
  };
}

function withProduct(
  view: RuleView,
  { sources, families }: Resolution,
  selected: ReadonlySet<string>,
): RuleView {
  const product = sources.product.id;
  const family = families.find(({ rule }) => rule.id === view.id);
  // Jinja may give a variant to some products only.
  const here = family ? ruleViewOf(family.rule).variants : [];
  const added = here.filter(({ name }) => !view.variants.some((variant) => variant.name === name));
  return {
    ...view,
    polymorphism: view.polymorphism ?? family?.mode,
    variants: [...view.variants, ...added].map((variant) =>
      family?.live.some(({ name }) => name === variant.name)
        ? { ...variant, products: [...variant.products, product] }
        : variant,
    ),
    selectedIn: selected.has(view.id) ? [...view.selectedIn, product] : view.selectedIn,
  };
}

/** The first item of each key, with the rules of them all, in the natural order of the keys. */
function mergeByKey<T extends { readonly rules: readonly string[] }>(
  items: readonly T[],
  keyOf: (item: T) => string,
): T[] {
  const byKey = new Map<string, T>();
  for (const item of items) {
    const first = byKey.get(keyOf(item)) ?? item;
    byKey.set(keyOf(item), { ...first, rules: [...new Set([...first.rules, ...item.rules])].sort() });
  }
  return [...byKey].sort(([a], [b]) => NATURAL.compare(a, b)).map(([, item]) => item);
}

const NATURAL = new Intl.Collator("en", { numeric: true });
