// Tells which files a fix changed, to check that a second run of it changes none.
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";

/** What tools leave behind whatever they are asked to do: temporary files, caches and backups of the account files. */
const IGNORED_PATHS =
  /^\/(tmp|var\/tmp|var\/cache)\/.|^\/root\/\.ansible$|^\/etc\/(passwd|group|g?shadow|sub[ug]id)-$/;
const ABSENT = "absent";

/** A fingerprint of each file in a root's upper directory, by path. It leaves out times, and the text of logs. */
export type Fingerprints = ReadonlyMap<string, string>;

export function fingerprintsOf(upperDir: string): Fingerprints {
  const files = new Map<string, string>();
  const visit = (dir: string): void => {
    for (const entry of readdirSync(upperDir + dir, { withFileTypes: true })) {
      const path = `${dir}/${entry.name}`;
      if (IGNORED_PATHS.test(path)) continue;
      files.set(path, fingerprint(upperDir, path) ?? ABSENT);
      if (entry.isDirectory()) visit(path);
    }
  };
  visit("");
  return files;
}

/** A file that was only copied up from a lower directory has not changed. */
export function changedPaths(
  before: Fingerprints,
  after: Fingerprints,
  lowerDirs: readonly string[],
): string[] {
  const stateIn = (files: Fingerprints, path: string): string =>
    files.get(path) ?? lowerDirs.map((dir) => fingerprint(dir, path)).find(Boolean) ?? ABSENT;
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => stateIn(before, path) !== stateIn(after, path))
    .sort();
}

function fingerprint(dir: string, path: string): string | undefined {
  const file = dir + path;
  try {
    const stats = lstatSync(file);
    // This is how an overlay marks a removed file.
    if (stats.isCharacterDevice() && stats.rdev === 0) return ABSENT;
    const attributes = `${stats.mode} ${stats.uid} ${stats.gid}`;
    if (stats.isSymbolicLink()) return `${attributes} ${readlinkSync(file)}`;
    if (!stats.isFile() || path.startsWith("/var/log/")) return attributes;
    return `${attributes} ${createHash("sha256").update(readFileSync(file)).digest("hex")}`;
  } catch (cause) {
    if (["ENOENT", "ENOTDIR"].includes((cause as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw cause;
  }
}
