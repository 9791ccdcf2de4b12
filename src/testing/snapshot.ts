import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";

/** What tools leave behind whatever they are asked to do: temporary files, caches and backups of the account files. */
const LITTER =
  /^\/(tmp|var\/tmp|var\/cache)\/.|^\/root\/\.ansible$|^\/etc\/(passwd|group|g?shadow|sub[ug]id)-$/;
const ABSENT = "absent";

/** A fingerprint of each file in a root's upper layer. Times are no part of it, nor is the text of logs. */
export type Snapshot = ReadonlyMap<string, string>;

export function snapshot(upper: string): Snapshot {
  const files = new Map<string, string>();
  const visit = (dir: string): void => {
    for (const entry of readdirSync(upper + dir, { withFileTypes: true })) {
      const path = `${dir}/${entry.name}`;
      if (LITTER.test(path)) continue;
      files.set(path, fingerprint(upper, path) ?? ABSENT);
      if (entry.isDirectory()) visit(path);
    }
  };
  visit("");
  return files;
}

/** A file that was only copied up from a lower layer has not changed. */
export function changedPaths(before: Snapshot, after: Snapshot, layers: readonly string[]): string[] {
  const stateIn = (files: Snapshot, path: string): string =>
    files.get(path) ?? layers.map((layer) => fingerprint(layer, path)).find(Boolean) ?? ABSENT;
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => stateIn(before, path) !== stateIn(after, path))
    .sort();
}

function fingerprint(layer: string, path: string): string | undefined {
  const file = layer + path;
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
