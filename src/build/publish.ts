import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../diagnostics/diagnostic.ts";
import type { OutputFile } from "../emit/output-file.ts";

/**
 * Writes every file into a staging folder, and only then moves them into place. A build that fails, is killed
 * or fills the disk while writing leaves the previous output as it was.
 */
export function publish(out: string, files: readonly OutputFile[]): void {
  const staging = join(out, ".cache", `staging-${process.pid}`);
  try {
    mkdirSync(staging, { recursive: true });
    files.forEach((file, index) => write(join(staging, String(index)), file));
    for (const dir of new Set(files.map(({ path }) => dirname(join(out, path)))))
      mkdirSync(dir, { recursive: true });
    files.forEach(({ path }, index) => renameSync(join(staging, String(index)), join(out, path)));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw code ? new UsageError(`cannot write to ${out}: ${message}`) : cause;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

function write(path: string, { chunks, executable }: OutputFile): void {
  const descriptor = openSync(path, "w", executable ? 0o755 : 0o644);
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}
