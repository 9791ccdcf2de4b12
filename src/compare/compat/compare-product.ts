import type { Tailoring } from "../stream/model.ts";
import { runChecks } from "./check.ts";
import { judge } from "./compare.ts";
import { comparisonOf } from "./comparison.ts";
import { type Bump, type CompatFinding, highestBump, verdictOf } from "./finding.ts";
import type { HistoricalSuccessors, ProductRelease } from "./product-release.ts";

export interface ProductOptions {
  readonly tailoring?: Tailoring;
  /** Called only if a rule was removed and nothing else tells its successor, as the first call may take seconds. */
  readonly history?: () => Promise<HistoricalSuccessors>;
  /** Set apart what concerns only the policies of other products. */
  readonly ownPoliciesOnly?: boolean;
}

export interface ProductChanges {
  readonly findings: readonly CompatFinding[];
  /** Also counts the edits that give no finding, such as those of prose. */
  readonly requiredBump: Bump;
  /** The findings that `ownPoliciesOnly` left out. */
  readonly foreign: readonly CompatFinding[];
}

/** Runs the checks on data streams and, if both sides are trees, those on trees. A tailoring uses only the stream. */
export async function compareProduct(
  old: ProductRelease,
  next: ProductRelease,
  { tailoring, history, ownPoliciesOnly }: ProductOptions,
): Promise<ProductChanges> {
  let comparison = comparisonOf(old, next, tailoring);
  if (history && [...comparison.lineages.values()].some(({ successors }) => successors.length === 0))
    comparison = comparisonOf(old, { ...next, history: await history() }, tailoring);
  const verdict = judge(comparison);
  if (!old.surface || !next.surface || tailoring) return { ...verdict, foreign: [] };

  const { TREE_CHECKS, aboutForeignPolicies } = await import("./tree-checks/checks.ts");
  const surfaces = { before: old.surface, after: next.surface, successors: next.successors ?? {} };
  const all = runChecks(TREE_CHECKS, surfaces);
  const foreign = ownPoliciesOnly ? aboutForeignPolicies(all, surfaces) : [];
  const own = all.filter((finding) => !foreign.includes(finding));
  return {
    findings: [...verdict.findings, ...own],
    requiredBump: highestBump([verdict.requiredBump, verdictOf(own).requiredBump]),
    foreign,
  };
}
