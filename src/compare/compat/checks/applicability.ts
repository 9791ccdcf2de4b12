import { type Expression, join } from "../../../model/applicability/expression.ts";
import type { Platform } from "../../stream/model.ts";
import type { Check } from "../check.ts";
import { whereApplies } from "../lineage.ts";
import { EVERYWHERE } from "../systems.ts";
import { aboutRule } from "./rules.ts";

function anyOf({ platforms }: { readonly platforms: readonly Platform[] }): Expression {
  return platforms.length > 0
    ? join(
        "or",
        platforms.map(({ expression }) => expression),
      )
    : EVERYWHERE;
}

export const applicabilityNarrowed: Check = {
  id: "applicability-narrowed",
  purpose: "The benchmark, a profile or a rule no longer applies to some system, which the message shows.",
  *run({ before, after, profiles, rules, systems }) {
    const whole = systems.loss(anyOf(before), [anyOf(after)]);
    if (whole)
      yield {
        breaking: whole.breaking,
        kind: "benchmark",
        subject: before.id,
        message: `the benchmark ${whole.text}`,
      };
    for (const profile of profiles) {
      const next = after.profiles.get(profile.id);
      const loss = next && systems.loss(join("and", [anyOf(before), anyOf(profile)]), [anyOf(next)]);
      if (!loss) continue;
      const message = `the profile "${profile.name}" ${loss.text}`;
      yield { breaking: loss.breaking, kind: "profile", subject: profile.name, message };
    }
    for (const { rule, heirs } of rules) {
      if (heirs.length === 0) continue;
      const loss = systems.loss(
        whereApplies(before, rule),
        heirs.map((heir) => whereApplies(after, heir)),
      );
      if (loss)
        yield {
          ...aboutRule(rule, heirs),
          breaking: loss.breaking,
          message: `the rule "${rule.name}" ${loss.text}`,
        };
    }
  },
};
