/** Cuts a benchmark down to what its profiles need, so that nothing which stays names something that went. */

import { warning } from "../../base/diagnostics/diagnostic.ts";
import type { BuiltRule } from "../../model/benchmark.ts";
import type { Variable } from "../../model/content.ts";
import {
  groupsIn,
  rulesIn,
  variablesIn,
  type Links,
  type Members,
  type ResolvedGroup,
  type ResolvedRule,
} from "../../model/resolved.ts";
import { variablesShownBy } from "../../model/shown-variables.ts";
import { placeOf } from "../../tree/read/document.ts";
import { Reader } from "../../tree/reader.ts";

/**
 * The selected rules, and those that they require. A required rule stays in the stream, unselected: without the link
 * the scanner would run a rule whose requirement is not met, and with a link to nothing it aborts.
 */
export function withRequiredRules(
  rules: readonly ResolvedRule[],
  selected: ReadonlySet<string>,
): Set<string> {
  const requirements = new Map(rules.map(({ id, requiredIds }) => [id, requiredIds.flat()]));
  const kept = new Set(selected);
  // The loop also reaches the ids that it adds.
  for (const id of kept) for (const required of requirements.get(id) ?? []) kept.add(required);
  return kept;
}

export interface Wanted {
  readonly rules: ReadonlyMap<string, BuiltRule>;
  readonly variableIds: ReadonlySet<string>;
}

/**
 * The tree with the wanted rules and variables, the groups around them, and what those need in turn: the groups that
 * they require, and the variables that their prose shows. `variables` has the final form of every variable.
 */
export function prune(
  tree: Members,
  { rules, variableIds }: Wanted,
  variables: ReadonlyMap<string, Variable>,
): Members<BuiltRule> {
  const wantedVariables = new Set(variableIds);
  const requiredGroups = new Set<string>();
  const keep = (members: Members): Members<BuiltRule> => ({
    variables: members.variables.flatMap(({ id }) => (wantedVariables.has(id) && variables.get(id)) || []),
    rules: members.rules.flatMap(({ id }) => rules.get(id) ?? []),
    groups: members.groups.flatMap((group) => {
      const inner = keep(group);
      const isEmpty = inner.variables.length + inner.rules.length + inner.groups.length === 0;
      return isEmpty && !requiredGroups.has(group.id) ? [] : { ...group, ...inner };
    }),
  });
  for (;;) {
    const kept = keep(tree);
    const before = wantedVariables.size + requiredGroups.size;
    const groups = groupsIn(kept);
    for (const id of groups.flatMap(({ requiredIds }) => requiredIds.flat())) requiredGroups.add(id);
    for (const { prose } of [...groups, ...variablesIn(kept)])
      for (const id of variablesShownBy(prose)) wantedVariables.add(id);
    if (wantedVariables.size + requiredGroups.size === before) return kept;
  }
}

/**
 * Removes the links to absent rules and groups, on which OpenSCAP aborts. A conflict with an absent item changes
 * nothing. A required item is absent only if no data stream can hold it.
 */
export function withoutDanglingLinks(reader: Reader, tree: Members<BuiltRule>): Members<BuiltRule> {
  const ruleIds = new Set(rulesIn(tree).map(({ id }) => id));
  const groupIds = new Set(groupsIn(tree).map(({ id }) => id));
  const relink = <Item extends ResolvedRule | ResolvedGroup>(
    item: Item,
    present: ReadonlySet<string>,
  ): Item => {
    if (item.requiredIds.length + item.conflictingIds.length === 0) return item;
    const requiredIds = item.requiredIds.flatMap((ids) => {
      const left = ids.filter((id) => present.has(id));
      if (left.length === 0) warnOfLostRequirement(reader, item, ids);
      return left.length > 0 ? [left] : [];
    });
    return { ...item, requiredIds, conflictingIds: item.conflictingIds.filter((id) => present.has(id)) };
  };
  return mapItems(
    tree,
    (rule) => relink(rule, ruleIds),
    (group) => relink(group, groupIds),
  );
}

export function withoutLinks(tree: Members<BuiltRule>): Members<BuiltRule> {
  const unlink = <Item extends Links>(item: Item): Item => ({ ...item, requiredIds: [], conflictingIds: [] });
  return mapItems(tree, unlink, unlink);
}

export function mapItems(
  { variables, rules, groups }: Members<BuiltRule>,
  mapRule: (rule: BuiltRule) => BuiltRule,
  mapGroup: (group: ResolvedGroup<BuiltRule>) => ResolvedGroup<BuiltRule>,
): Members<BuiltRule> {
  return {
    variables,
    rules: rules.map(mapRule),
    groups: groups.map((group) => mapGroup({ ...group, ...mapItems(group, mapRule, mapGroup) })),
  };
}

function warnOfLostRequirement(
  reader: Reader,
  item: ResolvedRule | ResolvedGroup,
  ids: readonly string[],
): void {
  const { location } = placeOf(reader, item.requires[0]?.origin ?? item.origin);
  const message = `the data stream cannot hold "${ids.join('" or "')}", so "${item.id}" runs without it`;
  const notes = ["a rule that is checked in CEL stays out, and so does all that is in an unfinished group"];
  reader.report(warning("no-effect", message, location, notes));
}
