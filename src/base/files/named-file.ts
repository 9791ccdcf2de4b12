import { accessSync, constants, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { UsageError } from "../diagnostics/diagnostic.ts";
import { writeAtomically, WriteError } from "./atomic-write.ts";
import { entryAt, isWithin, linkTargetAt, realPathOf } from "./real-path.ts";
import { isSystemError, succeeds } from "./system-error.ts";

/**
 * Writes a file that the user named, such as a report. Whatever a shell's `>` can write to will do, and links are
 * followed. An ordinary file is replaced in one step.
 */
export function writeNamedFile(path: string, text: string): void {
  try {
    const file = replaceableFileAt(path);
    if (file === undefined || !replace(file, text)) writeFileSync(path, text);
  } catch (cause) {
    if (cause instanceof WriteError)
      throw new UsageError(`cannot write ${path}: ${cause.reason}`, cause.notes);
    throw isSystemError(cause) ? new WriteError(path, cause) : cause;
  }
}

/**
 * The real path, if a rename can replace the file there. Undefined for a device, a pipe, an open descriptor such as
 * /dev/stdout, a file with other hard links, and a read-only file or folder.
 */
function replaceableFileAt(path: string): string | undefined {
  let isDescriptor = false;
  const file = realPathOf(path, (step) => {
    isDescriptor ||= isWithin(step, "/proc") || step === "/dev/fd";
    return linkTargetAt(step);
  });
  if (isDescriptor || path.endsWith("/")) return undefined;
  const old = entryAt(file);
  const mayWrite = (place: string): boolean => succeeds(() => accessSync(place, constants.W_OK));
  return !old || (old.isFile() && old.nlink === 1 && mayWrite(file) && mayWrite(dirname(file)))
    ? file
    : undefined;
}

/** Returns false if the file is a mount point, such as a single file mounted into a container. */
function replace(file: string, text: string): boolean {
  try {
    writeAtomically((batch) => batch.file(file, [text]));
    return true;
  } catch (cause) {
    if (cause instanceof WriteError && cause.code === "EBUSY") return false;
    throw cause;
  }
}
