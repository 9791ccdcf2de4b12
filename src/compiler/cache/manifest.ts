import { statSync, type Stats } from "node:fs";
import { readSealed, sealedReader, writeSealed } from "./sealed.ts";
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

/** A manifest with the amendments that were made to it. */
export interface StoredManifest<Outcome> extends Manifest<Outcome> {
  /** Differs for each full build, and stays through amendments. */
  readonly id: string;
  /** The paths as the full build has recorded them. */
  readonly firstPaths: readonly PathState[];
}

/** What has changed since the full build. It is small, and spares writing the manifest again. */
interface Amendments {
  readonly outputs: readonly WrittenFile[];
  readonly paths: readonly (readonly [index: number, state: PathState])[];
}

// The manifests of some versions have no `paths`.
const readFirstManifest = sealedReader(
  (body) => ({ paths: [], ...JSON.parse(body.toString()) }) as Manifest<unknown>,
);

export function readManifest<Outcome>(dir: string): StoredManifest<Outcome> | undefined {
  const first = readFirstManifest(`${dir}/manifest`, FORMAT);
  if (!first) return undefined;
  const manifest = { ...(first.value as Manifest<Outcome>), id: first.id, firstPaths: first.value.paths };
  const body = readSealed(`${dir}/amendments`, first.id);
  if (!body) return manifest;
  const amendments = JSON.parse(body.toString()) as Amendments;
  const paths = [...manifest.paths];
  for (const [index, state] of amendments.paths) paths[index] = state;
  return { ...manifest, outputs: amendments.outputs, paths };
}

/** Gives its id. */
export function writeManifest<Outcome>(dir: string, manifest: Manifest<Outcome>): string {
  return writeSealed(`${dir}/manifest`, FORMAT, Buffer.from(JSON.stringify(manifest)));
}

/** `paths` are the manifest's own, in the same order, as they are now. */
export function amendManifest(
  dir: string,
  { id, firstPaths }: StoredManifest<unknown>,
  { outputs, paths }: Pick<Manifest<unknown>, "outputs" | "paths">,
): void {
  const differing = paths.flatMap((state, index) => {
    const first = firstPaths[index];
    return state.stamp === first?.stamp && state.fingerprint === first?.fingerprint
      ? []
      : [[index, state] as const];
  });
  const amendments: Amendments = { outputs, paths: differing };
  writeSealed(`${dir}/amendments`, id, Buffer.from(JSON.stringify(amendments)));
}

/** A build that was asked the same, and whose output is intact. */
export interface LastBuild<Outcome> {
  readonly manifest: StoredManifest<Outcome>;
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
  if (paths) amendManifest(dir, manifest, { ...manifest, paths });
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
