import type { Selection } from "../../model/resolved.ts";
import { parseEntry, type SelectionEntry } from "../../model/selection-entry.ts";
import type { Sources } from "../load/sources.ts";

/** Parses entries for one product. */
export function entryParser({ variables }: Pick<Sources, "variables">): (text: string) => SelectionEntry {
  const isVariable = (id: string): boolean => variables.byId.has(id) || variables.broken.has(id);
  return (text) => parseEntry(text, isVariable);
}

/**
 * What a list of entries selects, together with the selections that it inherits from controls or from a parent profile.
 * Its own values win over inherited ones, and among those the first wins. Its removals apply to all of them.
 */
export function select(entries: readonly SelectionEntry[], inherited: readonly Selection[]): Selection {
  const rules = new Set<string>();
  const variables = new Map<string, string>();
  const refinements = new Map<string, Record<string, string>>();
  for (const entry of entries) {
    if (entry.kind === "variable") variables.set(entry.variable, entry.selector);
    else if (entry.kind === "controls" || entry.remove) continue;
    else if (entry.kind === "rule") rules.add(entry.rule);
    else refinements.set(entry.rule, { ...refinements.get(entry.rule), [entry.attribute]: entry.value });
  }
  for (const other of inherited) {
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
