import { statSync, type Stats } from "node:fs";
import { readSealed, writeSealed } from "./sealed.ts";
import { TrackedFiles, type PathRead, type PathState } from "./tracked-files.ts";

/** An output file, with what shows whether anyone has changed it since. */
export interface WrittenFile {
  readonly path: string;
  /** Its modification time, inode and size. Moving the file into place keeps these. */
  readonly stamp: string;
}

/** What the last successful build of a product was asked, read, wrote and reported. */
export interface Manifest<Outcome> {
  /** Everything besides the tree's files on which the output depends. Empty if that build is not to be trusted. */
  readonly request: string;
  readonly paths: readonly PathState[];
  readonly outputs: readonly WrittenFile[];
  /** The outputs to clear away, in the manifests of versions that keep no list of their own (build/leftovers.ts). */
  readonly owned?: readonly string[];
  readonly outcome: Outcome;
}

/**
 * Every version of the tool must be able to read `owned`, so the manifest is not sealed with the tool's version.
 * That is in `request`, and nothing else of a manifest counts unless its request is the same.
 */
const FORMAT = "manifest 1";

export function readManifest<Outcome>(dir: string): Manifest<Outcome> | undefined {
  const body = readSealed(`${dir}/manifest`, FORMAT);
  // The manifests of some versions have no `paths`.
  return body && ({ paths: [], ...JSON.parse(body.toString()) } as Manifest<Outcome>);
}

export function writeManifest<Outcome>(dir: string, manifest: Manifest<Outcome>): void {
  writeSealed(`${dir}/manifest`, FORMAT, Buffer.from(JSON.stringify(manifest)));
}

/** A build that was asked the same, and whose output is intact. */
export interface LastBuild<Outcome> {
  readonly manifest: Manifest<Outcome>;
  /** The paths that hold something else now. With none, its output is current. */
  readonly changed: readonly PathRead[];
}

export function lastBuild<Outcome>(
  dir: string,
  request: string,
  files: TrackedFiles,
  out: string,
): LastBuild<Outcome> | undefined {
  const manifest = readManifest<Outcome>(dir);
  // Even if there is none, `files` has learnt what it need not read again.
  files.learn(manifest?.paths ?? []);
  if (manifest?.request !== request || !areUntouched(out, manifest.outputs)) return undefined;

  const changed = files.changedAmong(manifest.paths);
  const paths = changed.length === 0 && files.restamped(manifest.paths);
  if (paths) writeManifest(dir, { ...manifest, paths });
  return { manifest, changed };
}

export function stampOutput(file: string, path: string): WrittenFile {
  return { path, stamp: outputStampOf(statSync(file, { throwIfNoEntry: false })) };
}

export function outputStampOf(stats: Stats | undefined): string {
  return stats ? `${stats.mtimeMs} ${stats.ino} ${stats.size}` : "absent";
}

function areUntouched(out: string, outputs: readonly WrittenFile[]): boolean {
  return outputs.every(({ path, stamp }) => stampOutput(`${out}/${path}`, path).stamp === stamp);
}
