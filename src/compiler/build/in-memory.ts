import type { Tree } from "../../tree/tree.ts";
import type { UnitCache } from "../cache/cache.ts";
import type { PathState, TrackedFiles } from "../cache/tracked-files.ts";
import { renderBenchmark } from "../render/benchmark.ts";
import { startRendering } from "../render/rendering.ts";
import { resolveReached } from "../resolve/product.ts";
import type { FinishedBuild } from "./redo/map-stream.ts";
import { countSharedReads } from "./shared-reads.ts";

export interface BuildInMemory extends Omit<FinishedBuild, "spans"> {
  /** All that it read. */
  readonly paths: readonly PathState[];
}

/** A plain build up to its benchmark. `files` are those of the tree. Nothing is written, and mistakes are thrown. */
export async function buildInMemory(
  tree: Tree,
  files: TrackedFiles,
  id: string,
  cache: UnitCache,
): Promise<BuildInMemory> {
  files.forgetUses();
  const resolution = await resolveReached(tree, id, cache);
  const rendering = await startRendering(resolution, true);
  const benchmark = await renderBenchmark(resolution, { sce: true, rendering });
  resolution.session.throwErrors();
  countSharedReads(files, resolution.session);
  return { resolution, benchmark, trace: rendering.trace, cache, paths: files.usedStates() };
}
