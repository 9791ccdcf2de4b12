import { posix } from "node:path";
import { ContentError, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { componentsUnit } from "../../../compiler/load/components.ts";
import { flatten, outlineUnit } from "../../../compiler/load/guide.ts";
import { catalogUnit } from "../../../compiler/load/products.ts";
import type { Component, Product } from "../../../model/content.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { hasInGuide, named } from "../../inspect/guide.ts";
import type { Draft } from "../draft.ts";

/** The products of a tree and the files of all their guides, found without rendering a rule. */
export interface Guides {
  readonly session: Session;
  readonly products: readonly Product[];
  readonly rules: readonly SourceFile[];
  readonly groups: readonly SourceFile[];
}

export async function listGuides(tree: Tree): Promise<Guides> {
  const session = new Session({ tree });
  const catalog = await session.run(catalogUnit, undefined);
  if (!catalog) throw new ContentError(...session.diagnostics);
  const { products } = catalog;
  const distinct = new Map(products.map(({ guideDirs }) => [guideDirs.join(), guideDirs]));
  const guides = (await session.runEach(outlineUnit, [...distinct.values()])).map(flatten);
  const all = (kind: "rules" | "groups"): SourceFile[] => [
    ...new Map(guides.flatMap((guide) => guide[kind]).map((source) => [source.file, source])).values(),
  ];
  return { session, products, rules: all("rules"), groups: all("groups") };
}

interface Hints {
  readonly id: string;
  readonly group?: string;
  readonly component?: string;
  readonly template?: string;
}

/** The folder that is to hold a new rule, and the components that are to list it. Each guess leaves a note. */
export async function placeRule(
  draft: Draft,
  guides: Guides,
  products: readonly Product[],
  hints: Hints,
): Promise<{ parent: string; components: Component[] }> {
  const all = (await guides.session.run(componentsUnit, undefined)) ?? [];
  const reachable = ({ file }: SourceFile): boolean => products.every((product) => hasInGuide(product, file));
  const groups = guides.groups.filter(reachable);
  const rules = guides.rules.filter(reachable);
  const byName = all.map((component) => ({ ...component, id: component.name }));
  const stated =
    hints.component === undefined
      ? impliedComponents(all, hints)
      : [named("component", hints.component, byName)];

  let parent = hints.group === undefined ? undefined : folderOfGroup(groups, hints.group);
  if (parent === undefined) {
    const members = rules.filter(({ id }) => stated.some((component) => component.rules.includes(id)));
    const claimed = groups.find(({ id }) => stated.some((component) => component.groups.includes(id)));
    const sibling =
      mostAlike(hints.id, stated.length > 0 ? members : rules) ?? (claimed ? undefined : members[0]);
    const top =
      (guides.session.layers.length > 1 ? undefined : (products[0] ?? guides.products[0])?.guideDirs[0]) ??
      guides.session.layout.guide;
    parent = sibling ? posix.join(sibling.file, "../..") : claimed ? posix.dirname(claimed.file) : top;
    const where = sibling
      ? `beside ${sibling.id}`
      : claimed
        ? `in the group ${claimed.id}`
        : "at the top of the guide";
    draft.note(`The rule goes ${where}; --group chooses another place.`);
  }

  // A component that claims a group lists every rule below it.
  const inside = `${parent}/`;
  const above = groups.filter(({ file }) => inside.startsWith(`${posix.dirname(file)}/`)).map(({ id }) => id);
  const certain = [
    ...stated,
    ...all.filter((component) => component.groups.some((id) => above.includes(id))),
  ];
  const neighbour = mostAlike(
    hints.id,
    rules.filter(({ file }) => file.startsWith(inside)),
  );
  const found =
    certain.length > 0 ? certain : all.filter((component) => component.rules.includes(neighbour?.id ?? ""));
  const components = [...new Map(found.map((component) => [component.name, component])).values()];
  if (components.length === 0 && all.length > 0)
    draft.note("No component lists the rule; --component names one.");
  return { parent, components };
}

/** Those that claim the template, or else the one that the id names, as `package_nginx_removed` does. */
function impliedComponents(all: readonly Component[], { id, template = "" }: Hints): Component[] {
  const claiming = all.filter(({ templates }) => templates.includes(template));
  const mentioned = all.filter(({ name }) => `_${id}_`.includes(`_${name}_`));
  return claiming.length > 0 || mentioned.length > 1 ? claiming : mentioned;
}

function folderOfGroup(groups: readonly SourceFile[], wanted: string): string {
  const ending = `/${posix.normalize(wanted).replace(/\/$/, "")}`;
  const [only, ...others] = groups
    .map(({ file }) => posix.dirname(file))
    .filter((dir) => `/${dir}`.endsWith(ending));
  if (others.length > 0)
    throw new UsageError(`several groups are called "${wanted}"`, [
      `give its folder: ${[only, ...others].join(", ")}`,
    ]);
  return only ?? posix.dirname(named("group", wanted, groups).file);
}

/** The rule whose id starts with the most of the same words. Words that many groups share, such as "package", tell nothing. */
function mostAlike(id: string, rules: readonly SourceFile[]): SourceFile | undefined {
  const words = id.split("_");
  for (let length = words.length; length > 0; length--) {
    const start = `${words.slice(0, length).join("_")}_`;
    const alike = rules.filter((rule) => `${rule.id}_`.startsWith(start));
    const parents = alike.map(({ file }) => posix.join(file, "../.."));
    const usual = parents.findIndex(
      (parent) => 2 * parents.filter((each) => each === parent).length >= parents.length,
    );
    if (alike.length > 0) return alike[usual];
  }
  return undefined;
}
