import type { Chunk, FileRange } from "../../../base/files/chunks.ts";
import type { StreamMap } from "./stream-map.ts";

/** The stream in which some pieces are new and all else is as in the last one, and where its pieces are. */
export function joinPieces(
  last: FileRange,
  map: StreamMap,
  fresh: ReadonlyMap<number, Buffer>,
): { chunks: Chunk[]; map: StreamMap } {
  const chunks: Chunk[] = [];
  const [starts, ends] = [map.starts.slice(), map.ends.slice()];
  let copiedTo = 0;
  let growth = 0;
  for (let piece = 0; piece < starts.length; piece++) {
    const [start, end] = [map.starts[piece] ?? 0, map.ends[piece] ?? 0];
    const bytes = fresh.get(piece);
    starts[piece] = start + growth;
    if (bytes) {
      chunks.push({ ...last, start: copiedTo, end: start }, bytes);
      copiedTo = end;
      growth += bytes.length - (end - start);
    }
    ends[piece] = end + growth;
  }
  return { chunks: [...chunks, { ...last, start: copiedTo }], map: { ...map, starts, ends } };
}
