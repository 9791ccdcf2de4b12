// The history of a tree that has layers. Each layer has an index of its own, made from whichever repository holds it,
// and merge.ts shows them to a query as one. All the files lie beside that of the top layer, so nothing is written
// into a lower layer.
import { existsSync, realpathSync } from "node:fs";
import { join, parse, relative, resolve, sep } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { Files } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";
import { type IndexOptions, type LayerIndex, openIndex } from "../update.ts";
import { describeLayer } from "./name.ts";

export interface OpenLayer extends LayerIndex {
  /** The way from the top layer to this one's folder: "." for the top layer itself. */
  readonly name: string;
  readonly folder: string;
}

/** The index of each layer, up to date with its HEAD, the lowest first. The caller closes them. */
export async function openLayers(options: IndexOptions): Promise<OpenLayer[]> {
  const names = findLayers(new Files(options.root)).map(({ root }) => root);
  if (names.length === 1) return [{ ...(await openIndex(options)), name: ".", folder: options.root }];

  const top = realpathSync(options.root);
  const folders = names.map((name) => resolve(top, name));
  const layers: OpenLayer[] = [];
  for (const [position, name] of names.entries()) {
    const folder = resolve(top, name);
    const depth = names.length - 1 - position;
    const naming = (message: string): string => `For ${describeLayer(name)}: ${message}`;
    try {
      const index = await openIndex({
        ...options,
        root: folder,
        file: fileAtDepth(options.file, depth),
        bundled: depth === 0 && options.bundled,
        ignored: layersInside(folder, folders),
      });
      layers.push({ ...index, name, folder, notices: index.notices.map(naming) });
    } catch (cause) {
      for (const { db } of layers) db.close();
      throw cause instanceof UsageError ? new UsageError(naming(cause.message), cause.notes) : cause;
    }
  }
  return layers;
}

/** Beside changes.sqlite, the layer that the tree extends has changes.layer-1.sqlite, and so on down. */
function fileAtDepth(file: string, depth: number): string {
  if (depth === 0) return file;
  const { dir, name, ext } = parse(file);
  return join(dir, `${name}.layer-${depth}${ext}`);
}

/** The folders of the layers that lie inside this one and in its repository. Their files are not this layer's. */
function layersInside(folder: string, allFolders: readonly string[]): string[] {
  return allFolders
    .filter((other) => other.startsWith(folder + sep) && !existsSync(join(other, ".git")))
    .map((other) => `${relative(folder, other)}/`);
}
