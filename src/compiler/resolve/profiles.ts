import type { Fields } from "../../base/data.ts";
import { within, type CpeItem, type Origin, type Profile } from "../../model/content.ts";
import { CPE_NAME, CPE_NAME_FORM } from "../../model/cpe-name.ts";
import { sourceIdOf, type PlacedRule, type ResolvedProfile } from "../../model/resolved.ts";
import type { SelectionEntry } from "../../model/selection-entry.ts";
import { evaluate, TemplateError } from "../../syntax/jinja/index.ts";
import { placeOf, reportUnknown } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import { checkContradictions } from "./contradictions.ts";
import type { Controls } from "./controls.ts";
import type { RuleNames } from "./rule-names.ts";
import { checkControlValues, checkEntry } from "./selection-checks.ts";
import { entryParser, select } from "./selection.ts";

export function resolveProfiles(
  reader: Reader,
  sources: Sources,
  controls: Controls,
  cpeItems: ReadonlyMap<string, CpeItem>,
  index: RuleNames,
): ResolvedProfile[] {
  const { byId, broken } = sources.profiles;
  const resolved = new Map<string, ResolvedProfile>();

  const parentOf = (profile: Profile, path: readonly string[]): ResolvedProfile[] => {
    if (profile.extends === undefined || broken.has(profile.extends)) return [];
    const origin = within(profile.origin, "extends");
    const parent = byId.get(profile.extends);
    if (parent && !path.includes(parent.id)) return [resolve(parent, [...path, parent.id])];
    if (!parent) reportUnknown(reader, "profile", profile.extends, origin, byId.keys());
    else
      reader.report(
        errorAt(
          placeOf(reader, origin),
          "cycle",
          `profiles extend each other: ${[...path, parent.id].join(" -> ")}`,
        ),
      );
    return [];
  };

  const resolve = (profile: Profile, path: readonly string[]): ResolvedProfile => {
    const known = resolved.get(profile.id);
    if (known) return known;
    const entries = profile.selections.map(entryParser(sources));
    const at = (index: number): Origin => within(profile.origin, "selections", index);
    const chosen = entries.flatMap((entry, index) =>
      entry.kind === "controls" ? controls.find(entry.policy, entry.request, at(index)) : [],
    );
    const parents = parentOf(profile, path);
    const selection = select(index.expand(entries), [...chosen, ...parents]);
    const named = entries.flatMap((entry) => (entry.kind === "controls" ? entry.policy : []));
    const policyIds = [...new Set([...named, ...parents.flatMap((parent) => parent.policyIds)])];

    const check = (entry: SelectionEntry, origin: Origin): void =>
      checkEntry(reader, sources, index, entry, origin, selection.rules);
    entries.forEach((entry, position) => check(entry, at(position)));
    checkContradictions(reader, profile, entries);
    for (const control of chosen) checkControlValues(sources, control, selection, index, check);
    const rules = [...selection.rules].flatMap((id) => index.byId.get(id) ?? []);
    const cpeNames = profile.platforms.flatMap(({ text, origin }) => {
      const item = cpeItems.get(text) ?? [...cpeItems.values()].find(({ name }) => name === text);
      if (!item) reportUnknown(reader, "platform", text, origin, cpeItems.keys());
      else if (!CPE_NAME.test(item.name)) {
        const notes = [`it goes into the CPE dictionary for the profile "${profile.id}"`];
        reader.report(
          errorAt(
            placeOf(reader, within(item.origin, "name")),
            "invalid-value",
            `name: ${CPE_NAME_FORM}`,
            notes,
          ),
        );
      }
      return item?.name ?? [];
    });
    const kept = applyFilter(reader, sources, profile, rules).map(({ id }) => id);
    const result = { ...profile, ...selection, rules: new Set(kept.sort()), cpeNames, policyIds };
    resolved.set(profile.id, result);
    return result;
  };

  return [...byId.values()].map((profile) => resolve(profile, [profile.id]));
}

function applyFilter(
  reader: Reader,
  { components }: Sources,
  { filter, origin }: Profile,
  rules: readonly PlacedRule[],
): readonly PlacedRule[] {
  if (!filter) return rules;
  const factsOf = (rule: PlacedRule): Fields => ({
    id_: sourceIdOf(rule),
    title: rule.title,
    severity: rule.severity,
    references: rule.references,
    identifiers: rule.cce ? { cce: rule.cce } : {},
    platform: rule.platforms.find((mention) => mention.origin.path.at(-1) === "platform")?.text ?? "",
    platforms: rule.platforms.map(({ text }) => text),
    components: filter.includes("components")
      ? components.filter((component) => component.rules.includes(sourceIdOf(rule))).map(({ name }) => name)
      : [],
  });
  try {
    // Nothing is known of a stub, so it stays, and `reachesStub` finds it.
    return rules.filter((rule) => rule.isStub || evaluate(`not not (${filter})`, factsOf(rule)));
  } catch (cause) {
    if (!(cause instanceof TemplateError)) throw cause;
    reader.report(errorAt(placeOf(reader, within(origin, "filter_rules")), "filter", cause.message));
    return rules;
  }
}
