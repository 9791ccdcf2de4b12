import { posix } from "node:path";

/** A file of an archive. `bytes` is read once, when its turn comes, so a getter keeps a large archive out of memory. */
export interface ArchivedFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly executable?: boolean;
}

export interface ArchiveEntry {
  /** A folder's ends in a slash. */
  readonly path: string;
  readonly mode: number;
  /** Absent for a folder. */
  readonly file?: ArchivedFile;
}

/** The files and their folders, in an order and with modes that owe nothing to the machine. */
export function entriesOf(files: readonly ArchivedFile[]): ArchiveEntry[] {
  const entries = new Map<string, ArchiveEntry>();
  for (const file of files) {
    entries.set(file.path, { path: file.path, mode: file.executable ? 0o755 : 0o644, file });
    for (let dir = posix.dirname(file.path); dir !== "."; dir = posix.dirname(dir))
      entries.set(`${dir}/`, { path: `${dir}/`, mode: 0o755 });
  }
  return [...entries.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
