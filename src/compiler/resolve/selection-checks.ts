import type { DiagnosticCode } from "../../base/diagnostics/codes.ts";
import { warning } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { within, type Origin } from "../../model/content.ts";
import type { ResolvedControl, Selection } from "../../model/resolved.ts";
import { SEVERITIES } from "../../model/schema/guide.ts";
import type { SelectionEntry } from "../../model/selection-entry.ts";
import { placeOf, reportUnknown } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import type { RuleNames } from "./rule-names.ts";
import { entryParser } from "./selection.ts";

/** The attributes of a rule that a profile can change, and their values where XCCDF lists them. */
const REFINABLE = new Map<string, readonly string[] | undefined>([
  ["severity", SEVERITIES],
  ["role", ["full", "unscored", "unchecked"]],
  ["weight", undefined],
  ["selector", undefined],
]);

export function checkEntry(
  reader: Reader,
  { rules, variables, groups, treeRules }: Sources,
  index: RuleNames,
  entry: SelectionEntry,
  origin: Origin,
  selected: ReadonlySet<string>,
): void {
  const fail = (code: DiagnosticCode, message: string, word: string, notes: readonly string[] = []): void =>
    reader.report(errorAt(placeOf(reader, origin, "value", word), code, message, notes));

  if (entry.kind === "controls") return;
  if (entry.kind === "variable") {
    const { variable: id, selector } = entry;
    const options = variables.byId.get(id)?.options.map(({ selector }) => selector);
    if (!options && !variables.broken.has(id))
      reportUnknown(reader, "variable", id, origin, variables.byId.keys());
    if (!options || options.includes(selector)) return;
    const notes = [
      ...didYouMean(selector, options),
      `its options are: ${options.join(", ")}`,
      `it is defined in ${variables.byId.get(id)?.origin.file}`,
    ];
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
    if (index.isInTree(rule)) return;
    const { location } = placeOf(reader, origin, "value", rule);
    return reader.report(
      warning("unknown-rule", `no rule "${rule}" to remove`, location, didYouMean(rule, treeRules)),
    );
  }
  const ids = index.idsOf(rule);
  if (!ids) {
    if (entry.kind === "rule" && !selected.has(rule)) return;
    if (variables.byId.has(rule))
      return fail("unknown-rule", `"${rule}" is a variable; choose an option, as in ${rule}=default`, rule);
    if (groups.byId.has(rule) || groups.broken.has(rule))
      return fail("unknown-rule", `"${rule}" is a group; a profile selects rules`, rule);
    if (treeRules.has(rule))
      return fail("unknown-rule", `the rule "${rule}" is unfinished, or in another benchmark`, rule);
    return reportUnknown(reader, "rule", rule, origin, index.names());
  }
  if (entry.kind === "rule") return;

  const { attribute, value } = entry;
  const allowed = REFINABLE.get(attribute);
  if (!REFINABLE.has(attribute)) {
    fail("refinement", `"${attribute}" cannot be refined`, attribute, [
      `these can: ${[...REFINABLE.keys()].join(", ")}`,
    ]);
  } else if (allowed ? !allowed.includes(value) : attribute === "weight" && !isWeight(value)) {
    fail("refinement", `${attribute} cannot be "${value}"`, value, [
      `it can be: ${allowed?.join(", ") ?? "a number of at most three digits"}`,
    ]);
  } else if (ids.length > 0 && !ids.some((id) => selected.has(id)) && !selectionsAreSpoiled(reader))
    fail("refinement", `"${rule}" is refined, but not selected`, rule);
  else if (attribute === "selector") {
    const { location } = placeOf(reader, origin, "value", attribute);
    reader.report(
      warning("no-effect", `no check of "${rule}" has a selector, so this refinement is left out`, location),
    );
  }
}

/** XCCDF counts the digits of a weight without the zeros that lead or trail. */
function isWeight(value: string): boolean {
  const [, whole, fraction = ""] = /^(?=\d)0*(\d*)(?:\.(?=\d)(\d*?)0*)?$/.exec(value) ?? [];
  return whole !== undefined && whole.length + fraction.length <= 3;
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

/** Checks the values and refinements of a control, but only those that end up in the profile. */
export function checkControlValues(
  sources: Sources,
  control: ResolvedControl,
  outcome: Selection,
  index: RuleNames,
  check: (entry: SelectionEntry, origin: Origin) => void,
): void {
  if (control.variables.size === 0 && control.refinements.size === 0) return;
  for (const { selections, origin } of [control, ...control.included]) {
    selections.map(entryParser(sources)).forEach((entry, position) => {
      const takesEffect =
        entry.kind === "variable"
          ? outcome.variables.get(entry.variable) === entry.selector
          : entry.kind === "refinement" &&
            (index.idsOf(entry.rule) ?? [entry.rule]).some((id) => outcome.rules.has(id));
      if (takesEffect) check(entry, within(origin, "rules", position));
    });
  }
}
