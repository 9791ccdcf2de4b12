import { statSync } from "node:fs";
import { readSealed, writeSealed } from "./sealed.ts";
import type { Observation } from "./tracked-files.ts";

/** A file as a build wrote it. Moving it into place keeps these. */
export type Written = readonly [path: string, modified: number, inode: number, size: number];

/** What the last successful build of a product was asked, read, wrote and reported. */
export interface Manifest<Outcome> {
  readonly request: string;
  readonly inputs: readonly Observation[];
  readonly outputs: readonly Written[];
  /** The outputs of this and earlier builds that are still there, for a full build to clear away. */
  readonly owned: readonly string[];
  readonly outcome: Outcome;
}

/** Any version of the tool must learn from it which outputs it may remove, so only its format is in the salt. */
const FORMAT = "manifest 1";

export function readManifest<Outcome>(dir: string): Manifest<Outcome> | undefined {
  const body = readSealed(`${dir}/manifest`, FORMAT);
  return body && (JSON.parse(body.toString()) as Manifest<Outcome>);
}

export function writeManifest<Outcome>(dir: string, manifest: Manifest<Outcome>): void {
  writeSealed(`${dir}/manifest`, FORMAT, Buffer.from(JSON.stringify(manifest)));
}

export function stampOutput(file: string, path: string): Written {
  const { mtimeMs = 0, ino = 0, size = 0 } = statSync(file, { throwIfNoEntry: false }) ?? {};
  return [path, mtimeMs, ino, size];
}

export function areUntouched(out: string, outputs: readonly Written[]): boolean {
  return outputs.every((written) =>
    stampOutput(`${out}/${written[0]}`, written[0]).every((part, at) => part === written[at]),
  );
}
