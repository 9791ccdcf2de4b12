import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { removeAbandoned } from "../../base/files/abandoned.ts";
import { WriteError, writeGenerated } from "../../base/files/atomic-write.ts";
import type { Chunk } from "../../base/files/chunks.ts";
import { isSystemError, reasonOf } from "../../base/files/system-error.ts";
import { stampOutput, type WrittenFile } from "../cache/manifest.ts";
import type { OutputFile } from "../emit/output-file.ts";

/**
 * Writes every file into a staging folder, and only then moves them into place. A build that fails, is killed
 * or fills the disk while writing leaves the previous output as it was.
 */
export function publish(
  out: string,
  files: readonly (Omit<OutputFile, "chunks"> & { readonly chunks: readonly Chunk[] })[],
): WrittenFile[] {
  // Ids are checked where they are read. This is the last guard, for a name that was not.
  const stray = files.find(({ path }) => path.split("/").includes(".."));
  if (stray) throw new UsageError(`refusing to write ${stray.path}, which is outside ${out}`);
  const staging = join(out, ".cache", `staging-${process.pid}-${threadId}`);
  try {
    mkdirSync(staging, { recursive: true });
    removeAbandoned(dirname(staging), "staging-");
    return writeGenerated(`${staging}/`, (batch) =>
      files.map(({ path, chunks, executable }) =>
        stampOutput(batch.file(join(out, path), chunks, { mode: executable ? 0o755 : 0o644 }), path),
      ),
    );
  } catch (cause) {
    if (cause instanceof WriteError)
      throw new UsageError(`cannot write to ${out}: ${relative(out, cause.path)}: ${cause.reason}`);
    throw isSystemError(cause) ? new UsageError(`cannot write to ${out}: ${reasonOf(cause)}`) : cause;
  } finally {
    if (existsSync(staging)) rmSync(staging, { recursive: true, force: true });
  }
}
