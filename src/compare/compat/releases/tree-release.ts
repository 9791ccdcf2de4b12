import { ContentError, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { TrackedFiles } from "../../../compiler/cache/tracked-files.ts";
import { treeSummaryUnit, type TreeSummary } from "../../../compiler/load/tree-summary.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import type { Component } from "../../../model/content.ts";
import { allComponents, askIndex, successorsIn } from "../../../tree/index.ts";
import { Tree, type TreeOptions } from "../../../tree/tree.ts";
import type { ProductRelease } from "../product-release.ts";
import { surfaceOf } from "../tree-checks/surface.ts";
import { missingBlob } from "./git-tree.ts";
import { sideOfBuild } from "./tree-side.ts";

/** A folder, or the copy of a commit. */
export interface Checkout {
  readonly root: string;
  /** Files that are there in name only. */
  readonly lacking?: readonly string[];
  readonly remove?: () => void;
}

export interface TreeRelease {
  readonly kind: "tree";
  /** As the user named it. */
  readonly spec: string;
  readonly tree: Tree;
  readonly catalog: TreeSummary;
  readonly components: readonly Component[];
  /** The files that are there in name only. */
  readonly lacking: readonly string[];
  /** Builds one product in memory. */
  side(product: string): Promise<ProductRelease>;
  close(): void;
}

export async function openTree(spec: string, checkout: Checkout, options: TreeOptions): Promise<TreeRelease> {
  const files = new TrackedFiles(checkout.root);
  let opened: Tree | undefined;
  const close = (): void => {
    opened?.close();
    checkout.remove?.();
  };

  /** A file that the repository lacks matters only if it was read, and is then the cause of any other error. */
  const guarded = async <T>(work: () => Promise<T>): Promise<T> => {
    const [outcome] = await Promise.allSettled([work()]);
    const read = new Set<string>(
      checkout.lacking?.length ? files.usedStates().map((state) => state.read) : [],
    );
    const lacking = (checkout.lacking ?? []).filter((file) => read.has(`file:${file}`)).map(missingBlob);
    if (outcome.status === "fulfilled" && lacking.length === 0) return outcome.value;
    const cause: unknown = outcome.status === "rejected" && lacking.length === 0 ? outcome.reason : undefined;
    if (cause !== undefined && !(cause instanceof ContentError)) throw cause;
    const placed = (found: Diagnostic): Diagnostic => ({ ...found, notes: [...found.notes, `in ${spec}`] });
    throw new ContentError(...(cause?.diagnostics ?? lacking).map(placed));
  };

  try {
    return await guarded(async () => {
      const tree = (opened = new Tree(files, options));
      const session = new Session({ tree });
      const catalog = await session.run(treeSummaryUnit, undefined);
      const components = allComponents(session);
      if (!catalog) throw new ContentError(...session.diagnostics);
      session.throwErrors();
      const declared = askIndex(tree, successorsIn);
      const build = async (product: string): Promise<ProductRelease> => {
        const resolution = await resolveProduct(tree, product);
        const benchmark = await renderBenchmark(resolution, { sce: true });
        resolution.session.throwErrors();
        return { ...sideOfBuild(resolution, benchmark, declared), surface: surfaceOf(resolution) };
      };
      const side = (id: string): Promise<ProductRelease> => guarded(() => build(id));
      return { kind: "tree", spec, tree, catalog, components, lacking: checkout.lacking ?? [], side, close };
    });
  } catch (cause) {
    close();
    throw cause;
  }
}
