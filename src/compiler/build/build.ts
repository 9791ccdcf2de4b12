import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { hasErrors, inReadingOrder, UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import { findLayers } from "../../tree/layers.ts";
import { productIds, requireProduct } from "../../tree/layout.ts";
import type { ReadAhead } from "../cache/read-ahead.ts";
import { toolVersion } from "../cache/tool-version.ts";
import { TrackedFiles } from "../cache/tracked-files.ts";
import type { ListedFile } from "../packaging/listing.ts";
import type { Gate, RunsInMemory } from "./compiler.ts";
import { removeOtherProducts } from "./leftovers.ts";
import { kindsOf, MIN_PRODUCTS_FOR_THREADS, type BuildOptions, type ProductOutcome } from "./options.ts";
import type { BuildResult } from "./result.ts";
import { outcomesWithoutCompiler } from "./shortcuts.ts";

export type { BuildOptions } from "./options.ts";
export type { BuildResult, BuiltProduct } from "./result.ts";

const SHARED_KINDS: readonly OutputKind[] = ["docs", "man", "collection"];

/** A build's result, with what those who package its files need to know. */
export interface ListedBuild {
  readonly result: BuildResult;
  readonly files: readonly ListedFile[];
  /** The content's. Absent if no product was built. */
  readonly version?: string;
}

/**
 * Builds the products whose output is not current. The compiler is not even loaded until one is found.
 * With `memory`, cached work stays in this process for the next call. A function cannot be sent to a thread, so
 * the threads of a parallel build get their `gate` from their own entry point, src/cli/worker.ts.
 */
export async function build(
  options: BuildOptions,
  gate: Gate,
  memory?: RunsInMemory,
  files?: TrackedFiles,
): Promise<BuildResult> {
  return (await buildAndList(options, gate, memory, files)).result;
}

export async function buildAndList(
  options: BuildOptions,
  gate: Gate,
  memory?: RunsInMemory,
  files = new TrackedFiles(options.root),
): Promise<ListedBuild> {
  const request = { ...options, tool: toolVersion() };
  const ids =
    options.target === undefined
      ? chooseProducts(new TrackedFiles(options.root), options)
      : [await productOfTarget(options, options.target)];
  // The folder is made before the tree is read, or the next build would take it for a change of the tree.
  makeFolder(options.out);
  const outcomes: Map<string, ProductOutcome | undefined> =
    options.cache === false || options.recordBaseline
      ? new Map(ids.map((id) => [id, undefined]))
      : await outcomesWithoutCompiler(request, files, ids);
  const stale = ids.filter((id) => !outcomes.get(id));

  const threads = Math.min(
    stale.length,
    // Only the main thread can hold back Ctrl-C while baselines are written.
    options.recordBaseline ? 1 : Infinity,
    options.jobs ?? (stale.length < MIN_PRODUCTS_FOR_THREADS || memory ? 1 : availableParallelism()),
  );
  if (threads > 1) {
    const { runInThreads } = await import("./threads.ts");
    const built = await runInThreads<ProductOutcome>({ script: "worker.js", data: request }, stale, threads);
    for (const [id, outcome] of built) outcomes.set(id, outcome);
  } else if (stale.length > 0) {
    const ahead = options.jobs === 1 ? undefined : await startReadingAhead(files);
    const { Compiler } = await import("./compiler.ts");
    const compiler = new Compiler(request, files, memory);
    try {
      for (const id of stale) outcomes.set(id, await compiler.compile(id, gate));
    } finally {
      compiler.close();
      ahead?.close();
    }
  }

  const diagnostics = inReadingOrder(
    [...outcomes].flatMap(([id, outcome]) =>
      (outcome?.diagnostics ?? []).map((found) => (ids.length > 1 ? { ...found, products: [id] } : found)),
    ),
  );
  const ok = !hasErrors(diagnostics);
  if (ok && options.products === "all" && options.target === undefined) removeOtherProducts(options, ids);
  const products = [...outcomes.values()].flatMap((outcome) => outcome?.built ?? []);
  const listings = [...outcomes.values()].flatMap((outcome) => outcome?.listing ?? []);
  const [first, ...others] = listings;
  let shared: ListedFile[] | undefined;
  // With a product missing, these would be wrong.
  if (ok && first && kindsOf(options).some((kind) => SHARED_KINDS.includes(kind))) {
    const { writeSharedOutputs } = await import("./shared-outputs.ts");
    shared = await writeSharedOutputs(files, [first, ...others], options);
  }
  return {
    result: { ok, products, ...(shared && { sharedFiles: shared.map(({ path }) => path) }), diagnostics },
    files: [...listings.flatMap((listing) => listing.files), ...(shared ?? [])],
    version: first?.version,
  };
}

/** A thread is worth its start only for a tree that is as large as upstream's, which is one that has Python constants. */
async function startReadingAhead(files: TrackedFiles): Promise<ReadAhead | undefined> {
  const layers = findLayers(files).filter(({ constants }) => constants);
  if (layers.length === 0 || !files.startsFromNothing || availableParallelism() < 2) return undefined;
  const ahead = new (await import("../cache/read-ahead.ts")).ReadAhead(
    files.root,
    layers.map(({ guide }) => guide),
  );
  files.drawOn(ahead);
  return ahead;
}

function chooseProducts(files: TrackedFiles, { products }: BuildOptions): string[] {
  const known = productIds(files, findLayers(files));
  if (products === "all" && known.length === 0) throw new UsageError("this tree has no products");
  if (products === "all") return known;
  for (const id of products) requireProduct(id, known);
  return [...new Set(products)];
}

async function productOfTarget({ root, products, python }: BuildOptions, target: string): Promise<string> {
  const [{ withTree }, { Reader }, { requireTarget }] = await Promise.all([
    import("../../tree/tree.ts"),
    import("../../tree/reader.ts"),
    import("../../tree/targets.ts"),
  ]);
  const named = products === "all" ? [] : products;
  return withTree(
    root,
    { python },
    async (tree) => requireTarget(new Reader({ tree }), target, named).product,
  );
}

function makeFolder(out: string): void {
  try {
    mkdirSync(out, { recursive: true });
  } catch (cause) {
    throw new UsageError(`cannot write to ${out}: ${(cause as Error).message}`);
  }
}
