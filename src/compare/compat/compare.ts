import { isDeepStrictEqual } from "node:util";
import { formatExpression } from "../../model/applicability/expression.ts";
import type { Rule, Stream, Tailoring, XccdfEntity } from "../stream/model.ts";
import { runChecks } from "./check.ts";
import { CODE_CHECKS, STREAM_CHECKS } from "./checks.ts";
import { comparisonOf, type ReleaseComparison } from "./comparison.ts";
import { verdictOf, type Verdict } from "./finding.ts";
import { whereApplies } from "./lineage.ts";
import type { ProductRelease } from "./product-release.ts";

export interface CompareOptions {
  /** Answer for this tailoring alone, and not for every possible use. */
  readonly tailoring?: Tailoring;
}

/** Whether every use of `before` can be replaced by `after`. */
export function compare(
  before: ProductRelease,
  after: ProductRelease,
  { tailoring }: CompareOptions = {},
): Verdict {
  return judge(comparisonOf(before, after, tailoring));
}

/** Runs every check on data streams. */
export function judge(comparison: ReleaseComparison): Verdict {
  const verdict = verdictOf(runChecks([...STREAM_CHECKS, ...CODE_CHECKS], comparison));
  return verdict.requiredBump === "none" && isEdited(comparison)
    ? { ...verdict, requiredBump: "patch" }
    : verdict;
}

/** True if the text or code of something in use changed. With no findings, that makes the release a patch. */
function isEdited({ before, after, profiles, rules, values }: ReleaseComparison): boolean {
  const reworded = (entity: XccdfEntity, next?: XccdfEntity): boolean =>
    !isDeepStrictEqual(entity.prose(), next?.prose());
  return (
    isPlatformEdited(before, after) ||
    profiles.some((profile) => reworded(profile, after.profiles.get(profile.id))) ||
    values.some((value) => reworded(value, after.values.get(value.id))) ||
    rules.some(({ rule, heirs }) =>
      heirs.some(
        (heir) =>
          !isDeepStrictEqual(whereApplies(before, rule), whereApplies(after, heir)) ||
          !isDeepStrictEqual(comparedPartsOf(rule), comparedPartsOf(heir)),
      ),
    )
  );
}

/** True if a platform that both sides have is checked in another way. */
function isPlatformEdited(before: Stream, after: Stream): boolean {
  const checksOf = (stream: Stream): Map<string, string> => {
    const holders = [
      stream,
      ...stream.profiles.values(),
      ...stream.groups.values(),
      ...stream.rules.values(),
    ];
    const platforms = new Set(holders.flatMap(({ platforms }) => platforms));
    return new Map(
      [...platforms].map((each) => [formatExpression(each.expression), formatExpression(each.checked())]),
    );
  };
  const current = checksOf(after);
  return [...checksOf(before)].some(([name, check]) => (current.get(name) ?? check) !== check);
}

function comparedPartsOf(rule: Rule): unknown[] {
  const { severity, role, weight, idents, requires, conflicts, fixes, checkLogic } = rule;
  const checks = [...rule.checks.values()].flat().map((check) => [check.attributes, check.content()]);
  return [
    rule.prose(),
    rule.references(),
    severity,
    role,
    weight,
    idents,
    requires,
    conflicts,
    fixes,
    checkLogic,
    checks,
  ];
}
