import { createHash } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { ContentError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { isOpenBreak, verdictOf, type Verdict } from "../../compare/compat/finding.ts";
import type { Review } from "../../compare/review/result.ts";
import { reviewPage } from "../../compare/review/view/html.ts";
import { reviewMarkdown } from "../../compare/review/view/markdown.ts";
import { cloneCatalog, runInClone, stage } from "./catalog.ts";
import { compile, type TargetJob } from "./compile.ts";
import { compareWithPublished } from "./gate.ts";
import { loginFor } from "./remote.ts";

export interface TargetReview extends Verdict {
  /** Whether publishing would make a commit. */
  readonly changed: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** What changes in meaning, as `content review` gives it. Absent if the catalog is up to date. */
  readonly review?: Review;
}

/**
 * Compares a target with its catalog. It writes catalog.diff and code-quality.json into `reports`, and if the catalog
 * would change, review.md and review.html.
 */
export async function reviewTarget(job: TargetJob, reports: string): Promise<TargetReview> {
  const { root, env, target } = job;
  const { catalog } = target;
  rmSync(reports, { recursive: true, force: true });
  mkdirSync(reports, { recursive: true });
  const report = (diagnostics: readonly Diagnostic[], verdict = verdictOf([])): void =>
    writeFileSync(join(reports, "code-quality.json"), codeQuality(job, diagnostics, verdict));

  const remote = { catalog, root, env, login: loginFor(catalog, "CATALOG_READ_TOKEN", env) };
  const clone = await cloneCatalog(remote, join(job.work, "catalog.git"), target.id);
  try {
    const built = await compile(job, clone.owned?.time ?? 0);
    const tree = await stage(clone, built);
    const diff = join(reports, "catalog.diff");
    if (tree) {
      const [base = ""] = clone.tip ? [clone.tip] : await runInClone(clone.dir, ["mktree"]);
      await runInClone(clone.dir, ["diff-tree", "-p", `--output=${diff}`, base, tree]);
    } else writeFileSync(diff, "");
    const comparison = tree ? await compareWithPublished(job, clone, built) : undefined;
    const verdict = comparison?.verdict ?? verdictOf([]);
    const review = comparison?.review();
    report(built.diagnostics, verdict);
    if (review) {
      writeFileSync(join(reports, "review.md"), reviewMarkdown(review));
      writeFileSync(join(reports, "review.html"), reviewPage(review));
    }
    return {
      ...verdict,
      ...(review && { review }),
      changed: tree !== undefined,
      diagnostics: built.diagnostics,
    };
  } catch (cause) {
    if (cause instanceof ContentError) report(cause.diagnostics);
    throw cause;
  }
}

/** GitLab's format. It wants a place for everything, so what has none is put at the top of content.yml. */
function codeQuality(
  { root, env, target }: TargetJob,
  diagnostics: readonly Diagnostic[],
  { findings }: Verdict,
): string {
  const issue = (
    check: string,
    message: string,
    severity: string,
    file = "content.yml",
    line = 1,
  ): object => ({
    check_name: check,
    description: `${target.id}: ${message}`,
    severity,
    fingerprint: createHash("sha256").update([target.id, check, message, file].join("\0")).digest("hex"),
    location: { path: relative(env.CI_PROJECT_DIR ?? root, resolve(root, file)), lines: { begin: line } },
  });
  const issues = [
    ...diagnostics.map(({ code, message, severity, location }) =>
      issue(code, message, severity === "error" ? "blocker" : "minor", location?.file, location?.line),
    ),
    ...findings.map((finding) =>
      issue(finding.check, finding.message, isOpenBreak(finding) ? "critical" : "info"),
    ),
  ];
  return `${JSON.stringify(issues, null, 2)}\n`;
}
