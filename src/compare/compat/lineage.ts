import { append } from "../../base/multimap.ts";
import type { Expression } from "../../model/applicability/expression.ts";
import { CCE_SYSTEM } from "../../model/namespaces.ts";
import { shortName } from "../stream/document.ts";
import type { Rule, Stream } from "../stream/model.ts";
import { applicabilityOf } from "../stream/platforms.ts";
import type { ProductRelease } from "./product-release.ts";
import { EVERYWHERE, type Systems } from "./systems.ts";

/** What became of a rule of the old side. */
export interface Lineage {
  readonly rule: Rule;
  /** The rules that now answer to its id: itself, its variants, or itself renamed. Empty if it was removed. */
  readonly heirs: readonly Rule[];
  /** The heirs, and the rules that only a migration, a CCE, an earlier id or the history ties to it. */
  readonly successors: readonly Rule[];
  /** Those of the successors that are a guess from the history. */
  readonly inferred: readonly Rule[];
  /** Rules that are tied to it in one of those ways, but are no successors, as they apply to none of its systems. */
  readonly inapplicable: readonly Rule[];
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
    const overlaps = (other: Rule): boolean =>
      systems.mayOverlap(whereApplies(old, rule), whereApplies(stream, other));
    const takesOver = (other: Rule): boolean => !old.rules.has(other.id) && overlaps(other);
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
    const answeringTo = (name: string): Rule[] => [
      ...named(name),
      ...reachedBy(rule.id.slice(0, -rule.name.length) + name),
    ];
    const declared = (after.successors?.rule?.get(rule.name) ?? []).flatMap(answeringTo);
    // A rule that applied to no system at all has lost none, whatever takes its place.
    const canSucceed = (other: Rule): boolean =>
      heirs.includes(other) || overlaps(other) || !systems.mayOverlap(whereApplies(old, rule), EVERYWHERE);
    const tied = new Set([...heirs, ...cluster, ...inGroupOfCluster(rule.id), ...declared, ...cceTakers]);

    const inferred: Rule[] = [];
    if (![...tied].some(canSucceed)) {
      // The history knows a variant by the id of its rule.
      const later =
        after.history?.get(rule.name) ?? after.history?.get(shortName(rule.clusterId ?? "")) ?? [];
      for (const { name, inferred: isGuess } of later) {
        for (const other of answeringTo(name)) {
          if (isGuess && !tied.has(other)) inferred.push(other);
          tied.add(other);
        }
      }
    }
    const successors = [...tied].filter(canSucceed);
    const inapplicable = [...tied].filter((other) => !successors.includes(other));
    return { rule, heirs: [...new Set(heirs)], successors, inferred, inapplicable };
  };
  return new Map([...old.rules].map(([id, rule]) => [id, trace(rule)]));
}
