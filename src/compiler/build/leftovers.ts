/**
 * Removes outputs that builds no longer make, such as a deleted profile's script. Each product has a list of the files
 * that were written for it. The list is no cached work, so builds without the cache keep it too.
 */
import { lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, relative } from "node:path";
import { isMainThread } from "node:worker_threads";
import { isSystemError } from "../../base/files/system-error.ts";
import { defaultKindsOf, type OutputKind } from "../../model/output-kinds.ts";
import { readManifest } from "../cache/manifest.ts";
import { readSealed, writeSealed } from "../cache/sealed.ts";
import { cacheDirOf, kindsOf, type BuildOptions } from "./options.ts";

interface OwnedFile {
  readonly path: string;
  readonly kind?: OutputKind;
  /** Its modification time and size when it was written. A file that has others is the user's now. */
  readonly stamp?: string;
}

interface OwnedList {
  /** The tree that was built, relative to the output folder, which several trees may share. */
  readonly tree?: string;
  readonly files: readonly OwnedFile[];
}

/** Every version of the tool must be able to read the list, so it is not sealed with the tool's version. */
const FORMAT = "owned 1";

/** Notes the files that were just written for a product, and removes those that they supersede. */
export function replaceOutputs(options: BuildOptions, product: string, written: readonly OwnedFile[]): void {
  const paths = new Set(written.map(({ path }) => path));
  const others = readList(options, product).files.filter(({ path }) => !paths.has(path));
  writeList(options, product, [
    ...written.map(({ path, kind }) => ({ path, kind, stamp: stampOf(`${options.out}/${path}`) })),
    ...removeSuperseded(options, product, others),
  ]);
}

/** Removes the outputs of the products that were built from this tree and are not among `products`. */
export function removeOtherProducts(options: BuildOptions, products: readonly string[]): void {
  for (const product of unlessRefused(() => readdirSync(`${options.out}/.cache`)) ?? []) {
    if (products.includes(product)) continue;
    const { tree, files } = readList(options, product);
    if (tree !== relative(options.out, options.root)) continue;
    const remaining = removeSuperseded(options, product, files);
    if (remaining.length > 0) writeList(options, product, remaining);
    else rmSync(cacheDirOf(options, product), { recursive: true, force: true });
  }
}

/** A build supersedes the files of the kinds that it makes, and a full build those of any kind. Gives the others. */
function removeSuperseded(options: BuildOptions, product: string, files: readonly OwnedFile[]): OwnedFile[] {
  const kinds = options.rule === undefined ? kindsOf(options) : [];
  const isFull = defaultKindsOf("build").every((kind) => kinds.includes(kind));
  const remaining: OwnedFile[] = [];
  for (const file of files) {
    if (isFull || (file.kind && kinds.includes(file.kind))) remove(options.out, product, file);
    else remaining.push(file);
  }
  return remaining;
}

function remove(out: string, product: string, { path, stamp }: OwnedFile): void {
  if (path.split("/").includes("..")) return;
  if (stamp !== undefined && stamp !== stampOf(`${out}/${path}`)) return;
  unlessRefused(() => {
    rmSync(`${out}/${path}`, { force: true });
    // Another thread may be about to fill a folder that products share. The first folder that is not empty ends this.
    for (let dir = dirname(path); dir !== "."; dir = dirname(dir))
      if (isMainThread || dir.split("/")[0] === product) rmdirSync(`${out}/${dir}`);
  });
}

function readList(options: BuildOptions, product: string): OwnedList {
  const dir = cacheDirOf(options, product);
  const body = readSealed(`${dir}/owned`, FORMAT);
  if (body) return JSON.parse(body.toString()) as OwnedList;
  return { files: (readManifest(dir)?.owned ?? []).map((path) => ({ path })) };
}

function writeList(options: BuildOptions, product: string, files: readonly OwnedFile[]): void {
  const list: OwnedList = { tree: relative(options.out, options.root), files };
  writeSealed(`${cacheDirOf(options, product)}/owned`, FORMAT, Buffer.from(JSON.stringify(list)));
}

/** It has no inode, so that an output folder that was moved to another disk is still known. */
function stampOf(file: string): string {
  const stats = unlessRefused(() => lstatSync(file, { throwIfNoEntry: false }));
  return stats?.isFile() ? `${stats.mtimeMs} ${stats.size}` : "absent";
}

function unlessRefused<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (cause) {
    if (isSystemError(cause)) return undefined;
    throw cause;
  }
}
