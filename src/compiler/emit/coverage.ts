import type { Benchmark, BuiltRule } from "../../model/benchmark.ts";
import type { FixLanguage } from "../../model/languages.ts";
import {
  rulesIn,
  type ResolvedControl,
  type ResolvedPolicy,
  type ResolvedProfile,
} from "../../model/resolved.ts";

export interface RuleCoverage {
  readonly id: string;
  /** Absent if no profile selects the rule: it is then not built, and so has no check and no fix. */
  readonly rule?: BuiltRule;
  /** Whether a scanner can check it, by OVAL or by script. A question for a person does not count. */
  readonly checked: boolean;
  readonly fixes: readonly FixLanguage[];
}

/** How much of a control one profile selects. A rule that the scanner skips does not count. */
export interface ProfileCoverage {
  readonly profile: ResolvedProfile;
  readonly rules: readonly RuleCoverage[];
  readonly complete: boolean;
}

export interface ControlCoverage {
  /** Has the id, title and levels, and the status that the policy's author declared. */
  readonly control: ResolvedControl;
  /** Its rules for this product, by id, with those of the controls that it includes. */
  readonly rules: readonly RuleCoverage[];
  /** The profiles that select any of those rules, whether or not they name the control. */
  readonly profiles: readonly ProfileCoverage[];
}

export interface PolicyCoverage {
  readonly policy: ResolvedPolicy;
  readonly controls: readonly ControlCoverage[];
}

/** What the built content does for each control. Policies come by id, and controls in their author's order. */
export function coverageOf(benchmark: Benchmark): PolicyCoverage[] {
  const built = new Map(rulesIn(benchmark).map((rule) => [rule.id, coverageOfRule(rule)]));
  const cover = (control: ResolvedControl): ControlCoverage => {
    const rules = [...control.rules].sort().map((id) => built.get(id) ?? { id, checked: false, fixes: [] });
    const profiles = benchmark.profiles.flatMap((profile) => {
      const selected = rules.filter(({ id }) => profile.rulesThatRun.has(id));
      return selected.length > 0
        ? { profile, rules: selected, complete: selected.length === rules.length }
        : [];
    });
    return { control, rules, profiles };
  };
  return benchmark.policies
    .toSorted((a, b) => (a.id < b.id ? -1 : 1))
    .map((policy) => ({ policy, controls: policy.controls.map(cover) }));
}

function coverageOfRule(rule: BuiltRule): RuleCoverage {
  return {
    id: rule.id,
    rule,
    checked: Boolean(rule.ovalExports ?? rule.externalOval ?? rule.script),
    fixes: rule.fixes.map(({ language }) => language),
  };
}
