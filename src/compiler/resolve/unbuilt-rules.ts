/**
 * A product may load every rule of its guide, and a rule that is written for other products may print a property that
 * only they have. Such a warning waits until it is known whether the rule is built.
 */
import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { OvalEntity } from "../../model/benchmark.ts";
import { ovalName } from "../../model/ids.ts";
import { sourceIdOf, type PlacedRule } from "../../model/resolved.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";

/** Takes the warnings that wait for a rule out of the session. */
export function holdBackWarnings({ diagnostics }: Reader): Diagnostic[] {
  const held: Diagnostic[] = [];
  for (const found of diagnostics.splice(0)) (found.ifBuilt === undefined ? diagnostics : held).push(found);
  return held;
}

/** Reports those of the rules that are built, or whose check is, from among the held ones and any that came since. */
export function releaseWarnings(
  {
    session,
    sources,
    heldWarnings,
  }: { session: Reader; sources: Sources; heldWarnings: readonly Diagnostic[] },
  rules: readonly PlacedRule[],
  oval: ReadonlySet<OvalEntity>,
): void {
  const ruleIds = new Set(rules.map(sourceIdOf));
  for (const { id } of oval) if (id.endsWith(":def:1")) ruleIds.add(ovalName(id));
  for (const { ifBuilt: id = "", ...found } of [...heldWarnings, ...holdBackWarnings(session)]) {
    // A template that serves a platform or a shared check is given that one's id as `rule_id`.
    const isRule = sources.treeRules.has(id);
    if (!isRule || ruleIds.has(id)) session.report(found);
  }
}
