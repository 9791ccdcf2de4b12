import type { Check } from "../check.ts";
import { aboutRule } from "./rules.ts";

export const added: Check = {
  id: "added",
  purpose: "A profile, rule, variable, selector, fix or check is new. Never breaks.",
  *run({ before, after, rules, tailored }) {
    if (tailored) return;
    const heirs = new Set(rules.flatMap((lineage) => lineage.heirs));
    const fresh = {
      profile: [...after.profiles.values()].filter(({ id }) => !before.profiles.has(id)),
      rule: [...after.rules.values()].filter((rule) => !before.rules.has(rule.id) && !heirs.has(rule)),
      variable: [...after.values.values()].filter(({ id }) => !before.values.has(id)),
    };
    for (const [kind, items] of Object.entries(fresh))
      for (const { name } of items) {
        const message = `the ${kind} "${name}" is new`;
        yield { breaking: false, kind, subject: name, message, ...(kind === "rule" && { rules: [name] }) };
      }
    for (const { id, name, selectors } of before.values.values())
      for (const detail of after.values.get(id)?.selectors.keys() ?? []) {
        if (detail === "" || selectors.has(detail)) continue;
        const message = `the selector "${detail}" of "${name}" is new`;
        yield { breaking: false, kind: "variable", subject: name, detail, message };
      }
    for (const { rule, heirs } of rules)
      for (const [part, noun] of [
        ["fixes", "fix"],
        ["checks", "check"],
      ] as const)
        for (const detail of new Set(heirs.flatMap((heir) => [...heir[part].keys()]))) {
          if (rule[part].has(detail)) continue;
          const message = `the ${detail} ${noun} of "${rule.name}" is new`;
          yield { ...aboutRule(rule, heirs), breaking: false, detail, message };
        }
  },
};
