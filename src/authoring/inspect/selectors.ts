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
import { sourceAt } from "./provenance.ts";
import type { ControlReport, ProfileReport, Reason } from "./report.ts";

function entryFor({ selections }: Control, rule: ResolvedRule): number {
  return selections.findIndex((entry) => entry === rule.id || entry === sourceIdOf(rule));
}

/** The entry that names the rule, or the control's id if it only includes a control that does. */
export function originInControl(control: Control, rule: ResolvedRule): Origin {
  const index = entryFor(control, rule);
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
      const namer = [control, ...control.included].find((each) => entryFor(each, rule) >= 0);
      const through = namer === control ? undefined : namer?.id;
      const source = sourceAt(session, originInControl(control, rule));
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
  const hasIt = (selection: Selection): boolean => ids.some((id) => selection.rules.has(id));
  const variables = [...new Set(rules.flatMap(namesIn))].flatMap(
    (id) => sources.variables.byId.get(id) ?? [],
  );

  const reasonsOf = (profile: ResolvedProfile): Reason[] => {
    const reason = (kind: Reason["kind"], name: string, ...path: Origin["path"]): Reason[] => [
      { kind, name, source: sourceAt(session, within(profile.origin, ...path)) },
    ];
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
          .filter(hasIt)
          .map(({ id }) => id),
      );
      return names.size > 0
        ? reason("control", `${entry.policy}:${[...names].join(", ")}`, "selections", index)
        : [];
    });
    if (parent && hasIt(parent)) reasons.unshift(...reason("parent", parent.id, "extends"));
    const dropped = reasons.length > 0 && !hasIt(profile) && !reasons.some(({ kind }) => kind === "removed");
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
        hasIt(profile) ? variables.map((variable) => [variable.id, valueUnder(profile, variable)]) : [],
      ),
    }))
    .filter(({ reasons }) => reasons.length > 0);
}

/** The names that may be those of variables. */
function namesIn(rule: ResolvedRule): string[] {
  const ways = rule.family && !rule.variant ? rule.family.live.map((variant) => variant.rule) : [rule];
  const values = ways.flatMap(({ template }) => Object.values(template?.vars ?? {}));
  return [...rule.variables, ...values.filter((value) => typeof value === "string")];
}
