import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { WriteError, writeGenerated } from "../../base/files/atomic-write.ts";
import { isSystemError, reasonOf } from "../../base/files/system-error.ts";
import { stampOutput, type WrittenFile } from "../cache/manifest.ts";
import type { OutputFile } from "../emit/output-file.ts";

/**
 * Writes every file into a staging folder, and only then moves them into place. A build that fails, is killed
 * or fills the disk while writing leaves the previous output as it was.
 */
export function publish(out: string, files: readonly OutputFile[]): WrittenFile[] {
  // Ids are checked where they are read. This is the last guard, for a name that was not.
  const stray = files.find(({ path }) => path.split("/").includes(".."));
  if (stray) throw new UsageError(`refusing to write ${stray.path}, which is outside ${out}`);
  const staging = join(out, ".cache", `staging-${process.pid}-${threadId}`);
  try {
    mkdirSync(staging, { recursive: true });
    removeAbandoned(dirname(staging));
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

/** A killed build leaves its staging folder behind. That of a build still at work must stay. */
function removeAbandoned(dir: string): void {
  for (const name of readdirSync(dir)) {
    const owner = /^staging-(\d+)-/.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(dir, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (cause) {
    return (cause as NodeJS.ErrnoException).code === "EPERM";
  }
}
