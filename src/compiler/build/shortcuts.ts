import { lastBuild } from "../cache/manifest.ts";
import type { TrackedFiles } from "../cache/tracked-files.ts";
import { cacheDirOf, keyOfRequest, type BuildRequest, type ProductOutcome } from "./options.ts";
import type { Redoer } from "./redo/redo.ts";
import { readStreamMap } from "./redo/stream-map.ts";

/**
 * For each product, its outcome if that needs no full build: because nothing has changed, or only the text of single
 * rules. The last build's warnings are part of it.
 */
export async function outcomesWithoutCompiler(
  request: BuildRequest,
  files: TrackedFiles,
  ids: readonly string[],
): Promise<Map<string, ProductOutcome | undefined>> {
  const key = keyOfRequest(request);
  let redoer: Redoer | undefined;
  const outcomeOf = async (id: string): Promise<ProductOutcome | undefined> => {
    const dir = cacheDirOf(request, id);
    const last = lastBuild<Required<ProductOutcome>>(dir, key, files, request.out);
    if (!last) return undefined;
    const { manifest, changed } = last;
    if (changed.length === 0)
      return { ...manifest.outcome, built: { ...manifest.outcome.built, upToDate: true } };

    const [stream] = manifest.outputs;
    const map = stream && readStreamMap(dir, manifest.id, stream);
    if (!map || !changed.every((read) => map.owners.has(read) || map.skimmed.has(read))) return undefined;
    redoer ??= new (await import("./redo/redo.ts")).Redoer(request, files);
    return redoer.redo({ id, manifest, map, changed });
  };

  const outcomes = new Map<string, ProductOutcome | undefined>();
  try {
    for (const id of ids) outcomes.set(id, await outcomeOf(id));
  } finally {
    redoer?.close();
  }
  return outcomes;
}
