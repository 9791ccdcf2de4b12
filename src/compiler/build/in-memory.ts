import { ContentError } from "../../base/diagnostics/diagnostic.ts";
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

/**
 * A plain build up to its benchmark. `files` are those of the tree. Nothing is written. Errors are thrown, except those
 * in the `excused` files, which stay among the session's diagnostics.
 */
export async function buildInMemory(
  tree: Tree,
  files: TrackedFiles,
  id: string,
  cache: UnitCache,
  excused: readonly string[] = [],
): Promise<BuildInMemory> {
  files.forgetUses();
  const resolution = await resolveReached(tree, id, cache);
  const rendering = await startRendering(resolution, true);
  const benchmark = await renderBenchmark(resolution, { sce: true, rendering });
  const errors = resolution.session.diagnostics.filter(
    ({ severity, location }) => severity === "error" && !excused.includes(location?.file ?? ""),
  );
  if (errors.length > 0) throw new ContentError(...errors);
  countSharedReads(files, resolution.session);
  return { resolution, benchmark, trace: rendering.trace, cache, paths: files.usedStates() };
}
