/** Which profiles and controls select a rule, and why. */
import { Controls } from "../../compiler/resolve/controls.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { entryParser } from "../../compiler/resolve/selection.ts";
import { type Control, type Origin, within } from "../../model/content.ts";
import {
  type ResolvedProfile,
  type ResolvedRule,
  type Selection,
  sourceIdOf,
  valueUnder,
} from "../../model/resolved.ts";
import { provenanceAt } from "./provenance.ts";
import type { ControlReport, ProfileReport, SelectionReason } from "./report.ts";

function indexOfEntry({ selections }: Control, rule: ResolvedRule): number {
  return selections.findIndex((entry) => entry === rule.id || entry === sourceIdOf(rule));
}

/** The entry that names the rule, or the control's id if it only includes a control that does. */
export function originInControl(control: Control, rule: ResolvedRule): Origin {
  const index = indexOfEntry(control, rule);
  return index < 0 ? within(control.origin, "id") : within(control.origin, "rules", index);
}

export function controlsOf(
  { session, policies, profiles }: Resolution,
  rules: readonly ResolvedRule[],
): ControlReport[] {
  const entries = profiles.flatMap(({ selections }) => selections);
  return policies.flatMap((policy) =>
    policy.controls.flatMap((control) => {
      const rule = rules.find(({ id }) => control.rules.has(id));
      if (!rule) return [];
      const { id, title, levels } = control;
      const naming = [control, ...control.included].find((each) => indexOfEntry(each, rule) >= 0);
      const through = naming === control ? undefined : naming?.id;
      const source = provenanceAt(session, originInControl(control, rule));
      const used = entries.some((entry) => entry.startsWith(`${policy.id}:`));
      return { policy: policy.id, id, title, levels, used, through, source };
    }),
  );
}

/** The profiles that select the rule, and those that would if they did not drop it. */
export function profilesOf(resolution: Resolution, rules: readonly ResolvedRule[]): ProfileReport[] {
  const { session, sources, ruleNames, profiles } = resolution;
  const controls = new Controls(session, sources, ruleNames);
  const ids = rules.map(({ id }) => id);
  const selectsRule = (selection: Selection): boolean => ids.some((id) => selection.rules.has(id));
  const variables = [...new Set(rules.flatMap(possibleVariablesOf))].flatMap(
    (id) => sources.variables.byId.get(id) ?? [],
  );

  const reasonsOf = (profile: ResolvedProfile): SelectionReason[] => {
    const reason = (
      kind: SelectionReason["kind"],
      name: string,
      ...path: Origin["path"]
    ): SelectionReason[] => [{ kind, name, source: provenanceAt(session, within(profile.origin, ...path)) }];
    const parent = profiles.find(({ id }) => id === profile.extends);
    const reasons = profile.selections.flatMap((text, index) => {
      const entry = entryParser(sources)(text);
      if (entry.kind === "rule" && ruleNames.idsOf(entry.rule)?.some((id) => ids.includes(id)))
        return reason(entry.remove ? "removed" : "direct", text, "selections", index);
      if (entry.kind !== "controls") return [];
      const origin = within(profile.origin, "selections", index);
      const names = new Set(
        controls
          .find(entry.policy, entry.request, origin)
          .filter(selectsRule)
          .map(({ id }) => id),
      );
      return names.size > 0
        ? reason("control", `${entry.policy}:${[...names].join(", ")}`, "selections", index)
        : [];
    });
    if (parent && selectsRule(parent)) reasons.unshift(...reason("parent", parent.id, "extends"));
    const dropped =
      reasons.length > 0 && !selectsRule(profile) && !reasons.some(({ kind }) => kind === "removed");
    return dropped && profile.filter
      ? [...reasons, ...reason("filtered", profile.filter, "filter_rules")]
      : reasons;
  };

  return profiles
    .map((profile) => ({
      id: profile.id,
      hidden: profile.hidden,
      selects: ids.filter((id) => profile.rules.has(id)),
      reasons: reasonsOf(profile),
      refinements: Object.fromEntries([...profile.refinements].filter(([id]) => ids.includes(id))),
      variables: Object.fromEntries(
        selectsRule(profile) ? variables.map((variable) => [variable.id, valueUnder(profile, variable)]) : [],
      ),
    }))
    .filter(({ reasons }) => reasons.length > 0);
}

/** The names that may be those of variables. */
function possibleVariablesOf(rule: ResolvedRule): string[] {
  const implementations =
    rule.family && !rule.variant ? rule.family.live.map((variant) => variant.rule) : [rule];
  const values = implementations.flatMap(({ template }) => Object.values(template?.vars ?? {}));
  return [...rule.variables, ...values.filter((value) => typeof value === "string")];
}
