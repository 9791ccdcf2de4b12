// Holds a build against the data stream that it would replace. A review reports the verdict, and a publish obeys it.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ContentError, error } from "../../base/diagnostics/diagnostic.ts";
import { compareReleases } from "../../compare/compat/compare-releases.ts";
import { isOpenBreak, verdictOf, type Verdict } from "../../compare/compat/finding.ts";
import { openRelease } from "../../compare/compat/releases/open.ts";
import type { Review } from "../../compare/review/result.ts";
import { reviewStreams } from "../../compare/review/streams.ts";
import { readCatalogFile, type CatalogClone } from "./catalog.ts";
import type { BuiltTarget, TargetJob } from "./compile.ts";

interface Comparison {
  readonly verdict: Verdict;
  /** Works out what changes in meaning, which only a review shows. */
  review(): Review;
}

/** Throws if the build has a break that is not accepted. */
export async function refuseBreaks(job: TargetJob, clone: CatalogClone, built: BuiltTarget): Promise<void> {
  // A branch that does not exist yet has nothing to break.
  if (!clone.tip) return;
  const { findings } = (await compareWithPublished(job, clone, built)).verdict;
  const breaks = findings.filter(isOpenBreak);
  if (breaks.length === 0) return;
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
  // A build lists its data stream first. The published one has another name if the product has changed.
  const [stream = ""] = built.files;
  const text = await readCatalogFile(clone, clone.owned?.files[0] ?? stream);
  const after = await openRelease(join(built.out, stream));
  const sides = { base: "the catalog", head: "this build", product: target.product };
  const { stream: current } = await after.side(target.product);
  if (text === undefined)
    return {
      verdict: verdictOf([]),
      review: () => reviewStreams({ ...sides, after: current, findings: [] }),
    };
  const published = join(work, "published-ds.xml");
  writeFileSync(published, text);
  const before = await openRelease(published);
  const accepted = ["accepted-breaks.yml", "accepted-breaks.yaml"]
    .map((name) => join(root, name))
    .find(existsSync);
  const { compatible, requiredBump, findings } = await compareReleases(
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
    review: () => reviewStreams({ ...sides, before: old, after: current, findings }),
  };
}
