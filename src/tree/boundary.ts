import { relative } from "node:path";
import { ContentError, error, startOf, type Diagnostic } from "../base/diagnostics/diagnostic.ts";
import { isWithin, realPathOf } from "../base/files/real-path.ts";
import type { Layout } from "./layout.ts";

/** Says which files a command may change: those that lie in the top layer once all links are followed. */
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

  /**
   * The error for a path that may not be changed; otherwise undefined. `real` is the absolute path that the change
   * would reach.
   */
  objectionTo(path: string, real = realPathOf(`${this.#top}/${path}`)): Diagnostic | undefined {
    // Either layer may lie inside the other. A file belongs to the innermost.
    const [holder] = [this.#top, ...this.#lower]
      .filter((folder) => isWithin(real, folder))
      .sort((a, b) => b.length - a.length);
    if (holder === this.#top) return undefined;
    const target = relative(this.#top, real);
    const link = target === path ? [] : [`a link leads from here to ${target}`];
    return holder === undefined
      ? error("refused", "this file lies outside the tree", startOf(path), [
          ...link,
          "put a copy in place of the link, and try again",
        ])
      : error("refused", "this file belongs to a tree that this one extends", startOf(path), [
          ...link,
          "run the command in that tree: this one can override its files, but never edits them",
        ]);
  }

  /** Throws if the path may not be changed. */
  check(path: string, real?: string): void {
    const objection = this.objectionTo(path, real);
    if (objection) throw new ContentError(objection);
  }
}
