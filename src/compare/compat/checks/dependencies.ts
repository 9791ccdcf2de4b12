import type { Rule, SelectableItem, Stream } from "../../stream/model.ts";
import { type Check, quoted } from "../check.ts";
import type { ReleaseComparison } from "../comparison.ts";
import { aboutRule } from "./rules.ts";

/** A group's `requires` and `conflicts` apply to the rules in it too. */
function withGroups(stream: Stream, rule: Rule): SelectableItem[] {
  return [...rule.ancestors.flatMap((id) => stream.groups.get(id) ?? []), rule];
}

function itemOf(stream: Stream, id: string): SelectableItem | undefined {
  return stream.rules.get(id) ?? stream.groups.get(id);
}

function currentIds({ lineages }: ReleaseComparison, id: string): string[] {
  const heirs = lineages.get(id)?.heirs ?? [];
  return heirs.length > 0 ? heirs.map((heir) => heir.id) : [id];
}

/** For each scan that runs the rule on the new side, whether it also runs one of `ids`, or a rule in such a group. */
function runsBeside(
  { scans, after: stream }: ReleaseComparison,
  rule: Rule,
  ids: readonly string[],
): boolean[] {
  const others = [...stream.rules.values()].filter(({ id, ancestors }) =>
    [id, ...ancestors].some((one) => ids.includes(one)),
  );
  return scans
    .filter(({ after }) => after.running.has(rule.id))
    .map(({ after }) => others.some(({ id }) => after.running.has(id)));
}

export const requirementAdded: Check = {
  id: "requirement-added",
  purpose:
    "A rule `requires` more, so a scanner may skip it. It does not break a tailoring that meets the requirement.",
  *run(comparison) {
    const { rules, before, after, tailored } = comparison;
    for (const { rule, heirs } of rules) {
      const met = withGroups(before, rule)
        .flatMap(({ requires }) => requires)
        .map((ids) => ids.filter((id) => itemOf(before, id)).flatMap((id) => currentIds(comparison, id)));
      for (const heir of heirs)
        for (const ids of withGroups(after, heir).flatMap(({ requires }) => requires)) {
          if (met.some((old) => old.every((id) => ids.includes(id)))) continue;
          const names = ids.map((id) => itemOf(after, id)?.name ?? id);
          yield {
            ...aboutRule(rule, [heir]),
            breaking: !tailored || runsBeside(comparison, heir, ids).includes(false),
            detail: names.join(" "),
            message: `the rule "${heir.name}" now requires ${quoted(names, "or")}`,
          };
        }
    }
  },
};

export const conflictAdded: Check = {
  id: "conflict-added",
  purpose:
    "A rule `conflicts` with one more. That breaks if both could be selected before, or if a profile now selects both.",
  *run(comparison) {
    const { rules, before, after, tailored, lineages } = comparison;
    const inherited = new Set([...lineages.values()].flatMap(({ heirs }) => heirs.map(({ id }) => id)));
    for (const { rule, heirs } of rules) {
      const known = withGroups(before, rule).flatMap(({ conflicts }) =>
        conflicts.flatMap((id) => [id, ...currentIds(comparison, id)]),
      );
      for (const heir of heirs)
        for (const id of withGroups(after, heir).flatMap(({ conflicts }) => conflicts)) {
          const other = itemOf(after, id);
          if (!other || known.includes(id)) continue;
          const couldSelectBoth = !tailored && (inherited.has(id) || before.groups.has(id));
          yield {
            ...aboutRule(rule, [heir]),
            breaking: couldSelectBoth || runsBeside(comparison, heir, [id]).includes(true),
            detail: other.name,
            message: `the rule "${heir.name}" now conflicts with "${other.name}"`,
          };
        }
    }
  },
};
