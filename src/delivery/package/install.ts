import { chmodSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { writeAtomically, type Batch } from "../../base/files/atomic-write.ts";
import { entryAt, isWithin, realPathOf } from "../../base/files/real-path.ts";
import { succeeds } from "../../base/files/system-error.ts";
import { buildAndList } from "../../compiler/build/build.ts";
import type { Gate } from "../../compiler/build/compiler.ts";
import type { BuildOptions } from "../../compiler/build/options.ts";
import type { BuildResult } from "../../compiler/build/result.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import { installedPath, placed } from "./places.ts";
import { inWorkFolder } from "./work-folder.ts";

export interface InstallOptions extends Omit<BuildOptions, "out" | "installation"> {
  readonly kinds: readonly OutputKind[];
  /** The package's name. */
  readonly name: string;
  readonly prefix: string;
  /** The folder that stands for `/`. Nothing is written outside it, unless `out` says so. */
  readonly destdir?: string;
  /** Where to build, and to keep the result. Without it, the build is made in the destination, and removed. */
  readonly out?: string;
}

export interface InstallResult extends BuildResult {
  /** The prefix within the destdir. */
  readonly destination: string;
  /** Relative to `destination`. Empty if any product has errors. */
  readonly installed: readonly string[];
}

/** Everything is data, and is for all users to read, whatever the umask. */
const MODE = { file: 0o644, folder: 0o755 };

/** Builds the products, and puts all their files in place, or none. */
export async function install(options: InstallOptions, gate: Gate): Promise<InstallResult> {
  const { name, kinds, destdir, out } = options;
  if (destdir !== undefined && (!isAbsolute(options.prefix) || options.prefix.split("/").includes("..")))
    throw new UsageError(
      `with --destdir, the prefix must be an absolute path without "..", not ${options.prefix}`,
    );
  const prefix = resolve(options.prefix);
  const destination = join(resolve(destdir ?? "/"), prefix);
  if (destdir !== undefined) requireWithin(destdir, [destination]);

  const buildAndCopy = async (folder: string, more: Partial<BuildOptions>): Promise<InstallResult> => {
    const { result, files } = await buildAndList(
      { ...options, ...more, out: folder, installation: { name, prefix } },
      gate,
    );
    const byPath = placed(result.ok ? files : [], kinds, (file) => installedPath(file, name));
    const copies = [...byPath].map(([path, file]) => ({
      from: join(folder, file.path),
      to: join(destination, path),
    }));
    const folders = new Set(copies.map(({ to }) => dirname(to)));
    if (destdir !== undefined) requireWithin(destdir, folders);
    const missing = missingFolders(folders);
    writeAtomically((batch) => {
      for (const { from, to } of copies) {
        if (out !== undefined || !linked(batch, from, to))
          batch.file(to, [readFileSync(from)], { mode: MODE.file });
      }
      for (const path of missing) batch.folder(path, { mode: MODE.folder });
    });
    return { ...result, destination, installed: [...byPath.keys()].sort() };
  };
  if (out !== undefined) return buildAndCopy(out, { borrowCacheOf: undefined });
  return inWorkFolder(destination, (folder) => buildAndCopy(folder, { cache: false }));
}

/** A file that is about to be removed need not be copied. False if it is on another file system. */
function linked(batch: Batch, from: string, to: string): boolean {
  chmodSync(from, MODE.file);
  return succeeds(() => batch.hardLink(to, from));
}

function requireWithin(destdir: string, folders: Iterable<string>): void {
  const root = realPathOf(destdir);
  for (const folder of folders) {
    const real = realPathOf(folder);
    if (!isWithin(real, root))
      throw new UsageError(
        `refusing to write to ${folder}: a link leads from there to ${real}, outside ${destdir}`,
      );
  }
}

function missingFolders(folders: Iterable<string>): Set<string> {
  const missing = new Set<string>();
  for (const folder of folders) {
    for (let dir = folder; !missing.has(dir) && !entryAt(dir); dir = dirname(dir)) missing.add(dir);
  }
  return missing;
}
