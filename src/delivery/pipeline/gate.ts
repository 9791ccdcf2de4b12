// Holds a build against the data stream that it would replace. A review reports the verdict, and a publish obeys it.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ContentError, type Diagnostic, error, warning } from "../../base/diagnostics/diagnostic.ts";
import { compareReleases } from "../../compare/compat/compare-releases.ts";
import { isOpenBreak, verdictOf, type Verdict } from "../../compare/compat/finding.ts";
import { openRelease } from "../../compare/compat/releases/open.ts";
import type { Review } from "../../compare/review/result.ts";
import { reviewStreams } from "../../compare/review/streams.ts";
import type { CatalogClone } from "./catalog.ts";
import type { BuiltTarget, TargetJob } from "./compile.ts";
import { isStreamFile, mayHoldOutput, publishedStream } from "./published.ts";

interface Comparison {
  readonly verdict: Verdict;
  readonly warnings: readonly Diagnostic[];
  /** Works out what changes in meaning, which only a review shows. */
  review(): Review;
}

/** Throws if the build has a break that is not accepted. Otherwise it returns the comparison's warnings. */
export async function refuseBreaks(
  job: TargetJob,
  clone: CatalogClone,
  built: BuiltTarget,
): Promise<readonly Diagnostic[]> {
  // An empty catalog has nothing to break.
  if (!clone.tip && !clone.isNewBranch) return [];
  const { verdict, warnings } = await compareWithPublished(job, clone, built);
  const breaks = verdict.findings.filter(isOpenBreak);
  if (breaks.length === 0) return warnings;
  throw new ContentError(
    ...breaks.map(({ check, subject, message }) =>
      error(
        "refused",
        `${job.target.id} is not published, as it would break its users: ${message}`,
        undefined,
        [`if that is meant, list it in accepted-breaks.yml: check ${check}, subject ${subject}`],
      ),
    ),
  );
}

export async function compareWithPublished(
  { root, work, target }: TargetJob,
  clone: CatalogClone,
  built: BuiltTarget,
): Promise<Comparison> {
  const stream = built.files.find(isStreamFile) ?? "";
  const last = await publishedStream(clone, target.id, stream);
  const after = await openRelease(join(built.out, stream));
  const sides = { base: "the catalog", head: "this build", product: target.product };
  const { stream: current } = await after.side(target.product);
  const warnings =
    last || mayHoldOutput(clone) ? aboutPlace(target, last?.path, `${clone.folder}/${stream}`) : [];
  if (!last)
    return {
      verdict: verdictOf([]),
      warnings,
      review: () => reviewStreams({ ...sides, after: current, findings: [] }),
    };
  const published = join(work, "published-ds.xml");
  writeFileSync(published, last.text);
  const before = await openRelease(published);
  const accepted = ["accepted-breaks.yml", "accepted-breaks.yaml"]
    .map((name) => join(root, name))
    .find(existsSync);
  const { compatible, requiredBump, findings, diagnostics } = await compareReleases(
    before,
    after,
    // Naming the product on both sides makes the accepted breaks that are limited to it count.
    {
      products: [target.product],
      against: target.product,
      accepted,
    },
  );
  const { stream: old } = await before.side(target.product);
  return {
    verdict: { compatible, requiredBump, findings },
    warnings: [...warnings, ...diagnostics.filter(({ code }) => code === "stale-acceptance")],
    review: () => reviewStreams({ ...sides, before: old, after: current, findings }),
  };
}

/** A comparison of contents cannot see that they are no longer where their users fetch them. */
function aboutPlace(
  { id, catalog }: TargetJob["target"],
  published: string | undefined,
  next: string,
): Diagnostic[] {
  if (published === next) return [];
  const [message, note] = published
    ? [
        `${id} moves from ${published} to ${next}`,
        "whoever fetches its files by their old paths gets no further update",
      ]
    : [
        `${id} has published nothing on the catalog's branch ${catalog.branch}, so nothing was compared`,
        "if it had another id or branch, move its folder there first",
      ];
  return [warning("catalog-place", message, undefined, [note])];
}
