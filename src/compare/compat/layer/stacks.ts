// The two sides of the question: one layer, on the old lower tree and on the new one.
import { realpathSync } from "node:fs";
import { posix, resolve } from "node:path";
import { ContentError, type Diagnostic, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { TrackedFiles } from "../../../compiler/cache/tracked-files.ts";
import type { Product } from "../../../model/content.ts";
import { Files } from "../../../tree/files.ts";
import { findLayers, layerOf } from "../../../tree/layers.ts";
import { extendsSettingOf } from "../../../tree/layers/settings-file.ts";
import { objectionToVersion, versionOfLayers } from "../../../tree/layers/versions.ts";
import { isTree } from "../../../tree/layout.ts";
import { placeOf } from "../../../tree/read/document.ts";
import { errorAt } from "../../../tree/read/place.ts";
import { Reader } from "../../../tree/reader.ts";
import { Tree } from "../../../tree/tree.ts";
import { missingBlob } from "../releases/git-tree.ts";
import { openRelease, type Release } from "../releases/open.ts";

export interface StackRequest {
  /** The folder of the layer. */
  readonly root: string;
  /** A folder, or a git ref of the lower tree. By default it is the tree that the layer extends today. */
  readonly before?: string;
  readonly after: string;
  readonly python?: boolean;
}

/** The layer on one version of the lower tree. */
export class Stack {
  /** The lower tree by itself. */
  readonly lower: Release & { readonly kind: "tree" };
  readonly tree: Tree;
  readonly #files: TrackedFiles;
  readonly #depth: number;

  constructor({ root, python }: StackRequest, lower: Stack["lower"], depth: number) {
    this.lower = lower;
    this.#depth = depth;
    this.#files = new TrackedFiles(root);
    const substitute = { depth, folder: lower.tree.files.root };
    this.tree = new Tree(this.#files, { python, substitute, ignoresRanges: true });
  }

  /** Whether a path is the layer's. Layers between it and the tree that is compared count as part of it. */
  readonly isOwn = (path: string): boolean => {
    const { layers } = this.tree;
    const layer = layerOf(layers, path);
    return layer !== undefined && layers.slice(-this.#depth).includes(layer);
  };

  /** The errors that a build would give for the versions in this stack. */
  objectionsToVersions(): Diagnostic[] {
    const { layers, files } = this.tree;
    const lowestOwn = layers.length - this.#depth;
    return layers.flatMap(({ root }, index) => {
      const { path, range } = (index >= lowestOwn && extendsSettingOf(files, root)) || {};
      if (!path || !range) return [];
      const found = versionOfLayers(files, layers.slice(0, index));
      return objectionToVersion(range, index === lowestOwn ? this.lower.spec : path.text, found) ?? [];
    });
  }

  /** Throws if the layer's product names a folder of the lower tree by path, as both sides would then read that one. */
  requireNoPathBelow({ namedFolders }: Product): void {
    const written = findLayers(new Files(this.tree.files.root), { ignoresRanges: true });
    const lower = written.slice(0, -this.#depth);
    const fixed = namedFolders.find(
      ({ text, origin }) =>
        this.isOwn(origin.file) && lower.some((layer) => layer === layerOf(written, `${text}/`)),
    );
    if (!fixed) return;
    const place = placeOf(new Reader({ tree: this.tree }), fixed.origin);
    throw new ContentError(
      errorAt(
        place,
        "refused",
        "this path leads into the lower tree, and cannot follow it to another version",
        ['take the folder from a product of that tree, with "extends" in this file'],
      ),
    );
  }

  /** Throws if anything has read a file whose content the lower tree's repository lacks. */
  requireWholeFiles(): void {
    const { root = "." } = this.tree.layers.at(-this.#depth - 1) ?? {};
    const read = new Set<string>(this.#files.usedStates().map((state) => state.read));
    const lacking = this.lower.lacking.filter((file) => read.has(`file:${posix.join(root, file)}`));
    if (lacking.length > 0) throw new ContentError(...lacking.map(missingBlob));
  }
}

export async function withStacks<T>(
  request: StackRequest,
  use: (before: Stack, after: Stack) => Promise<T>,
): Promise<T> {
  const { root, before, after, python } = request;
  const folders = lowerFolders(root);
  // In a chain, the old side says which of the lower trees is meant.
  const named = before !== undefined && isTree(before) ? folders.indexOf(realpathSync(before)) : -1;
  const depth = Math.max(named, 0) + 1;
  const current = folders[depth - 1];
  if (current === undefined)
    throw new UsageError(`--lower is for a layer, and ${root} extends no tree`, [
      'run it in the layer, or compare two trees as a whole with "content compat OLD NEW"',
    ]);

  const opened: { close(): void }[] = [];
  const open = async (spec: string): Promise<Stack> => {
    const lower = await openRelease(spec, { root: current, python });
    opened.push(lower);
    if (lower.kind !== "tree")
      throw new UsageError(`a layer cannot be built on the data stream ${spec}; give a folder or a git ref`);
    const stack = new Stack(request, lower, depth);
    opened.unshift(stack.tree);
    return stack;
  };
  try {
    const [old, next] = [await open(before ?? current), await open(after)];
    // After a "git pull" in the lower tree, it would be compared with itself and pass.
    const nameTheOld = 'name the version that the layer was written for: "content compat OLD --lower NEW"';
    if (realpathSync(old.lower.tree.files.root) === realpathSync(next.lower.tree.files.root))
      throw new UsageError(`${after} is the old lower tree too, so there is nothing to compare`, [
        nameTheOld,
      ]);
    if (before === undefined && old.objectionsToVersions().length > 0)
      throw new UsageError(`${current} is outside the layer's range, so it cannot be the old side`, [
        nameTheOld,
      ]);
    return await use(old, next);
  } finally {
    for (const each of opened) each.close();
  }
}

/** The real folders of the trees below a layer, the nearest first. */
function lowerFolders(root: string): string[] {
  const layers = findLayers(new Files(root), { ignoresRanges: true });
  return layers
    .slice(0, -1)
    .reverse()
    .map((layer) => resolve(realpathSync(root), layer.root));
}
