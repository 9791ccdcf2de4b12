// The checks on data streams, run on the layer's two builds and narrowed as they are for a tailoring.
import { formatExpression } from "../../../../model/applicability/expression.ts";
import { xccdfId } from "../../../../model/ids.ts";
import type { ProfileSettings, Rule, Value } from "../../../stream/model.ts";
import { type Check, runChecks } from "../../check.ts";
import { CODE_CHECKS, STREAM_CHECKS } from "../../checks.ts";
import { aboutRule, ruleRemoved } from "../../checks/rules.ts";
import { tailoringRevived } from "../../checks/tailoring.ts";
import { variableRemoved, variableUnread } from "../../checks/variables.ts";
import { comparisonOf, type ReleaseComparison, variablesOf } from "../../comparison.ts";
import type { CompatFinding } from "../../finding.ts";
import type { BuiltComparison } from "../comparison.ts";

export const ruleRevived: Check = {
  ...tailoringRevived,
  id: "rule-revived",
  purpose: "A profile of the layer removes a rule with `!`, and now runs a successor of it.",
};

export const platformChanged: Check = {
  id: "platform-changed",
  purpose: "A platform of a rule that the layer names is checked in another way. Never breaks.",
  bump: "patch",
  *run({ rules }) {
    const checksOf = ({ platforms }: Rule): [string, string][] =>
      platforms.map((each) => [formatExpression(each.expression), formatExpression(each.checked())]);
    for (const { rule, heirs } of rules) {
      const current = new Map(heirs.flatMap(checksOf));
      for (const [detail, check] of checksOf(rule)) {
        if ((current.get(detail) ?? check) === check) continue;
        const message = `the check of the platform "${detail}" of "${rule.name}" changed`;
        yield { ...aboutRule(rule, heirs), breaking: false, detail, message };
      }
    }
  },
};

export function streamFindings(comparison: BuiltComparison): CompatFinding[] {
  const { before, after, uses, history } = comparison;
  const whole = comparisonOf(before.release, { ...after.release, history });
  const named = new Set([...uses.rules].flatMap((name) => before.resolution.ruleNames.idsOf(name) ?? []));
  const used = narrowed(whole, comparison, named);
  const ofNamed = { ...used, rules: used.rules.filter(({ rule }) => named.has(rule.name)) };
  const findings = [
    ...runChecks(STREAM_CHECKS, used),
    ...runChecks([ruleRevived], withRemovals(used, comparison)),
    ...runChecks([platformChanged], ofNamed),
    // A rule that the layer overrides counts even if none of its profiles runs it.
    ...runChecks(CODE_CHECKS, { ...used, tailored: false }),
  ];
  return findings.flatMap((finding) => {
    const { check, kind, subject } = finding;
    // `build-error` tells why it failed to load.
    if (check === ruleRemoved.id && after.resolution.sources.rules.broken.has(subject)) return [];
    // The build follows a declared rename, and `override-orphaned` tells of an override, which does not.
    if (check === variableRemoved.id && used.successors.variable?.has(subject))
      return { ...finding, breaking: false };
    if (kind !== "rule" || named.has(subject) || check === variableUnread.id || check === ruleRevived.id)
      return finding;
    // The layer leaves the choice of this rule to the lower tree, which may as well drop it. `selection-changed` tells.
    return check === ruleRemoved.id ? [] : { ...finding, breaking: false };
  });
}

function narrowed(
  whole: ReleaseComparison,
  { before, own, uses }: BuiltComparison,
  named: ReadonlySet<string>,
): ReleaseComparison {
  const { sources, profiles } = before.resolution;
  const isOwnProduct = !before.below.has(`product ${sources.product.id}`);
  const ownProfiles = new Set(
    profiles
      .filter(
        ({ id, policyIds }) =>
          isOwnProduct || own.has(`profile ${id}`) || policyIds.some((policy) => own.has(`policy ${policy}`)),
      )
      .map(({ id }) => id),
  );
  const scans = whole.scans.filter(({ name }) => ownProfiles.has(name));
  const rules = whole.rules.filter(
    ({ rule, heirs }) =>
      named.has(rule.name) ||
      scans.some(
        ({ before, after }) => before.running.has(rule.id) && heirs.some(({ id }) => after.running.has(id)),
      ),
  );

  const choices = uses.entries.filter((entry) => entry.kind === "variable");
  const readByOwnRules = new Set(
    rules.flatMap(({ rule }) => (named.has(rule.name) ? variablesOf(rule) : [])),
  );
  const isChosen = ({ name }: Value): boolean => choices.some(({ variable }) => variable === name);
  return {
    ...whole,
    tailored: true,
    scans,
    profiles: whole.profiles.filter(({ name }) => ownProfiles.has(name)),
    rules,
    values: whole.values.filter(
      (value) =>
        isChosen(value) ||
        own.has(`variable ${value.name}`) ||
        (readByOwnRules.has(value.id) && uses.words.has(value.name)),
    ),
    usesSelector: (value, selector) =>
      selector === ""
        ? !isChosen(value)
        : choices.some((choice) => choice.variable === value.name && choice.selector === selector),
  };
}

/** As though each profile's `!rule` entries were a tailoring. */
function withRemovals(used: ReleaseComparison, { before, uses }: BuiltComparison): ReleaseComparison {
  const { sources, ruleNames } = before.resolution;
  const removalsOf = (profile: string): ProfileSettings => {
    const ids = (uses.entriesByProfile.get(profile) ?? []).flatMap((entry) =>
      entry.kind === "rule" && entry.remove ? (ruleNames.idsOf(entry.rule) ?? []) : [],
    );
    const selections = new Map(ids.map((id) => [xccdfId(sources.product, "rule", id), false]));
    return { selections, values: new Map(), refinements: new Map() };
  };
  return {
    ...used,
    scans: used.scans.map((scan) => ({ ...scan, tailoringSettings: removalsOf(scan.name) })),
  };
}
