import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { threadId } from "node:worker_threads";
import { WriteError, writeGenerated } from "../../base/files/atomic-write.ts";

const SEAL_BYTES = 20;

const sealOf = (salt: string, body: Buffer): Buffer => createHash("sha1").update(salt).update(body).digest();

/** The body of a cache file. There is none if the file is missing, damaged, or was written under another salt. */
export function readSealed(file: string, salt: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(SEAL_BYTES);
    return sealOf(salt, body).equals(bytes.subarray(0, SEAL_BYTES)) ? body : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces a cache file in one step. If that fails, as on a full disk, the next build only has more to do. */
export function writeSealed(file: string, salt: string, body: Buffer): void {
  // The next build clears what a killed one leaves under this name.
  const staging = `${dirname(dirname(file))}/staging-${process.pid}-${threadId}-cache`;
  try {
    writeGenerated(staging, (batch) => batch.file(file, [sealOf(salt, body), body]));
  } catch (cause) {
    if (!(cause instanceof WriteError)) throw cause;
  }
}
