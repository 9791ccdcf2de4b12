// `content review`: what a branch changes in the built meaning of every product. Start here to read this folder.
//
// 1. revisions.ts finds the two commits, and copies.ts puts their trees on disk. The head may be the working tree.
// 2. build-sides.ts builds a product's base in memory, and keeps a record of all that it read (record.ts).
// 3. With that record, recall.ts knows that a product is unchanged, or does only the edited rules again.
// 4. Otherwise the head is built too, from the base's units. changes.ts compares the two, and explain.ts finds the causes.
// 5. assemble.ts joins the products into a `Review` (result.ts), which view/ shows.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { removeAbandoned } from "../../base/files/abandoned.ts";
import { isSystemError, reasonOf, succeeds } from "../../base/files/system-error.ts";
import { MIN_PRODUCTS_FOR_THREADS } from "../../compiler/build/options.ts";
import { runInThreads } from "../../compiler/build/threads.ts";
import { toolVersion } from "../../compiler/cache/tool-version.ts";
import { productIds, requireProduct } from "../../tree/layout.ts";
import { readAcceptedBreaks } from "../compat/accepted-breaks.ts";
import { assemble } from "./assemble.ts";
import { copyOfCommit, type TreeFolder } from "./copies.ts";
import type { ProductOutcome } from "./outcome.ts";
import { recall } from "./recall.ts";
import { readRecord } from "./record.ts";
import { WORKING_TREE, type Review } from "./result.ts";
import { findRevisions, pathsThatMayDiffer, type Revisions } from "./revisions.ts";
import { onSide, Sides } from "./sides.ts";
import { traceEdits } from "./trace-edits.ts";

export interface ReviewRequest {
  readonly root: string;
  /** `BASE`, `BASE...HEAD` or `BASE..HEAD`. By default, the working tree against the default branch. */
  readonly range?: string;
  /** By default, those of both sides. */
  readonly products?: readonly string[];
  readonly python?: boolean;
  /** The output folder of builds, below whose `.cache` work is kept. Without it, nothing is kept. */
  readonly out?: string;
  /** How many products are built at once. By default, one for each core. */
  readonly jobs?: number;
  readonly onProgress?: (message: string) => void;
}

const TEMPORARY = "content-review-";

export async function reviewTree(request: ReviewRequest): Promise<Review> {
  const revisions = await findRevisions(request.root, request.range);
  if (request.out !== undefined) return reviewRevisions(request, revisions, makeCacheDir(request.out));
  succeeds(() => removeAbandoned(tmpdir(), TEMPORARY));
  const temporary = mkdtempSync(join(tmpdir(), `${TEMPORARY}${process.pid}-`));
  try {
    return await reviewRevisions(request, revisions, temporary);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

/** Git is told to ignore it, as it may lie in the checkout. No product can have its name. */
function makeCacheDir(out: string): string {
  const dir = join(out, ".cache", ".review");
  try {
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(dir, ".gitignore"), "*\n");
    return dir;
  } catch (cause) {
    if (!isSystemError(cause)) throw cause;
    throw new UsageError(`cannot keep a cache in ${out}: ${reasonOf(cause)}`, [
      "name another folder with --out, or add --no-cache",
    ]);
  }
}

async function reviewRevisions(
  request: ReviewRequest,
  revisions: Revisions,
  cacheDir: string,
): Promise<Review> {
  const { root, python, onProgress } = request;
  const { top, base, head } = revisions;
  const copy = (commit: string): Promise<TreeFolder> =>
    copyOfCommit(root, commit, join(cacheDir, "trees"), () =>
      onProgress?.(`Copying the tree of ${commit.slice(0, 10)}`),
    );
  const folders = { base: await copy(base), head: head ? await copy(head) : { root, lacking: [] } };
  const cacheKey = JSON.stringify([toolVersion(), folders.base.root, python ?? true]);
  const sides = new Sides({ folders, python, cacheDir, cacheKey });
  try {
    const accepted = onSide("head", () => readAcceptedBreaks(sides.head.tree));
    const [paths, outcomes] = await Promise.all([pathsThatMayDiffer(revisions), outcomesOf(sides, request)]);
    const realRoot = realpathSync(root);
    const candidates = paths.map((path) => relative(realRoot, join(top, path)));
    return assemble({
      base,
      head: head ?? WORKING_TREE,
      narrowed: productsOf(sides).length > outcomes.length,
      outcomes,
      accepted,
      ...traceEdits(sides, outcomes, candidates),
    });
  } finally {
    sides.close();
  }
}

function productsOf({ base, head }: Sides): string[] {
  return [...new Set([base, head].flatMap(({ tree }) => productIds(tree.files, tree.layers)))].sort();
}

async function outcomesOf(sides: Sides, request: ReviewRequest): Promise<ProductOutcome[]> {
  const known = productsOf(sides);
  const inHead = productIds(sides.head.files, sides.head.tree.layers);
  for (const id of request.products ?? []) requireProduct(id, known);
  const ids = known.filter((id) => request.products?.includes(id) ?? true);
  // Side by side, the products share one run of Bash for their fixes.
  const recalled = await Promise.all(
    ids.map((id) => {
      const record = inHead.includes(id) ? readRecord(sides.plan, "base", id) : undefined;
      return record && recall(sides, id, record);
    }),
  );
  const built = await buildProducts(
    sides,
    ids.filter((_, index) => !recalled[index]),
    request,
  );
  return ids.flatMap((id, index) => recalled[index] ?? built.get(id) ?? []);
}

async function buildProducts(
  sides: Sides,
  ids: readonly string[],
  { jobs, onProgress }: ReviewRequest,
): Promise<Map<string, ProductOutcome>> {
  const outcomes = new Map<string, ProductOutcome>();
  if (ids.length === 0) return outcomes;
  const onOutcome = (id: string, outcome: ProductOutcome): void => {
    outcomes.set(id, outcome);
    onProgress?.(`[${outcomes.size}/${ids.length}] ${id}`);
  };
  const threads = Math.min(
    ids.length,
    jobs ?? (ids.length < MIN_PRODUCTS_FOR_THREADS ? 1 : availableParallelism()),
  );
  if (threads > 1)
    return runInThreads(
      { script: "review-worker.js", data: { plan: sides.plan, ids }, onOutcome },
      ids,
      threads,
    );
  const builder = new (await import("./build-sides.ts")).SideBuilder(sides, ids);
  for (const id of ids) onOutcome(id, await builder.review(id));
  return outcomes;
}
