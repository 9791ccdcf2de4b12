import { count } from "../../../base/diagnostics/format.ts";
import type { Rule, Value } from "../../stream/model.ts";
import { type Check, removal } from "../check.ts";
import { type ProfileOutcome, variablesOf } from "../comparison.ts";
import { selectedValue } from "./variables.ts";

const LISTED = 5;

export const profileRemoved: Check = {
  id: "profile-removed",
  purpose: "A profile is gone, or has become abstract.",
  *run({ profiles, after, successors }) {
    for (const { id, name, abstract } of profiles) {
      const next = after.profiles.get(id);
      const about = { kind: "profile", subject: name };
      if (!next) yield { ...about, ...removal(`the profile "${name}"`, successors.profile?.get(name)) };
      else if (next.abstract && !abstract)
        yield {
          ...about,
          breaking: true,
          message: `the profile "${name}" is now abstract, and cannot be scanned with`,
        };
    }
  },
};

export const selectionChanged: Check = {
  id: "selection-changed",
  purpose: "A profile runs other rules, splits and renames aside. Never breaks.",
  *run({ scans, lineages, after: stream }) {
    for (const { name, before, after } of scans) {
      const ran = [...before.running].flatMap((id) => lineages.get(id) ?? []);
      const expected = new Set(ran.flatMap(({ heirs }) => heirs));
      const changes: Record<string, Rule[]> = {
        "no longer runs": ran.flatMap(({ rule, heirs }) => {
          const stopped = heirs.filter(({ id }) => !after.running.has(id));
          return stopped.length === heirs.length ? rule : stopped;
        }),
        "now runs": [...stream.rules.values()].filter(
          (rule) => after.running.has(rule.id) && !expected.has(rule),
        ),
      };
      for (const [detail, changed] of Object.entries(changes)) {
        if (changed.length === 0) continue;
        const rules = changed.map((rule) => rule.name);
        const list = rules.slice(0, LISTED).join(", ") + (rules.length > LISTED ? ", ..." : "");
        const message = `the profile "${name}" ${detail} ${count(rules.length, "rule")}: ${list}`;
        yield { breaking: false, kind: "profile", subject: name, detail, message, rules };
      }
    }
  },
};

function valueUnder({ settings }: ProfileOutcome, value: Value): string | undefined {
  const setting = settings.values.get(value.id) ?? settings.values.get(value.clusterId ?? value.id);
  return setting?.value ?? selectedValue(value, setting?.selector);
}

export const settingChanged: Check = {
  id: "setting-changed",
  purpose: "A profile gives another value to a variable that its rules read. Never breaks.",
  *run({ scans, tailored, before: old, after: stream }) {
    for (const { name, before, after } of scans) {
      const read = new Set(
        [...stream.rules.values()].filter(({ id }) => after.running.has(id)).flatMap(variablesOf),
      );
      for (const id of read) {
        const [value, next] = [old.values.get(id), stream.values.get(id)];
        // A default that changed is reported once, and not for each profile.
        const isSet = tailored || before.settings.values.has(id) || after.settings.values.has(id);
        if (!value || !next || !isSet) continue;
        const [was, is] = [valueUnder(before, value), valueUnder(after, next)];
        if (was === is) continue;
        const message = `in the profile "${name}", "${value.name}" changed from "${was}" to "${is}"`;
        yield { breaking: false, kind: "profile", subject: name, detail: value.name, message };
      }
    }
  },
};
