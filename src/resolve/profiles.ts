import { warning } from "../diagnostics/diagnostic.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { evaluate, TemplateError } from "../jinja/index.ts";
import { placeOf, reportUnknown } from "../load/document.ts";
import { errorAt } from "../load/expand.ts";
import type { Reader } from "../load/reader.ts";
import type { Sources } from "../load/sources.ts";
import { type CpeItem, type Origin, type Profile, type Rule, within } from "../model/content.ts";
import type { Fields } from "../model/data.ts";
import type { ResolvedControl, ResolvedProfile } from "../model/resolved.ts";
import { SEVERITIES } from "../schema/guide.ts";
import type { Controls } from "./controls.ts";
import { type Entry, parseEntry, select } from "./selection.ts";

/** The attributes of a rule that a profile can change, and their values where XCCDF lists them. */
const REFINABLE = new Map<string, readonly string[] | undefined>([
  ["severity", SEVERITIES],
  ["role", ["full", "unscored", "unchecked"]],
  ["weight", undefined],
  ["selector", undefined],
]);

export function resolveProfiles(
  reader: Reader,
  sources: Sources,
  controls: Controls,
  cpeItems: ReadonlyMap<string, CpeItem>,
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
    const entries = profile.selections.map(parseEntry);
    const at = (index: number): Origin => within(profile.origin, "selections", index);
    const chosen = entries.flatMap((entry, index) =>
      entry.kind === "controls" ? controls.find(entry.policy, entry.request, at(index)) : [],
    );
    const selection = select(entries, [...chosen, ...parentOf(profile, path)]);

    entries.forEach((entry, index) => checkEntry(reader, sources, entry, at(index), selection.rules));
    for (const control of chosen)
      checkControlValues(reader, sources, control, selection.variables, selection.rules);
    const rules = [...selection.rules].flatMap((id) => sources.rules.byId.get(id) ?? []);
    const cpeNames = profile.platforms.flatMap(({ text, origin }) => {
      const item = cpeItems.get(text) ?? [...cpeItems.values()].find(({ name }) => name === text);
      if (!item) reportUnknown(reader, "platform", text, origin, cpeItems.keys());
      return item?.name ?? [];
    });
    const kept = applyFilter(reader, sources, profile, rules).map(({ id }) => id);
    const result = { ...profile, ...selection, rules: new Set(kept.sort()), cpeNames };
    resolved.set(profile.id, result);
    return result;
  };

  return [...byId.values()].map((profile) => resolve(profile, [profile.id]));
}

function checkEntry(
  reader: Reader,
  { rules, variables, groups, treeRules }: Sources,
  entry: Entry,
  origin: Origin,
  selected: ReadonlySet<string>,
): void {
  const fail = (code: string, message: string, word: string, notes: readonly string[] = []): void =>
    reader.report(errorAt(placeOf(reader, origin, "value", word), code, message, notes));

  if (entry.kind === "controls") return;
  if (entry.kind === "variable") {
    const { variable: id, selector } = entry;
    const options = variables.byId.get(id)?.options.map(([name]) => name);
    if (!options && !variables.broken.has(id))
      reportUnknown(reader, "variable", id, origin, variables.byId.keys());
    if (!options || options.includes(selector)) return;
    const notes = [...didYouMean(selector, options), `its options are: ${options.join(", ")}`];
    return fail(
      "unknown-selector",
      `the variable "${id}" has no option "${selector}"`,
      `${id}=${selector}`,
      notes,
    );
  }

  const { rule } = entry;
  if (rules.broken.has(rule)) return;
  if (entry.remove) {
    if (treeRules.has(rule)) return;
    const { location } = placeOf(reader, origin, "value", rule);
    return reader.report(
      warning("unknown-rule", `no rule "${rule}" to remove`, location, didYouMean(rule, treeRules)),
    );
  }
  if (!rules.byId.has(rule)) {
    if (entry.kind === "rule" && !selected.has(rule)) return;
    if (variables.byId.has(rule))
      return fail("unknown-rule", `"${rule}" is a variable; choose an option, as in ${rule}=default`, rule);
    if (groups.byId.has(rule) || groups.broken.has(rule))
      return fail("unknown-rule", `"${rule}" is a group; a profile selects rules`, rule);
    if (treeRules.has(rule))
      return fail("unknown-rule", `the rule "${rule}" is unfinished, or in another benchmark`, rule);
    return reportUnknown(reader, "rule", rule, origin, rules.byId.keys());
  }
  if (entry.kind === "rule") return;

  const { attribute, value } = entry;
  const allowed = REFINABLE.get(attribute);
  if (!REFINABLE.has(attribute)) {
    fail("refinement", `"${attribute}" cannot be refined`, attribute, [
      `these can: ${[...REFINABLE.keys()].join(", ")}`,
    ]);
  } else if (allowed ? !allowed.includes(value) : attribute === "weight" && !/^\d+(\.\d+)?$/.test(value)) {
    fail("refinement", `${attribute} cannot be "${value}"`, value, [
      `it can be: ${allowed?.join(", ") ?? "a number"}`,
    ]);
  } else if (!selected.has(rule) && !selectionsAreSpoiled(reader))
    fail("refinement", `"${rule}" is refined, but not selected`, rule);
}

/** After an error in a profile or a policy, a rule may be unselected through no fault of its own. */
function selectionsAreSpoiled({ diagnostics }: Reader): boolean {
  return diagnostics.some(
    ({ severity, code, location }) =>
      severity === "error" &&
      code !== "refinement" &&
      /\.profile$|(^|\/)controls\//.test(location?.file ?? ""),
  );
}

/** A control's values matter only where they take effect. */
function checkControlValues(
  reader: Reader,
  sources: Sources,
  control: ResolvedControl,
  values: ReadonlyMap<string, string>,
  selected: ReadonlySet<string>,
): void {
  if (control.variables.size === 0 && control.refinements.size === 0) return;
  for (const { selections, origin } of [control, ...control.included]) {
    selections.map(parseEntry).forEach((entry, index) => {
      const takesEffect =
        entry.kind === "variable"
          ? values.get(entry.variable) === entry.selector
          : entry.kind === "refinement" && selected.has(entry.rule);
      if (takesEffect) checkEntry(reader, sources, entry, within(origin, "rules", index), selected);
    });
  }
}

function applyFilter(
  reader: Reader,
  { components }: Sources,
  { filter, origin }: Profile,
  rules: readonly Rule[],
): readonly Rule[] {
  if (!filter) return rules;
  const factsOf = (rule: Rule): Fields => ({
    id_: rule.id,
    title: rule.title,
    severity: rule.severity,
    references: rule.references,
    identifiers: rule.cce ? { cce: rule.cce } : {},
    platform: rule.platforms.find((mention) => mention.origin.path.at(-1) === "platform")?.text ?? "",
    platforms: rule.platforms.map(({ text }) => text),
    components: filter.includes("components")
      ? components.filter((component) => component.rules.includes(rule.id)).map(({ name }) => name)
      : [],
  });
  try {
    return rules.filter((rule) => evaluate(`not not (${filter})`, factsOf(rule)));
  } catch (cause) {
    if (!(cause instanceof TemplateError)) throw cause;
    reader.report(errorAt(placeOf(reader, within(origin, "filter_rules")), "filter", cause.message));
    return rules;
  }
}
