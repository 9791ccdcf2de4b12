import { shortId } from "../../../model/ids.ts";
import type { ProfileSettings, Rule, Stream } from "../../stream/model.ts";
import { quoted, type Check } from "../check.ts";
import { idrefsOf } from "../lineage.ts";
import { aboutRule, markInferred, namesOf } from "./rules.ts";

function setsSelection(
  { selections }: ProfileSettings,
  idrefs: readonly string[],
  selected: boolean,
): boolean {
  return idrefs.some((idref) => selections.get(idref) === selected);
}

export const tailoringRevived: Check = {
  id: "tailoring-revived",
  purpose: "The tailoring turned a rule off, and it or a successor now runs.",
  *run({ scans, lineages }) {
    for (const { name, tailoringSettings, before, after } of scans) {
      if (!tailoringSettings) continue;
      for (const { rule, successors, inferred } of lineages.values()) {
        const idrefs = [...idrefsOf(rule), ...rule.ancestors, ...rule.groupClusterIds];
        if (before.running.has(rule.id) || !setsSelection(tailoringSettings, idrefs, false)) continue;
        const running = successors.filter(
          (next) =>
            after.running.has(next.id) &&
            !before.running.has(next.id) &&
            (next.id === rule.id || !setsSelection(tailoringSettings, idrefsOf(next), true)),
        );
        if (running.length === 0) continue;
        const others = namesOf(running.filter(({ id }) => id !== rule.id));
        const turnsOff = `the profile "${name}" turns off "${rule.name}", but`;
        const about = { ...aboutRule(rule, running), breaking: true, detail: name };
        if (others.length === 0) yield { ...about, message: `${turnsOff} it now runs` };
        else {
          const outcome =
            others.length > 1
              ? `successors ${quoted(others)} now run`
              : `successor ${quoted(others)} now runs`;
          const finding = { ...about, message: `${turnsOff} its ${outcome}`, successors: others };
          yield markInferred(finding, running, inferred);
        }
      }
    }
  },
};

export const tailoringIgnored: Check = {
  id: "tailoring-ignored",
  purpose: "The tailoring selects or refines a rule that is still there, and no longer has that effect.",
  *run({ scans, lineages }) {
    for (const { name, tailoringSettings, before, after } of scans) {
      if (!tailoringSettings) continue;
      const isRefined = (rule: Rule): boolean =>
        idrefsOf(rule).some((idref) => tailoringSettings.refinements.has(idref));
      for (const { rule, heirs } of [...before.running].flatMap((id) => lineages.get(id) ?? [])) {
        const missed = {
          selects: setsSelection(tailoringSettings, idrefsOf(rule), true)
            ? heirs.filter(({ id }) => !after.running.has(id))
            : [],
          refines: isRefined(rule)
            ? heirs.filter((heir) => after.running.has(heir.id) && !isRefined(heir))
            : [],
        };
        for (const [verb, rules] of Object.entries(missed)) {
          if (rules.length === 0) continue;
          const message = `the profile "${name}" ${verb} "${rule.name}", but that has no effect on ${quoted(namesOf(rules))} now`;
          yield { ...aboutRule(rule, rules), breaking: true, detail: `${name} ${verb}`, message };
        }
      }
    }
  },
};

export const tailoringBlocked: Check = {
  id: "tailoring-blocked",
  purpose:
    "The tailoring selects a rule in a group that its profile turns off, so the rule does not run. Never breaks by itself.",
  // It is about the user's tailoring, and holds for the old release too.
  bump: "none",
  *run({ scans, after: stream }) {
    for (const { name, tailoringSettings, before, after } of scans) {
      if (!tailoringSettings) continue;
      for (const rule of stream.rules.values()) {
        if (after.running.has(rule.id) || before.running.has(rule.id)) continue;
        if (!setsSelection(tailoringSettings, idrefsOf(rule), true)) continue;
        // A group that the tailoring itself turns off is meant to be off.
        if (setsSelection(tailoringSettings, rule.ancestors, false)) continue;
        const off = rule.ancestors.filter((id) => after.settings.selections.get(id) === false);
        if (off.length === 0) continue;
        const groups = `${off.length > 1 ? "groups" : "group"} ${quoted(off.map((id) => shortId("group", id)))}`;
        const message = `the profile "${name}" selects "${rule.name}", which does not run, as the profile that it extends turns off the ${groups}; "content migrate --tailoring" mends this`;
        yield { ...aboutRule(rule, [rule]), breaking: false, detail: name, message };
      }
    }
  },
};

function targetsOf({ groups, rules, values }: Stream): Set<string> {
  const items = [...groups.values(), ...rules.values(), ...values.values()];
  return new Set(items.flatMap(({ id, clusterId = id }) => [id, clusterId]));
}

export const tailoringStale: Check = {
  id: "tailoring-stale",
  purpose: "The tailoring names something that the new side does not have. Never breaks by itself.",
  *run({ scans, after, tailored }) {
    if (!tailored) return;
    const targets = targetsOf(after);
    const idrefs = scans.flatMap(({ tailoringSettings }) =>
      tailoringSettings
        ? [tailoringSettings.selections, tailoringSettings.values, tailoringSettings.refinements]
        : [],
    );
    for (const idref of new Set(idrefs.flatMap((statements) => [...statements.keys()]))) {
      if (targets.has(idref)) continue;
      const [, kind = "item", subject = idref] = /^xccdf_[^_]+_([a-z]+)_(.+)$/.exec(idref) ?? [];
      const noun = kind === "value" ? "variable" : kind;
      yield {
        breaking: false,
        kind: noun,
        subject,
        message: `the tailoring names the ${noun} "${subject}", which is not there`,
      };
    }
  },
};
