import { closeSync, openSync, readSync, writeFileSync, writevSync } from "node:fs";

/** Bytes of an open file. They are copied through a small buffer, as filling a large one costs more than the copy. */
export interface FileRange {
  readonly descriptor: number;
  readonly start: number;
  readonly end: number;
}

/** Bytes that are made while they are written, and so are never in memory as a whole. Each block is lent for one call. */
export type ByteSource = (write: (block: Buffer) => void) => void;

export type Chunk = string | Uint8Array | FileRange | ByteSource;

export function bytesOf(chunks: readonly Exclude<Chunk, FileRange>[]): Buffer {
  const parts: Buffer[] = [];
  for (const chunk of chunks) {
    if (typeof chunk === "function") chunk((block) => parts.push(Buffer.from(block)));
    else parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}

/** A guide has a thousand chunks, so small ones are written together. */
const BATCH_BYTES = 1 << 20;

export function writeChunks(
  path: string,
  flags: string,
  mode: number | undefined,
  chunks: Iterable<Chunk>,
): void {
  const descriptor = openSync(path, flags, mode);
  try {
    let batch: Uint8Array[] = [];
    let length = 0;
    const flush = (): void => {
      const written = length > 0 ? writevSync(descriptor, batch) : 0;
      // A write that is cut short does not say why. Writing the rest does.
      if (written < length) writeFileSync(descriptor, Buffer.concat(batch).subarray(written));
      batch = [];
      length = 0;
    };
    for (const chunk of chunks) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      if (typeof bytes === "function" || "descriptor" in bytes) {
        flush();
        if (typeof bytes === "function") bytes((block) => writeFileSync(descriptor, block));
        else copy(bytes, descriptor);
        continue;
      }
      batch.push(bytes);
      length += bytes.length;
      if (length >= BATCH_BYTES) flush();
    }
    flush();
  } finally {
    closeSync(descriptor);
  }
}

let copyBuffer: Buffer | undefined;

function copy({ descriptor, start, end }: FileRange, to: number): void {
  copyBuffer ??= Buffer.allocUnsafe(BATCH_BYTES / 4);
  for (let at = start; at < end;) {
    const count = readSync(descriptor, copyBuffer, 0, Math.min(copyBuffer.length, end - at), at);
    if (count === 0) throw new Error("a file was cut short while it was being copied");
    writeFileSync(to, copyBuffer.subarray(0, count));
    at += count;
  }
}
