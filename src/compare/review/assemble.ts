// Joins the outcomes of the products into one review.
import { append } from "../../base/multimap.ts";
import { FIX_LANGUAGES } from "../../model/languages.ts";
import { accept, type AcceptedBreak } from "../compat/accepted-breaks.ts";
import type { CompatFinding } from "../compat/finding.ts";
import { isUnchanged, withLineage } from "./changes.ts";
import type { ProductOutcome } from "./outcome.ts";
import { followsReferences } from "./reference-tags.ts";
import type { ProductReview, Review, ReviewFinding, RuleChange, RuleToTest } from "./result.ts";

/** The gravest first: those that leave a system unchecked or unfixed, and give its owner no error. */
const GRAVEST_CHECKS = [
  "namespace-changed",
  "check-removed",
  "fix-removed",
  "applicability-narrowed",
  "variable-unread",
  "rule-removed",
];

export interface ReviewParts extends Pick<Review, "base" | "head" | "edits" | "narrowed"> {
  readonly outcomes: readonly ProductOutcome[];
  readonly accepted: readonly AcceptedBreak[];
  isTouched(outcome: ProductOutcome): boolean;
  /** By product, the rules whose scenarios have changed. */
  readonly editedScenarios?: ReadonlyMap<string, readonly string[]>;
}

export function assemble(parts: ReviewParts): Review {
  const { base, head, edits, outcomes } = parts;
  const findings = accept(
    outcomes.flatMap(({ id, findings: own }) => own.map((found) => ({ ...found, product: id }))),
    parts.accepted,
  );
  const breaks = merged(findings.filter(({ breaking }) => breaking));
  const products = outcomes
    .filter(
      ({ state, changes, findings: own }) => state !== "changed" || own.length > 0 || !isUnchanged(changes),
    )
    .map((outcome): ProductReview => {
      const { id, state, outline, failure } = outcome;
      const changes = withLineage(outcome.changes, outcome.findings);
      return {
        id,
        fullName: outline?.fullName ?? id,
        state,
        touched: parts.isTouched(outcome),
        ...changes,
        ...(failure && { failure }),
      };
    });
  return {
    base,
    head,
    ok: breaks.every(({ accepted }) => accepted !== undefined) && products.every(({ failure }) => !failure),
    compared: outcomes.map(({ id }) => id),
    ...(parts.narrowed && { narrowed: true }),
    products,
    breaks,
    losses: merged(findings.filter(isLoss)),
    tests: testsOf(parts),
    edits,
  };
}

function isLoss({ breaking, check, detail }: CompatFinding): boolean {
  if (breaking) return false;
  return check === "selection-changed" ? detail === "no longer runs" : GRAVEST_CHECKS.includes(check);
}

function merged(findings: readonly CompatFinding[]): ReviewFinding[] {
  const alike = new Map<string, CompatFinding[]>();
  // The rules that read a variable differ from one product to the next, and the finding is the same.
  for (const found of findings)
    append(
      alike,
      JSON.stringify({ ...found, product: undefined, rules: found.kind === "variable" || found.rules }),
      found,
    );
  const rank = ({ check, accepted }: ReviewFinding): number =>
    (accepted === undefined ? 0 : 100) +
    (GRAVEST_CHECKS.includes(check) ? GRAVEST_CHECKS.indexOf(check) : 50);
  return [...alike.values()]
    .flatMap((group) =>
      group.slice(0, 1).map((found) => ({
        ...found,
        product: undefined,
        ...(found.rules && { rules: [...new Set(group.flatMap(({ rules = [] }) => rules))] }),
        products: [...new Set(group.flatMap(({ product }) => product ?? []))],
      })),
    )
    .sort((a, b) => rank(a) - rank(b) || (a.subject < b.subject ? -1 : Number(a.subject > b.subject)));
}

function testsOf({ outcomes, editedScenarios }: ReviewParts): RuleToTest[] {
  const byRule = new Map<string, { product: string; reason: RuleToTest["reasons"][number] }[]>();
  for (const { id: product, state, changes } of outcomes) {
    if (state === "removed") continue;
    for (const rule of changes.rules)
      for (const reason of reasonsToTest(rule)) append(byRule, rule.id, { product, reason });
    for (const rule of editedScenarios?.get(product) ?? [])
      append(byRule, rule, { product, reason: "scenarios" });
  }
  return [...byRule]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([rule, all]) => ({
      rule,
      products: [...new Set(all.map(({ product }) => product))],
      reasons: [...new Set(all.map(({ reason }) => reason))].sort(),
    }));
}

function reasonsToTest({ state, fields: all, differences }: RuleChange): RuleToTest["reasons"] {
  const fields = all.filter(
    (name) => !differences.some((change) => change.field === name && followsReferences(change, differences)),
  );
  const hasAny = (some: readonly string[]): boolean =>
    state !== "removed" && some.some((field) => fields.includes(field));
  return [
    ...(hasAny(["oval", "sce"]) ? (["check"] as const) : []),
    ...(hasAny([...FIX_LANGUAGES, "bash-guard"]) ? (["fix"] as const) : []),
  ];
}
