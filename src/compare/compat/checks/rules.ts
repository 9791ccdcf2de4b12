import type { Rule } from "../../stream/model.ts";
import { type Check, type CheckFinding, quoted, removal } from "../check.ts";
import type { ReleaseComparison } from "../comparison.ts";
import { idrefsOf, type Lineage, whereApplies } from "../lineage.ts";
import type { Narrowing } from "../systems.ts";

export const namesOf = (rules: readonly Rule[]): string[] => rules.map(({ name }) => name);

export function aboutRule(
  rule: Rule,
  others: readonly Rule[] = [],
): Pick<CheckFinding, "kind" | "subject" | "rules"> {
  return { kind: "rule", subject: rule.name, rules: [...new Set(namesOf([rule, ...others]))] };
}

/** Says so in the finding if any of the successors that it names is only a guess. */
export function markInferred(
  finding: CheckFinding,
  successors: readonly Rule[],
  inferred: readonly Rule[],
): CheckFinding {
  const guesses = namesOf(successors.filter((rule) => inferred.includes(rule)));
  if (guesses.length === 0) return finding;
  const which = guesses.length < successors.length ? `${quoted(guesses)} ` : "";
  return { ...finding, message: `${finding.message} (${which}inferred from the history)`, inferred: true };
}

/** What the successors, taken together, leave out of the systems that the rule applied to. */
function gapOf(
  { before, after, systems }: ReleaseComparison,
  rule: Rule,
  successors: readonly Rule[],
): Narrowing | undefined {
  const loss = systems.loss(
    whereApplies(before, rule),
    successors.map((next) => whereApplies(after, next)),
  );
  return loss?.breaking ? loss : undefined;
}

function describeRemoval(comparison: ReleaseComparison, lineage: Lineage): CheckFinding {
  const { rule, successors, inferred, inapplicable } = lineage;
  const what = `the rule "${rule.name}"`;
  const gone = { ...aboutRule(rule, successors), ...removal(what) };
  if (successors.length === 0) {
    if (inapplicable.length === 0) return gone;
    const message = `${gone.message}; ${quoted(namesOf(inapplicable))} cannot replace it on any system that it applied to`;
    return markInferred({ ...gone, message }, inapplicable, inferred);
  }
  const names = namesOf(successors);
  const gap = gapOf(comparison, rule, successors);
  if (!gap) return markInferred({ ...gone, ...removal(what, names) }, successors, inferred);
  const limit =
    gap.system === undefined ? "perhaps not on every system" : `not on a system with ${gap.system}`;
  const message = `${gone.message}; ${quoted(names)} can replace it only in part: ${limit}`;
  return markInferred({ ...gone, message, successors: names, partial: true }, successors, inferred);
}

export const ruleRemoved: Check = {
  id: "rule-removed",
  purpose:
    "No rule answers to an id any more. A rule leaves the data stream with the last profile that selects it.",
  *run(comparison) {
    for (const lineage of comparison.rules)
      if (lineage.heirs.length === 0) yield describeRemoval(comparison, lineage);
  },
};

export const ruleReplaced: Check = {
  id: "rule-replaced",
  purpose: "A rule was split or renamed, as a `cluster-id` shows. Never breaks.",
  *run(comparison) {
    const { rules, before, after, systems } = comparison;
    for (const { rule, heirs } of rules) {
      if (heirs.every(({ id }) => id === rule.id)) continue;
      const successors = namesOf(heirs);
      const change = `the rule "${rule.name}" was ${heirs.length > 1 ? "split into" : "renamed to"} ${quoted(successors)}`;
      const missed = namesOf(heirs.filter((heir) => !idrefsOf(heir).includes(rule.id)));
      const advice = missed.length > 0 ? `; a tailoring that names it must now name ${quoted(missed)}` : "";
      const about = { ...aboutRule(rule, heirs), breaking: false };
      // `applicability-narrowed` reports the break, and shows a system that was lost.
      if (!gapOf(comparison, rule, heirs)) yield { ...about, message: change + advice, successors };
      else if (
        heirs.some((heir) => systems.mayOverlap(whereApplies(before, rule), whereApplies(after, heir)))
      )
        yield {
          ...about,
          message: `${change}, for only some of its systems${advice}`,
          successors,
          partial: true,
        };
      else yield { ...about, message: `${change}, for none of its systems` };
    }
  },
};

export const fixRemoved: Check = {
  id: "fix-removed",
  purpose: "A rule, or one of its variants, has no fix in a language that it offered.",
  *run({ rules }) {
    for (const { rule, heirs } of rules)
      for (const language of rule.fixes.keys()) {
        const lacking = heirs.filter(({ fixes }) => !fixes.has(language));
        if (lacking.length === 0) continue;
        const message = `the ${language} fix of ${quoted(namesOf(lacking))} is gone`;
        yield { ...aboutRule(rule, lacking), breaking: true, detail: language, message };
      }
  },
};

export const checkRemoved: Check = {
  id: "check-removed",
  purpose:
    "A rule lost its OVAL, SCE or OCIL check, or its role is now `unchecked`. A lost OCIL question breaks only if no check is left.",
  *run({ rules }) {
    for (const { rule, heirs } of rules) {
      if (rule.role === "unchecked") continue;
      for (const system of rule.checks.keys()) {
        const lacking = heirs.filter(({ checks, role }) => !checks.has(system) || role === "unchecked");
        if (lacking.length === 0) continue;
        const breaking =
          system !== "ocil" || lacking.some(({ checks, role }) => checks.size === 0 || role === "unchecked");
        const message = `the ${system} check of ${quoted(namesOf(lacking))} no longer runs`;
        yield { ...aboutRule(rule, lacking), breaking, detail: system, message };
      }
    }
  },
};
