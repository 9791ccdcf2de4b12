/**
 * `content lint` reports what a build would, and adds the findings of the checks in `checks.ts`.
 *
 * A tree check reads the files as they are written (`survey.ts`), so it sees all products at once. A product check
 * runs on each rendered product. `baseline.ts` hides accepted findings, `report.ts` groups them or writes SARIF, and
 * `fix.ts` plans `--fix`.
 */
import {
  ContentError,
  type Diagnostic,
  inReadingOrder,
  UsageError,
} from "../../base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../compiler/render/benchmark.ts";
import { resolveProduct } from "../../compiler/resolve/product.ts";
import { requireProduct } from "../../tree/layout.ts";
import { withTree } from "../../tree/tree.ts";
import type { LintCheck, LintFinding } from "./check.ts";
import { PRODUCT_CHECKS, TREE_CHECKS } from "./checks.ts";
import { malformedCce } from "./checks/cces.ts";
import { type Survey, surveyTree } from "./survey.ts";

export interface LintOptions {
  readonly root: string;
  /** All of them by default. */
  readonly products?: readonly string[];
  readonly python?: boolean;
}

export interface LintResult {
  /** The products that were linted. None, if one of the tree's could not be read. */
  readonly products: readonly string[];
  readonly findings: readonly LintFinding[];
}

export function lint(options: LintOptions): Promise<LintResult> {
  return withTree(options.root, { python: options.python }, async (tree) => {
    let survey: Survey;
    try {
      survey = await surveyTree(tree);
    } catch (cause) {
      if (!(cause instanceof ContentError)) throw cause;
      return { products: [], findings: deduplicated(cause.diagnostics.map(fromBuild)) };
    }
    const products = chosenProducts(survey, options.products);
    const findings = await runChecks(TREE_CHECKS, survey);
    findings.push(...survey.session.diagnostics.map(fromBuild));
    for (const id of products) {
      for (const finding of await lintProduct(survey, id)) findings.push({ ...finding, products: [id] });
    }
    return { products, findings: deduplicated(findings) };
  });
}

/** Those of the tree's products that the user named, or else all. */
export function chosenProducts({ tree, products }: Survey, named: readonly string[] | undefined): string[] {
  const ids = products.map(({ id }) => id);
  if (ids.length === 0) throw new UsageError(`there is no product in ${tree.files.root}`);
  for (const id of named ?? []) requireProduct(id, ids);
  return ids.filter((id) => named?.includes(id) ?? true);
}

async function lintProduct(survey: Survey, id: string): Promise<LintFinding[]> {
  try {
    const resolution = await resolveProduct(survey.tree, id);
    const benchmark = await renderBenchmark(resolution, { sce: true, everyRule: true });
    const findings = await runChecks(PRODUCT_CHECKS, { survey, resolution, benchmark });
    return [...findings, ...resolution.session.diagnostics.map(fromBuild)];
  } catch (cause) {
    if (cause instanceof ContentError) return cause.diagnostics.map(fromBuild);
    throw cause;
  }
}

async function runChecks<Input>(checks: readonly LintCheck<Input>[], input: Input): Promise<LintFinding[]> {
  const findings: LintFinding[] = [];
  for (const check of checks) {
    for (const remark of await check.run(input))
      findings.push({ severity: "warning", code: check.id, notes: [], ...remark });
  }
  return findings;
}

function fromBuild(diagnostic: Diagnostic): LintFinding {
  return { ...diagnostic, subject: diagnostic.message.replace(/:\d+:\d+\b/g, "") };
}

/** Each finding once, with all the products that have it. */
function deduplicated(findings: readonly LintFinding[]): LintFinding[] {
  const lineOf = ({ location }: Diagnostic): string => [location?.file, location?.line].join();
  const keyOf = (found: Diagnostic): string =>
    [lineOf(found), found.location?.column, found.code, found.message].join();
  const malformed = new Set(findings.filter(({ code }) => code === malformedCce.id).map(lineOf));
  const distinct = new Map<string, LintFinding>();
  for (const finding of findings) {
    // The build and the check malformed-cce both report a bad CCE. One finding is enough.
    if (finding.code === "invalid-cce" && malformed.has(lineOf(finding))) continue;
    const first = distinct.get(keyOf(finding)) ?? finding;
    const products = first.products && [...new Set([...first.products, ...(finding.products ?? [])])];
    distinct.set(keyOf(finding), { ...first, products });
  }
  return inReadingOrder([...distinct.values()]).flatMap((found) => distinct.get(keyOf(found)) ?? []);
}
