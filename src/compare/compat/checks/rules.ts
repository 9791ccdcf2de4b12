import type { Rule } from "../../stream/model.ts";
import { type Check, type CheckFinding, quoted, removal } from "../check.ts";
import { idrefsOf } from "../lineage.ts";

export const namesOf = (rules: readonly Rule[]): string[] => rules.map(({ name }) => name);

export function aboutRule(
  rule: Rule,
  others: readonly Rule[] = [],
): Pick<CheckFinding, "kind" | "subject" | "rules"> {
  return { kind: "rule", subject: rule.name, rules: [...new Set(namesOf([rule, ...others]))] };
}

export const ruleRemoved: Check = {
  id: "rule-removed",
  purpose:
    "No rule answers to an id any more. A rule leaves the data stream with the last profile that selects it.",
  *run({ rules }) {
    for (const { rule, heirs, successors } of rules)
      if (heirs.length === 0)
        yield { ...aboutRule(rule, successors), ...removal(`the rule "${rule.name}"`, namesOf(successors)) };
  },
};

export const ruleReplaced: Check = {
  id: "rule-replaced",
  purpose: "A rule was split or renamed, as a `cluster-id` shows. Never breaks.",
  *run({ rules }) {
    for (const { rule, heirs } of rules) {
      if (heirs.every(({ id }) => id === rule.id)) continue;
      const successors = namesOf(heirs);
      const change = `the rule "${rule.name}" was ${heirs.length > 1 ? "split into" : "renamed to"} ${quoted(successors)}`;
      const missed = namesOf(heirs.filter((heir) => !idrefsOf(heir).includes(rule.id)));
      const message =
        missed.length > 0 ? `${change}; a tailoring that names it must now name ${quoted(missed)}` : change;
      yield { ...aboutRule(rule, heirs), breaking: false, message, successors };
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
