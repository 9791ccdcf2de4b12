import { relative } from "node:path";
import { ContentError, type Diagnostic, error, startOf } from "../base/diagnostics/diagnostic.ts";
import { isWithin, realPathOf } from "../base/files/real-path.ts";
import type { Layout } from "./layout.ts";

/** Says which files a command may change: those that really lie in the top layer, whatever links lead to them. */
export class Boundary {
  readonly #top: string;
  readonly #lower: readonly string[];

  /** The roots of the layers are relative to `root`, which need not exist yet. */
  constructor(root: string, layers: readonly Pick<Layout, "root">[]) {
    this.#top = realPathOf(root);
    this.#lower = layers
      .map((layer) => realPathOf(`${this.#top}/${layer.root}`))
      .filter((folder) => folder !== this.#top);
  }

  /** Why a path may not be changed, if so. `real` is the absolute path that the change would reach. */
  objectionTo(path: string, real = realPathOf(`${this.#top}/${path}`)): Diagnostic | undefined {
    // Either layer may lie inside the other. A file belongs to the innermost.
    const [holder] = [this.#top, ...this.#lower]
      .filter((folder) => isWithin(real, folder))
      .sort((a, b) => b.length - a.length);
    if (holder === this.#top) return undefined;
    const way = relative(this.#top, real);
    const link = way === path ? [] : [`a link leads from here to ${way}`];
    return holder === undefined
      ? error("refused", "this file lies outside the tree", startOf(path), [
          ...link,
          "put a copy in place of the link, and try again",
        ])
      : error("refused", "this file belongs to a tree that this one extends", startOf(path), [
          ...link,
          "override it in this tree, or run the command in that one",
        ]);
  }

  /** Throws the objection, if there is one. */
  check(path: string, real?: string): void {
    const objection = this.objectionTo(path, real);
    if (objection) throw new ContentError(objection);
  }
}
