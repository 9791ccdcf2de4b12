// Finds the data stream that a target last published. The gate compares with it, so where it cannot be found, that is
// refused or said aloud, and never taken for "compatible".
import { posix } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import {
  type CatalogClone,
  DamagedRecord,
  OWNED_FILES_RECORD,
  readCatalogFile,
  readRecord,
} from "./catalog.ts";

export interface PublishedStream {
  /** Its path in the catalog. */
  readonly path: string;
  readonly text: string;
}

export function isStreamFile(file: string): boolean {
  return /^ssg-[^/]+-ds\.xml$/.test(file);
}

/**
 * It is in the target's folder or, if the folder has moved, where a record names the target. Without any record it is
 * the file that `builtStream` would replace. Undefined if the target has published nothing on this branch.
 */
export async function publishedStream(
  clone: CatalogClone,
  target: string,
  builtStream: string,
): Promise<PublishedStream | undefined> {
  const holder = clone.owned ? clone : ((await formerFolder(clone, target)) ?? clone);
  const file = holder.owned?.files.find(isStreamFile) ?? builtStream;
  const path = `${holder.folder}/${file}`;
  const text = await readCatalogFile(holder, file);
  if (text !== undefined) return { path, text };
  if (!holder.owned) return undefined;
  throw new UsageError(
    `the catalog lacks ${path}, so the build cannot be checked against what was published`,
    [`restore it from the catalog's history; or, to start afresh, remove ${holder.folder}/ from the catalog`],
  );
}

/** Whether a target may have published here under another id or on another branch. */
export function mayHoldOutput(clone: CatalogClone): boolean {
  return clone.isNewBranch === true || foldersWithRecords(clone).length > 0;
}

function foldersWithRecords({ objectIds }: CatalogClone): string[] {
  return [...objectIds.keys()]
    .filter((path) => posix.basename(path) === OWNED_FILES_RECORD)
    .map(posix.dirname);
}

/** Of several, the one that was published last. */
async function formerFolder(clone: CatalogClone, target: string): Promise<CatalogClone | undefined> {
  let latest: CatalogClone | undefined;
  for (const folder of foldersWithRecords(clone)) {
    const elsewhere = { ...clone, folder };
    // Another target's damaged record is that target's concern.
    const owned = await readRecord(elsewhere).catch((cause: unknown) => {
      if (cause instanceof DamagedRecord) return undefined;
      throw cause;
    });
    if (owned?.target === target && owned.time > (latest?.owned?.time ?? -1))
      latest = { ...elsewhere, owned };
  }
  return latest;
}
