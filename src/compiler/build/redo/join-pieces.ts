import type { StreamMap } from "./stream-map.ts";

/** The stream in which some pieces are new and all else is as in the last one, and where its pieces are. */
export function joinPieces(
  last: Buffer,
  map: StreamMap,
  fresh: ReadonlyMap<number, Buffer>,
): { chunks: Buffer[]; map: StreamMap } {
  const chunks: Buffer[] = [];
  const [starts, ends] = [map.starts.slice(), map.ends.slice()];
  let copiedTo = 0;
  let growth = 0;
  for (let piece = 0; piece < starts.length; piece++) {
    const [start, end] = [map.starts[piece] ?? 0, map.ends[piece] ?? 0];
    const bytes = fresh.get(piece);
    starts[piece] = start + growth;
    if (bytes) {
      chunks.push(last.subarray(copiedTo, start), bytes);
      copiedTo = end;
      growth += bytes.length - (end - start);
    }
    ends[piece] = end + growth;
  }
  return { chunks: [...chunks, last.subarray(copiedTo)], map: { ...map, starts, ends } };
}
