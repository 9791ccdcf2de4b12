import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { threadId } from "node:worker_threads";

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
  const temporary = `${dirname(file)}/../staging-${process.pid}-${threadId}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, sealOf(salt, body));
    writeFileSync(temporary, body, { flag: "a" });
    renameSync(temporary, file);
  } catch {
    try {
      rmSync(temporary, { force: true });
    } catch {
      // The folder itself is unusable.
    }
  }
}
