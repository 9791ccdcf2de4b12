import { append } from "../../base/multimap.ts";
import type { Expression } from "../../model/applicability/expression.ts";
import { CCE_SYSTEM } from "../../model/namespaces.ts";
import type { Rule, Stream } from "../stream/model.ts";
import { applicabilityOf } from "../stream/platforms.ts";
import type { ProductRelease } from "./product-release.ts";
import { EVERYWHERE, type Systems } from "./systems.ts";

/** What became of a rule of the old side. */
export interface Lineage {
  readonly rule: Rule;
  /** The rules that now answer to its id: itself, its variants, or itself renamed. Empty if it was removed. */
  readonly heirs: readonly Rule[];
  /** The heirs, and the rules that only a migration, a CCE or an earlier id ties to it. */
  readonly successors: readonly Rule[];
}

export function whereApplies(stream: Stream, rule: Rule): Expression {
  return applicabilityOf(stream, rule) ?? EVERYWHERE;
}

/** The idrefs by which a profile can select or refine the rule. */
export function idrefsOf({ id, clusterId }: Rule): string[] {
  return clusterId === undefined ? [id] : [id, clusterId];
}

function ccesOf({ idents }: Rule): string[] {
  return idents.flatMap(({ system, text }) => (system === CCE_SYSTEM || /^CCE-\d/.test(text) ? text : []));
}

function index(
  stream: Stream,
  keysOf: (rule: Rule) => readonly string[],
): (key: string | undefined) => Rule[] {
  const rules = new Map<string | undefined, Rule[]>();
  for (const rule of stream.rules.values()) for (const key of keysOf(rule)) append(rules, key, rule);
  return (key) => rules.get(key) ?? [];
}

/** What became of each rule of the old side, by its id. */
export function traceRules(
  { stream: old }: ProductRelease,
  after: ProductRelease,
  systems: Systems,
): Map<string, Lineage> {
  const { stream } = after;
  const reachedBy = index(stream, idrefsOf);
  const inGroupOfCluster = index(stream, ({ groupClusterIds }) => groupClusterIds);
  const withCce = index(stream, ccesOf);
  const named = index(stream, ({ name }) => [name]);

  const trace = (rule: Rule): Lineage => {
    const takesOver = (other: Rule): boolean =>
      !old.rules.has(other.id) && systems.mayOverlap(whereApplies(old, rule), whereApplies(stream, other));
    const reached = reachedBy(rule.id).filter((other) => old.rules.get(other.id)?.clusterId !== rule.id);
    const cluster = reachedBy(rule.clusterId).filter(takesOver);
    // When a variant is split again, one half keeps its id and the other shares its cluster-id.
    // When its rule is renamed, the old cluster-id is found on the group around the new variants.
    const heirs =
      reached.length > 0 ? [...reached, ...cluster] : inGroupOfCluster(rule.clusterId).filter(takesOver);
    const cceTakers = ccesOf(rule).flatMap((cce) =>
      withCce(cce).filter(({ id }) => {
        const earlier = old.rules.get(id);
        return !earlier || !ccesOf(earlier).includes(cce);
      }),
    );
    const declared = (after.successors?.rule?.get(rule.name) ?? []).flatMap((name) => [
      ...named(name),
      ...reachedBy(rule.id.slice(0, -rule.name.length) + name),
    ]);
    const successors = [...heirs, ...cluster, ...inGroupOfCluster(rule.id), ...declared, ...cceTakers];
    return { rule, heirs: [...new Set(heirs)], successors: [...new Set(successors)] };
  };
  return new Map([...old.rules].map(([id, rule]) => [id, trace(rule)]));
}
