/** Which of a profile's rules a scanner passes over, because of `requires` and `conflicts`. */

import {
  groupsIn,
  rulesIn,
  type Links,
  type Members,
  type ResolvedGroup,
  type ResolvedRule,
  type Selection,
} from "./resolved.ts";

export interface Skip {
  /** The rule or group that has the link. */
  readonly item: ResolvedRule | ResolvedGroup;
  readonly kind: "rule" | "group";
  readonly link: "requires" | "conflicts";
  /** The ids of which none is selected, or the one id that is selected and must not be. */
  readonly others: readonly string[];
  /** The selected rules that do not run: the item itself, or those in it. */
  readonly ruleIds: readonly string[];
}

/** A data stream's profile turns off each group in which it selects no rule. */
export function isGroupSelected(group: Members, profile: Pick<Selection, "rules">): boolean {
  return (
    group.rules.some(({ id }) => profile.rules.has(id)) ||
    group.groups.some((inner) => isGroupSelected(inner, profile))
  );
}

/**
 * XCCDF makes one pass in document order. An item that it skips counts as unselected for later items, but earlier ones
 * are not looked at again. So of two rules that conflict with each other the second runs.
 */
export function skipsOf(benchmark: Members, profile: Pick<Selection, "rules">): Skip[] {
  const selected = {
    rule: new Set(profile.rules),
    group: new Set(groupsIn(benchmark).flatMap((group) => (isGroupSelected(group, profile) ? group.id : []))),
  };
  const skips: Skip[] = [];

  const visitItem = (kind: Skip["kind"], item: Skip["item"]): void => {
    if (!selected[kind].has(item.id)) return;
    const broken = brokenLink(item, selected[kind]);
    if (!broken) return "rules" in item ? visitMembers(item) : undefined;

    const [rules, groups] = "rules" in item ? [rulesIn(item), [item, ...groupsIn(item)]] : [[item], []];
    const ruleIds = rules.map(({ id }) => id).filter((id) => selected.rule.has(id));
    for (const id of ruleIds) selected.rule.delete(id);
    for (const { id } of groups) selected.group.delete(id);
    skips.push({ item, kind, ...broken, ruleIds });
  };
  const visitMembers = ({ rules, groups }: Members): void => {
    for (const rule of rules) visitItem("rule", rule);
    for (const group of groups) visitItem("group", group);
  };
  visitMembers(benchmark);
  return skips;
}

function brokenLink(
  { requiredIds, conflictingIds }: Links,
  selected: ReadonlySet<string>,
): Pick<Skip, "link" | "others"> | undefined {
  const rival = conflictingIds.find((id) => selected.has(id));
  if (rival !== undefined) return { link: "conflicts", others: [rival] };
  const unmet = requiredIds.find((ids) => !ids.some((id) => selected.has(id)));
  return unmet && { link: "requires", others: unmet };
}

/** Such as `the rule "a" requires "b", which is not selected`. */
export function reasonOfSkip({ item, kind, link, others }: Skip): string {
  const names = others.map((id) => `"${id}"`).join(" or ");
  return link === "requires"
    ? `the ${kind} "${item.id}" requires ${names}, which is not selected`
    : `the ${kind} "${item.id}" conflicts with ${names}, which is selected`;
}
