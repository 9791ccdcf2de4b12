/** Chooses the fixes that a cluster needs, among those of a profile. */
import { type Diagnostic, UsageError, warning } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Benchmark, BuiltProfile, BuiltRule } from "../../../model/benchmark.ts";
import { rulesIn, sourceIdOf, valueUnder } from "../../../model/resolved.ts";
import { reasonOfSkip } from "../../../model/skipped-rules.ts";
import { placeOf } from "../../../tree/read/document.ts";
import type { Cluster } from "../cluster/description.ts";
import type { ClusterFacts } from "../cluster/facts.ts";
import { decisiveOutcome, type Outcome, readResults } from "../cluster/results.ts";
import type { Demand } from "../demand.ts";
import { Unexportable } from "../go-template.ts";
import { type ExportedFix, exportFix, type FixContext, fixTextOf } from "./demands.ts";
import { overlapWarnings, undoWarnings } from "./left-out.ts";

export interface FixChoice {
  readonly cluster: Cluster;
  /** ARF or XCCDF files. */
  readonly results: readonly string[];
  readonly skip: readonly string[];
  readonly keep: readonly string[];
  /** The rules that the export being replaced enforces. */
  readonly enforcedBefore: ReadonlySet<string>;
}

export interface SkippedRule {
  readonly rule: string;
  readonly reason: string;
}

/** A rule of the profile that has a fix. One that is left out by choice has both `reason` and `fix`. */
interface Attempt {
  readonly rule: BuiltRule;
  /** Why it is not exported. */
  readonly reason?: string;
  readonly fix?: ExportedFix;
}

export function selectFixes(
  resolution: Resolution,
  benchmark: Benchmark,
  profile: BuiltProfile,
  facts: ClusterFacts,
  choice: FixChoice,
): { demands: Demand[]; skipped: SkippedRule[]; warnings: Diagnostic[] } {
  const { cluster, results, skip, keep } = choice;
  const rules = rulesIn(benchmark).sort((a, b) => (a.id < b.id ? -1 : 1));
  const known = new Set([...resolution.sources.rules.byId.keys(), ...rules.map(({ id }) => id)]);
  requireRules({ "--passing": cluster.passing, "--skip": skip, "--keep": keep }, known);
  const { outcomes, warnings } = readResults(results, resolution, known);

  const { outcomeOf, reasonToLeaveOut, ...scan } = judgeOf(rules, outcomes, choice);
  const context = { ...contextOf(resolution, profile), ...scan, cluster, facts };

  const attempts = rules.flatMap((rule): Attempt[] => {
    const text = profile.rules.has(rule.id) ? fixTextOf(rule) : undefined;
    if (text === undefined) return [];
    const unscanned = profile.skips.find(({ ruleIds }) => ruleIds.includes(rule.id));
    if (unscanned) return [{ rule, reason: reasonOfSkip(unscanned) }];
    const reason = reasonToLeaveOut(rule);
    try {
      return [{ rule, reason, fix: exportFix(rule, text, context) }];
    } catch (cause) {
      if (!(cause instanceof Unexportable)) throw cause;
      return [{ rule, reason: reason ?? cause.message }];
    }
  });
  const idsOf = (some: readonly Attempt[]): string[] => some.map(({ rule }) => rule.id);
  const demandsOf = (some: readonly Attempt[]): Demand[] => some.flatMap(({ fix }) => fix?.demands ?? []);
  const exported = attempts.filter(({ reason }) => reason === undefined);
  const leftOut = attempts.filter(({ reason }) => reason !== undefined);

  const dependencies = exported.flatMap(({ fix }) => fix?.dependencies ?? []);
  const dropped = leftOut.filter(
    ({ rule }) =>
      !isAmong(rule, skip) && (choice.enforcedBefore.has(rule.id) || dependencies.includes(rule.id)),
  );
  const unjudged = exported.filter(({ rule }) => (outcomeOf(rule) ?? "undecided") === "undecided");
  warnings.push(
    ...exported.flatMap(({ fix }) => fix?.warnings ?? []),
    ...undoWarnings(idsOf(dropped), idsOf(dropped.filter(({ fix }) => fix))),
    ...overlapWarnings(demandsOf(leftOut), demandsOf(exported)),
  );
  if (results.length > 0 && unjudged.length > 0) {
    const message = "the results neither pass nor fail these rules, so their fixes are exported";
    warnings.push(warning("kubernetes-results", message, undefined, [idsOf(unjudged).join(" ")]));
  }
  const skipped = leftOut.map(({ rule, reason = "" }) => ({ rule: rule.id, reason }));
  return { demands: demandsOf(exported), skipped, warnings };
}

/** What the scans and the flags together say of a rule. */
interface RuleJudge extends Pick<FixContext, "passes" | "wasChecked"> {
  outcomeOf(rule: BuiltRule): Outcome | undefined;
  reasonToLeaveOut(rule: BuiltRule): string | undefined;
}

function judgeOf(
  rules: readonly BuiltRule[],
  outcomes: ReadonlyMap<string, Outcome>,
  { cluster: { passing }, skip, keep }: FixChoice,
): RuleJudge {
  const outcomeOf = (rule: BuiltRule): Outcome | undefined =>
    isAmong(rule, passing) ? "pass" : decisiveOutcome(namesOf(rule).map((id) => outcomes.get(id)));
  return {
    outcomeOf,
    passes: (id) => {
      const ofVariants = rules.filter((rule) => isAmong(rule, [id])).map(outcomeOf);
      return passing.includes(id) || decisiveOutcome([outcomes.get(id), ...ofVariants]) === "pass";
    },
    wasChecked: (id) => outcomes.get(id) === "fail" || outcomes.get(id) === "pass",
    reasonToLeaveOut: (rule) => {
      if (isAmong(rule, skip)) return "--skip names it";
      if (isAmong(rule, keep)) return undefined;
      if (outcomeOf(rule) === "pass") return "the cluster passes it";
      return outcomeOf(rule) === "notapplicable" ? "the scan found that it does not apply" : undefined;
    },
  };
}

function contextOf(
  { session, sources }: Resolution,
  profile: BuiltProfile,
): Pick<FixContext, "owner" | "valueOf" | "sourceOf"> {
  return {
    owner: { product: sources.product.id, profile: profile.id },
    valueOf: (name) => {
      const variable = sources.variables.byId.get(sources.renames?.variable(name) ?? name);
      return variable && valueUnder(profile, variable);
    },
    sourceOf: ({ id, origin }) => ({ kind: "rule", id, locate: () => placeOf(session, origin).location }),
  };
}

/** The id of a split rule stands for all its variants. */
function namesOf(rule: BuiltRule): string[] {
  return [rule.id, sourceIdOf(rule)];
}

function isAmong(rule: BuiltRule, ids: readonly string[]): boolean {
  return namesOf(rule).some((name) => ids.includes(name));
}

/** A misspelt name would leave a fix in that was meant to stay out. */
function requireRules(byFlag: Readonly<Record<string, readonly string[]>>, known: ReadonlySet<string>): void {
  for (const [flag, names] of Object.entries(byFlag)) {
    const unknown = names.find((name) => !known.has(name));
    if (unknown !== undefined)
      throw new UsageError(`${flag}: no rule "${unknown}"`, didYouMean(unknown, known));
  }
}
