import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ContentError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { verdictOf, type Verdict } from "../../compare/compat/finding.ts";
import type { Review } from "../../compare/review/result.ts";
import { reviewPage } from "../../compare/review/view/html.ts";
import { reviewMarkdown } from "../../compare/review/view/markdown.ts";
import { cloneCatalog, runInClone, stage } from "./catalog.ts";
import { writeCodeQuality } from "./code-quality.ts";
import { compile, type TargetJob } from "./compile.ts";
import { compareWithPublished } from "./gate.ts";
import type { ExportSummary } from "./kubernetes.ts";
import { loginFor } from "./remote.ts";

export interface TargetReview extends Verdict {
  /** Whether publishing would make a commit. */
  readonly changed: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** What changes in meaning, as `content review` gives it. Absent if the catalog is up to date. */
  readonly review?: Review;
  readonly kubernetes?: ExportSummary;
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

  const remote = { catalog, root, env, login: loginFor(catalog, "CATALOG_READ_TOKEN", env) };
  const clone = await cloneCatalog(remote, join(job.work, "catalog.git"), target.id);
  try {
    const built = await compile(job, clone, clone.owned?.time ?? 0);
    const tree = await stage(clone, built);
    const diff = join(reports, "catalog.diff");
    if (tree) {
      const [base = ""] = clone.tip ? [clone.tip] : await runInClone(clone.dir, ["mktree"]);
      await runInClone(clone.dir, ["diff-tree", "-p", `--output=${diff}`, base, tree]);
    } else writeFileSync(diff, "");
    const comparison = tree ? await compareWithPublished(job, clone, built) : undefined;
    const verdict = comparison?.verdict ?? verdictOf([]);
    const review = comparison?.review();
    const diagnostics = [...built.diagnostics, ...(comparison?.warnings ?? [])];
    writeCodeQuality(job, reports, diagnostics, verdict.findings);
    if (review) {
      writeFileSync(join(reports, "review.md"), reviewMarkdown(review));
      writeFileSync(join(reports, "review.html"), reviewPage(review));
    }
    return {
      ...verdict,
      ...(review && { review }),
      changed: tree !== undefined,
      diagnostics,
      kubernetes: built.kubernetes,
    };
  } catch (cause) {
    if (cause instanceof ContentError) writeCodeQuality(job, reports, cause.diagnostics);
    throw cause;
  }
}
