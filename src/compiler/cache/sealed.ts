import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { threadId } from "node:worker_threads";
import { WriteError, writeGenerated } from "../../base/files/atomic-write.ts";
import { succeeds } from "../../base/files/system-error.ts";

const SEAL_BYTES = 20;

const sealOf = (salt: string, body: Buffer): Buffer => createHash("sha1").update(salt).update(body).digest();

/** The body of a cache file. There is none if the file is missing, damaged, or was written under another salt. */
export function readSealed(file: string, salt: string): Buffer | undefined {
  return readWhole(file, salt)?.subarray(SEAL_BYTES);
}

function readWhole(file: string, salt: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    return sealOf(salt, bytes.subarray(SEAL_BYTES)).equals(bytes.subarray(0, SEAL_BYTES)) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives a function that reads and decodes cache files, with the seal of each as its id. It keeps the last one, for
 * `--watch`, in which a large file is read again in every round.
 */
export function sealedReader<T>(
  decode: (body: Buffer) => T,
): (file: string, salt: string) => { readonly id: string; readonly value: T } | undefined {
  let last: { readonly salt: string; readonly id: string; readonly value: T } | undefined;
  return (file, salt) => {
    if (last?.salt === salt && last.id === sealIn(file)) return last;
    const bytes = readWhole(file, salt);
    last = bytes && {
      salt,
      id: bytes.toString("hex", 0, SEAL_BYTES),
      value: decode(bytes.subarray(SEAL_BYTES)),
    };
    return last;
  };
}

function sealIn(file: string): string {
  const seal = Buffer.alloc(SEAL_BYTES);
  succeeds(() => {
    const descriptor = openSync(file, "r");
    try {
      readSync(descriptor, seal);
    } finally {
      closeSync(descriptor);
    }
  });
  return seal.toString("hex");
}

/** Replaces a cache file in one step, and gives its id. If that fails, as on a full disk, the next build only has more to do. */
export function writeSealed(file: string, salt: string, body: Buffer): string {
  const seal = sealOf(salt, body);
  // The next build clears what a killed one leaves under this name.
  const staging = `${dirname(dirname(file))}/staging-${process.pid}-${threadId}-cache`;
  try {
    writeGenerated(staging, (batch) => batch.file(file, [seal, body]));
  } catch (cause) {
    if (!(cause instanceof WriteError)) throw cause;
  }
  return seal.toString("hex");
}
