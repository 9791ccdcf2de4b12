/**
 * `content lint` reports what a build would, and adds the findings of the checks in `checks.ts`.
 *
 * A tree check reads the files as they are written (`survey.ts`), so it sees all products at once. A product check
 * runs on each rendered product. `selection.ts` says which ids are wanted, `baseline.ts` hides accepted findings,
 * `report.ts` groups them or writes SARIF, and `fix.ts` plans `--fix`.
 */
import {
  ContentError,
  inReadingOrder,
  UsageError,
  type Diagnostic,
} from "../../base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../compiler/render/benchmark.ts";
import { resolveProduct } from "../../compiler/resolve/product.ts";
import { requireProduct } from "../../tree/layout.ts";
import { mutedIds } from "../../tree/settings.ts";
import { withTree } from "../../tree/tree.ts";
import type { LintCheck, LintFinding } from "./check.ts";
import { PRODUCT_CHECKS, TREE_CHECKS } from "./checks.ts";
import { malformedCce } from "./checks/cces.ts";
import {
  covers,
  isReported,
  needsProducts,
  requireKnownIds,
  unknownMutedIds,
  type Selection,
} from "./selection.ts";
import { surveyTree, type Survey } from "./survey.ts";

export interface LintOptions extends Pick<Selection, "select" | "mute"> {
  readonly root: string;
  /** All of them by default. */
  readonly products?: readonly string[];
  readonly python?: boolean;
}

export interface LintResult {
  /** The products that were linted. None, if one of the tree's could not be read. */
  readonly products: readonly string[];
  readonly findings: readonly LintFinding[];
  readonly selection: Selection;
  /** The errors that the selection leaves out. Each may have kept a file from being checked further. */
  readonly hiddenErrors: readonly LintFinding[];
}

/** A finding that stopped all work on the tree or on a product is reported whatever the selection. */
interface Found {
  readonly findings: readonly LintFinding[];
  readonly stopped?: boolean;
}

export async function lint(options: LintOptions): Promise<LintResult> {
  requireKnownIds(options);
  return withTree(options.root, { python: options.python }, async (tree) => {
    const selection = { select: options.select, mute: options.mute, mutedByTree: mutedIds(tree) };
    let survey: Survey;
    try {
      survey = await surveyTree(tree);
    } catch (cause) {
      return resultOf([], [stoppedBy(cause)], selection);
    }
    const products = chosenProducts(survey, options.products);
    const found = [await lintTree(survey, selection)];
    if (needsProducts(selection)) {
      for (const id of products) {
        const { findings, stopped } = await lintProduct(survey, id, selection);
        found.push({ findings: findings.map((finding) => ({ ...finding, products: [id] })), stopped });
      }
    }
    return resultOf(products, found, selection);
  });
}

function resultOf(products: readonly string[], found: readonly Found[], selection: Selection): LintResult {
  const reported: LintFinding[] = [];
  const hiddenErrors: LintFinding[] = [];
  for (const { findings, stopped } of found) {
    for (const finding of findings) {
      const isError = finding.severity === "error";
      if ((stopped && isError) || isReported(selection, finding)) reported.push(finding);
      else if (isError) hiddenErrors.push(finding);
    }
  }
  return {
    products,
    findings: deduplicated(reported),
    selection,
    hiddenErrors: inReadingOrder(hiddenErrors),
  };
}

/** Those of the tree's products that the user named, or else all. */
export function chosenProducts({ tree, products }: Survey, named: readonly string[] | undefined): string[] {
  const ids = products.map(({ id }) => id);
  if (ids.length === 0) throw new UsageError(`there is no product in ${tree.files.root}`);
  for (const id of named ?? []) requireProduct(id, ids);
  return ids.filter((id) => named?.includes(id) ?? true);
}

async function lintTree(survey: Survey, selection: Selection): Promise<Found> {
  const findings = await runChecks(TREE_CHECKS, survey, selection);
  const unknown = unknownMutedIds(survey.session, selection.mutedByTree ?? []);
  return { findings: [...findings, ...[...survey.session.diagnostics, ...unknown].map(fromBuild)] };
}

async function lintProduct(survey: Survey, id: string, selection: Selection): Promise<Found> {
  try {
    const resolution = await resolveProduct(survey.tree, id);
    const benchmark = await renderBenchmark(resolution, { sce: true, everyRule: true });
    const findings = await runChecks(PRODUCT_CHECKS, { survey, resolution, benchmark }, selection);
    return { findings: [...findings, ...resolution.session.diagnostics.map(fromBuild)] };
  } catch (cause) {
    return stoppedBy(cause);
  }
}

function stoppedBy(cause: unknown): Found {
  if (!(cause instanceof ContentError)) throw cause;
  return { findings: cause.diagnostics.map(fromBuild), stopped: true };
}

async function runChecks<Input>(
  checks: readonly LintCheck<Input>[],
  input: Input,
  selection: Selection,
): Promise<LintFinding[]> {
  const findings: LintFinding[] = [];
  for (const check of checks.filter(({ id }) => covers(selection, id))) {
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
  const malformed = new Set(findings.filter(({ code }) => code === malformedCce.id).map(lineOf));
  // The build and the check malformed-cce both report a bad CCE. One finding is enough.
  return inReadingOrder(
    findings.filter((found) => found.code !== "invalid-cce" || !malformed.has(lineOf(found))),
  );
}
