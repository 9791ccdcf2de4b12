import { statSync } from "node:fs";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { isTree } from "../../../tree/layout.ts";
import type { Stream } from "../../stream/model.ts";
import { readStream } from "../../stream/read.ts";
import type { ProductRelease } from "../product-release.ts";
import type { TreeRelease } from "./tree-release.ts";
import { unknownSideError } from "./unknown-side.ts";

export interface OpenOptions {
  /** The tree whose history a git ref is looked up in. */
  readonly root?: string;
  readonly python?: boolean;
}

export interface StreamRelease {
  readonly kind: "stream";
  readonly spec: string;
  readonly stream: Stream;
  side(): Promise<ProductRelease>;
  close(): void;
}

/** Where a tree comes from: a folder as it is, or as it was at a ref. */
export interface TreeSource {
  readonly root: string;
  readonly ref?: string;
}

/** One argument of `compat`, with all its products. Close it when done. */
export type Release = StreamRelease | (TreeRelease & { readonly source?: TreeSource });

/** A data stream file, a tree's folder or a git ref, in this order. The compiler is loaded only for a tree. */
export async function openRelease(spec: string, { root, python }: OpenOptions = {}): Promise<Release> {
  const kind = kindOfPath(spec);
  if (kind === "file") {
    const stream = readStream(spec);
    return { kind: "stream", spec, stream, side: () => Promise.resolve({ stream }), close: () => undefined };
  }
  const [{ openTree }, { treeAtRef }] = await Promise.all([
    import("./tree-release.ts"),
    import("./git-tree.ts"),
  ]);
  if (kind === "folder" && isTree(spec))
    return { ...(await openTree(spec, { root: spec }, { python })), source: { root: spec } };
  if (root !== undefined) {
    const checkout = await treeAtRef(root, spec);
    if (checkout) return { ...(await openTree(spec, checkout, { python })), source: { root, ref: spec } };
  }
  if (kind === "folder") throw new UsageError(`the folder ${spec} is not a content tree`);
  throw await unknownSideError(spec, root);
}

function kindOfPath(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch (cause) {
    // Treated as a file, so that reading it reports the denied permission.
    return (cause as NodeJS.ErrnoException).code === "EACCES" ? "file" : undefined;
  }
}
