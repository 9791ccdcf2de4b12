import type { Selection } from "../../model/resolved.ts";

/** One line under a profile's `selections` or a control's `rules`. */
export type Entry =
  | { readonly kind: "rule"; readonly rule: string; readonly remove: boolean }
  | {
      readonly kind: "refinement";
      readonly rule: string;
      readonly attribute: string;
      readonly value: string;
      readonly remove: boolean;
    }
  | { readonly kind: "variable"; readonly variable: string; readonly selector: string }
  | { readonly kind: "controls"; readonly policy: string; readonly request: string };

export function parseEntry(text: string): Entry {
  const remove = text.startsWith("!");
  const equals = text.indexOf("=");
  if (equals < 0) {
    const colon = text.indexOf(":");
    if (colon < 0) return { kind: "rule", rule: text.slice(Number(remove)), remove };
    return { kind: "controls", policy: text.slice(0, colon), request: text.slice(colon + 1) };
  }
  const [name, value] = [text.slice(0, equals), text.slice(equals + 1)];
  const dot = name.lastIndexOf(".");
  if (dot < 0) return { kind: "variable", variable: name, selector: value };
  return {
    kind: "refinement",
    rule: name.slice(Number(remove), dot),
    attribute: name.slice(dot + 1),
    value,
    remove,
  };
}

/**
 * What a list of entries selects, on top of the selections that it takes on. Its own values win over those,
 * and an earlier one wins over a later. Its removals apply to them all.
 */
export function select(entries: readonly Entry[], takenOn: readonly Selection[]): Selection {
  const rules = new Set<string>();
  const variables = new Map<string, string>();
  const refinements = new Map<string, Record<string, string>>();
  for (const entry of entries) {
    if (entry.kind === "variable") variables.set(entry.variable, entry.selector);
    else if (entry.kind === "controls" || entry.remove) continue;
    else if (entry.kind === "rule") rules.add(entry.rule);
    else refinements.set(entry.rule, { ...refinements.get(entry.rule), [entry.attribute]: entry.value });
  }
  for (const other of takenOn) {
    for (const rule of other.rules) rules.add(rule);
    for (const [variable, selector] of other.variables)
      if (!variables.has(variable)) variables.set(variable, selector);
    for (const [rule, attributes] of other.refinements)
      if (!refinements.has(rule)) refinements.set(rule, attributes);
  }
  for (const entry of entries) {
    if (entry.kind === "rule" && entry.remove) rules.delete(entry.rule);
    if (entry.kind !== "refinement" || !entry.remove) continue;
    const kept = Object.entries(refinements.get(entry.rule) ?? {}).filter(
      ([name, value]) => name !== entry.attribute || value !== entry.value,
    );
    if (kept.length > 0) refinements.set(entry.rule, Object.fromEntries(kept));
    else refinements.delete(entry.rule);
  }
  return { rules, variables, refinements };
}
