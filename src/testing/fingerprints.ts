// Tells which files a fix changed, to check that a second run of it changes none.
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { createTwoFilesPatch } from "diff";

/** What tools leave behind whatever they are asked to do: temporary files, caches and backups of the account files. */
const IGNORED_PATHS =
  /^\/(tmp|var\/tmp|var\/cache)\/.|^\/root\/\.ansible$|^\/etc\/(passwd|group|g?shadow|sub[ug]id)-$/;
/** A diff shows no file that is larger, in bytes. */
const MAX_SHOWN_SIZE = 256 * 1024;

/** What counts of a file. It leaves out times, and the text of logs. */
export interface Fingerprint {
  /** Its type, mode and owner, and a link's target. */
  readonly attributes: string;
  readonly hash?: string;
  /** Only for a small file that is not binary. */
  readonly text?: string;
}

const ABSENT: Fingerprint = { attributes: "absent", text: "" };

/** The fingerprint of each file in a root's upper directory, by path. */
export type Fingerprints = ReadonlyMap<string, Fingerprint>;

export interface ChangedFile {
  readonly path: string;
  readonly before: Fingerprint;
  readonly after: Fingerprint;
}

export function fingerprintsOf(upperDir: string): Fingerprints {
  const files = new Map<string, Fingerprint>();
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
export function changedFiles(
  before: Fingerprints,
  after: Fingerprints,
  lowerDirs: readonly string[],
): ChangedFile[] {
  const stateIn = (files: Fingerprints, path: string): Fingerprint =>
    files.get(path) ?? lowerDirs.map((dir) => fingerprint(dir, path)).find(Boolean) ?? ABSENT;
  return [...new Set([...before.keys(), ...after.keys()])]
    .sort()
    .map((path) => ({ path, before: stateIn(before, path), after: stateIn(after, path) }))
    .filter(
      (file) => file.before.attributes !== file.after.attributes || file.before.hash !== file.after.hash,
    );
}

/** The lines of a unified diff, after one for any change of attributes. */
export function diffOf({ path, before, after }: ChangedFile): string[] {
  const lines =
    before.attributes === after.attributes ? [] : [`${path}: ${before.attributes} -> ${after.attributes}`];
  if (before.hash === after.hash) return lines;
  if (before.text === undefined || after.text === undefined)
    return [...lines, `${path}: its content differs`];
  const patch = createTwoFilesPatch(path, path, before.text, after.text, undefined, undefined, {
    context: 2,
  });
  return [...lines, ...patch.slice(patch.indexOf("--- ")).split("\n").slice(0, -1)];
}

function fingerprint(dir: string, path: string): Fingerprint | undefined {
  const file = dir + path;
  try {
    const stats = lstatSync(file);
    // This is how an overlay marks a removed file.
    if (stats.isCharacterDevice() && stats.rdev === 0) return ABSENT;
    const owner = `owner ${stats.uid}:${stats.gid}`;
    if (stats.isSymbolicLink()) return { attributes: `link to ${readlinkSync(file)}, ${owner}` };
    const type = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "special file";
    const attributes = `${type}, mode ${(stats.mode & 0o7777).toString(8)}, ${owner}`;
    if (!stats.isFile() || path.startsWith("/var/log/")) return { attributes };
    const bytes = readFileSync(file);
    const text = bytes.length > MAX_SHOWN_SIZE || bytes.includes(0) ? undefined : bytes.toString();
    return { attributes, hash: createHash("sha256").update(bytes).digest("hex"), text };
  } catch (cause) {
    if (["ENOENT", "ENOTDIR"].includes((cause as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw cause;
  }
}
