import { posix } from "node:path";
import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import { pathIn, type FileSource, type Listing } from "../../files.ts";

/** A file or folder that its name or place keeps from being read. */
export interface Stray {
  readonly path: string;
  /** The file itself, or the sources in the folder. A folder without any is no mistake. */
  readonly files: readonly string[];
  readonly message: string;
  readonly notes: readonly string[];
  /** True if no output can lack anything because of it, as with a file for tests. */
  readonly isMinor?: boolean;
}

export function strayFile(path: string, ...notes: string[]): Stray {
  return { path, files: [path], message: `nothing reads the file "${posix.basename(path)}"`, notes };
}

export function strayFolder(path: string, files: readonly string[], ...notes: string[]): Stray[] {
  const message = `nothing reads the folder "${posix.basename(path)}"`;
  return files.length > 0 ? [{ path, files, message, notes }] : [];
}

export function meant(name: string): string {
  return `did you mean "${name}"?`;
}

/** A folder that cannot be listed counts as empty. If the build needs it, the build says what is wrong. */
export function listingOf(source: FileSource, dir: string): Listing {
  try {
    return source.list(dir);
  } catch (cause) {
    if (cause instanceof ContentError) return { files: [], dirs: [] };
    throw cause;
  }
}

/** A stray folder may hold anything, so it is searched only as deep as it takes to tell what it is. */
const MAX_DEPTH = 4;

/** The files near the top of a folder whose names are wanted, the shallowest first. */
export function filesNearTop(source: FileSource, dir: string, wanted: (name: string) => boolean): string[] {
  const found: string[] = [];
  let level = [dir];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    level = level.flatMap((folder) => {
      const { files, dirs } = listingOf(source, folder);
      found.push(...files.filter(wanted).map((name) => pathIn(folder, name)));
      return dirs.map((name) => pathIn(folder, name));
    });
  }
  return found;
}
