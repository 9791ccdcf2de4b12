import { posix } from "node:path";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import type { Component, Product } from "../../../model/content.ts";
import {
  allComponents,
  allGroups,
  allProducts,
  allRules,
  askIndex,
  type IndexedItem,
} from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { pickById } from "../../inspect/pick-by-id.ts";
import type { Draft } from "../draft.ts";

interface PlacementHints {
  readonly id: string;
  readonly group?: string;
  readonly component?: string;
  readonly template?: string;
  /** The ids of the rules whose place it takes. */
  readonly replaces?: readonly string[];
  /** The ids of the rules that its first control lists. */
  readonly controlRules: readonly string[];
}

/** The products whose guide is to hold the rule. A policy may serve products that have different guides. */
interface Readers {
  readonly products: readonly Product[];
  /** True if one of them is enough. */
  readonly isAnyEnough: boolean;
}

/** A folder for a new rule, and the groups that the rule is in there, outermost first. */
interface RuleLocation {
  readonly dir: string;
  readonly groups: readonly SourceFile[];
}

/** The folder that is to hold a new rule, and the components that are to list it. Each guess leaves a note. */
export function placeRule(
  draft: Draft,
  tree: Tree,
  { products, isAnyEnough }: Readers,
  hints: PlacementHints,
): { parent: string; components: Component[] } {
  const all = askIndex(tree, allComponents);
  const isReachable = ({ productIds }: IndexedItem): boolean => {
    const reading = products.filter(({ id }) => productIds.includes(id));
    return reading.length === products.length || (isAnyEnough && reading.length > 0);
  };
  const groups = askIndex(tree, allGroups).filter(isReachable);
  const rules = askIndex(tree, allRules).filter(isReachable);
  const byName = all.map((component) => ({ ...component, id: component.name }));
  const stated =
    hints.component === undefined
      ? impliedComponents(all, hints)
      : [pickById("component", hints.component, byName)];

  let location = hints.group === undefined ? undefined : inside(groupNamed(groups, hints.group));
  const predecessor = rules.find(({ id }) => id === hints.replaces?.[0]);
  if (!location && predecessor) {
    location = beside(predecessor);
    draft.note(`The rule goes beside ${predecessor.id}; --group chooses another place.`);
  }
  const [ruleOfControl] = hints.controlRules.flatMap((listed) => rules.filter(({ id }) => id === listed));
  if (!location) {
    const members = rules.filter(({ id }) => stated.some((component) => component.rules.includes(id)));
    const claimed = groups.find(({ id }) => stated.some((component) => component.groups.includes(id)));
    const sibling =
      mostAlike(hints.id, stated.length > 0 ? members : rules) ??
      (claimed ? undefined : (members[0] ?? ruleOfControl));
    const top = (products[0] ?? askIndex(tree, allProducts)[0])?.guideDirs[0] ?? tree.layout.guide;
    location = sibling ? beside(sibling) : claimed ? inside(claimed) : { dir: top, groups: [] };
    const where = sibling
      ? `beside ${sibling.id}`
      : claimed
        ? `in the group ${claimed.id}`
        : "at the top of the guide";
    draft.note(`The rule goes ${where}; --group chooses another place.`);
  }

  // A component that claims a group lists every rule below it.
  const above = location.groups.map(({ id }) => id);
  const certain = [
    ...stated,
    ...all.filter((component) => component.groups.some((id) => above.includes(id))),
  ];
  const innermost = location.groups.at(-1)?.file;
  const neighbours = rules.filter((rule) => !innermost || rule.groups.some(({ file }) => file === innermost));
  const neighbour = mostAlike(hints.id, neighbours) ?? neighbours.find((rule) => rule === ruleOfControl);
  const found =
    certain.length > 0 ? certain : all.filter((component) => component.rules.includes(neighbour?.id ?? ""));
  const components = [...new Map(found.map((component) => [component.name, component])).values()];
  if (components.length === 0 && all.length > 0)
    draft.note("No component lists the rule; --component names one.");

  // In a layer, a folder that is named for a group below puts its rules into that group.
  const parent = tree.isOwn(`${location.dir}/`) ? location.dir : [tree.layout.guide, ...above].join("/");
  return { parent, components };
}

function inside(group: IndexedItem): RuleLocation {
  return { dir: group.dir, groups: [...group.groups, group] };
}

function beside({ dir, groups }: IndexedItem): RuleLocation {
  return { dir: posix.dirname(dir), groups };
}

/**
 * Those that claim the template or list the rule that it replaces, or else the one that the id names, as
 * `package_nginx_removed` does.
 */
function impliedComponents(all: readonly Component[], hints: PlacementHints): Component[] {
  const { id, template = "", replaces: [predecessor = ""] = [] } = hints;
  const claiming = all.filter(
    ({ templates, rules }) => templates.includes(template) || rules.includes(predecessor),
  );
  const mentioned = all.filter(({ name }) => `_${id}_`.includes(`_${name}_`));
  return claiming.length > 0 || mentioned.length > 1 ? claiming : mentioned;
}

/** A group is named by its id, or by the end of its folder's path. */
function groupNamed(groups: readonly IndexedItem[], wanted: string): IndexedItem {
  const ending = `/${posix.normalize(wanted).replace(/\/$/, "")}`;
  const matches = groups.filter(({ dir }) => `/${dir}`.endsWith(ending));
  if (matches.length > 1)
    throw new UsageError(`several groups are called "${wanted}"`, [
      `give its folder: ${matches.map(({ dir }) => dir).join(", ")}`,
    ]);
  return matches[0] ?? pickById("group", wanted, groups);
}

/** The rule whose id starts with the most of the same words. Words that many groups share, such as "package", tell nothing. */
function mostAlike(id: string, rules: readonly IndexedItem[]): IndexedItem | undefined {
  const words = id.split("_");
  for (let length = words.length; length > 0; length--) {
    const start = `${words.slice(0, length).join("_")}_`;
    const alike = rules.filter((rule) => `${rule.id}_`.startsWith(start));
    const parents = alike.map(({ dir }) => posix.dirname(dir));
    const usual = parents.findIndex(
      (parent) => 2 * parents.filter((each) => each === parent).length >= parents.length,
    );
    if (alike.length > 0) return alike[usual];
  }
  return undefined;
}
