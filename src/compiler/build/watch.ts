import { existsSync, mkdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { ContentError, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { isSystemError, reasonOf, succeeds } from "../../base/files/system-error.ts";
import { findLayers } from "../../tree/layers.ts";
import { productIds } from "../../tree/layout.ts";
import { startSparePython, stopSparePython } from "../../tree/python-child.ts";
import { TrackedFiles } from "../cache/tracked-files.ts";
import { build } from "./build.ts";
import type { Gate, RunsInMemory } from "./compiler.ts";
import type { BuildOptions } from "./options.ts";
import type { BuildResult } from "./result.ts";
import { WatchedPaths } from "./watched-paths.ts";

type RoundResult = BuildResult | UsageError;

export type BuildListener = (result: RoundResult, seconds: number) => void;

/** An editor saves in several steps, such as emptying the file and filling it. */
const SETTLE_MS = 4;

/** How long after a round all paths are checked, if no edit comes first. */
const SWEEP_DELAY_MS = 2000;

/** A hook that writes where it reads unsettles every round, and must not keep the build running for ever. */
const MAX_UNSETTLED_ROUNDS = 3;

/**
 * Builds, and builds again whenever something changes that a round has read or looked for, until the signal says stop.
 * A mistake only fails one round.
 */
export async function watch(
  options: BuildOptions,
  gate: Gate,
  listener: BuildListener,
  signal: AbortSignal,
): Promise<void> {
  const memory: RunsInMemory = new Map();
  let wake = (): void => undefined;
  const paths = new WatchedPaths(options.root, () => wake());
  signal.addEventListener("abort", () => wake());

  const nextChange = async (isSaveEnough: boolean): Promise<void> => {
    const sweep = setTimeout(() => void paths.sweep(signal), SWEEP_DELAY_MS);
    while (!signal.aborted) {
      if (!paths.isPending) await new Promise<void>((done) => (wake = done));
      await sleep(SETTLE_MS);
      const change = paths.takeChange();
      if (change === "changed" || (change === "saved" && isSaveEnough) || paths.exhausted) break;
    }
    clearTimeout(sweep);
  };

  try {
    let last: RoundResult | undefined;
    let unsettled = 0;
    while (!signal.aborted) {
      const start = performance.now();
      const { result, isSettled } = await round(options, gate, memory, paths);
      // Ctrl-C also stops Python, and the errors that follow from that are not the author's.
      if (signal.aborted) break;
      if (paths.exhausted) throw paths.exhausted;
      if (result instanceof UsageError && !last) throw result;
      if (!last || !succeeded(last) || !succeeded(result) || didWork(result))
        listener(result, (performance.now() - start) / 1000);
      last = result;
      startSparePython();
      unsettled = isSettled ? 0 : (unsettled + 1) % MAX_UNSETTLED_ROUNDS;
      // A round may fail for a passing reason, such as a hook's time limit, so saving a file tries it again.
      if (unsettled === 0) await nextChange(!succeeded(result));
    }
  } finally {
    paths.close();
    stopSparePython();
  }
}

/** A round is not settled if a file changed under it. */
async function round(
  options: BuildOptions,
  gate: Gate,
  memory: RunsInMemory,
  paths: WatchedPaths,
): Promise<{ result: RoundResult; isSettled: boolean }> {
  const { root, out, jobs = 1, cache } = options;
  // The output folder is made before the tree is read, or it would be the first change.
  if (existsSync(root)) succeeds(() => mkdirSync(out, { recursive: true }));
  const files = new TrackedFiles(root, paths);
  const result = await resultOf(async () => {
    // A build chooses its products through files of its own, which are not watched.
    productIds(files, findLayers(files));
    if (!existsSync(root)) throw new UsageError(`${root} is gone`);
    // What other threads read is not watched. This thread reads it all when it checks their work.
    const inThreads =
      jobs > 1 && cache !== false ? await resultOf(() => build(options, gate, memory)) : undefined;
    const here = await build({ ...options, jobs: 1 }, gate, memory, files);
    return inThreads && succeeded(inThreads) && here.ok && !didWork(here) ? inThreads : here;
  });
  return { result, isSettled: !files.changedInUse };
}

async function resultOf(work: () => Promise<BuildResult>): Promise<RoundResult> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof ContentError) return { ok: false, products: [], diagnostics: cause.diagnostics };
    if (cause instanceof UsageError) return cause;
    // A folder can go at any moment.
    if (isSystemError(cause)) return new UsageError(`${cause.path ?? cause.syscall}: ${reasonOf(cause)}`);
    throw cause;
  }
}

function succeeded(result: RoundResult): result is BuildResult {
  return !(result instanceof UsageError) && result.ok;
}

function didWork({ products }: BuildResult): boolean {
  return products.some(({ upToDate }) => !upToDate);
}
