import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { defaultKindsOf, type OutputKind } from "../../model/output-kinds.ts";
import type { TreeOptions } from "../../tree/tree.ts";
import type { ProductListing } from "../packaging/listing.ts";
import type { Installation } from "../packaging/man-page.ts";
import type { BuiltProduct } from "./result.ts";

export interface BuildOptions {
  readonly root: string;
  readonly out: string;
  readonly products: readonly string[] | "all";
  /** A target in content.yml, whose parameters are added. Its product is built, so `products` may be empty. */
  readonly target?: string;
  /** The time written into the output. By default it is the time of the last build that had work to do. */
  readonly time?: Date;
  /** By default, those of `content build`. */
  readonly kinds?: readonly OutputKind[];
  /** Build a thin data stream of this one rule, and nothing else. */
  readonly rule?: string;
  /** Whether warnings fail the build. */
  readonly strict?: boolean;
  readonly sce?: boolean;
  readonly python?: boolean;
  /** Also build what has `documentation_complete: false`. */
  readonly drafts?: boolean;
  /** Replaces the `id_namespace` of content.yml. */
  readonly idNamespace?: string;
  /** What the manual page is called after, and where it says that the files are. */
  readonly installation?: Installation;
  /** Write the baselines of the stable profiles into the tree, and do not enforce the old ones. */
  readonly recordBaseline?: boolean;
  /** With `false`, the cache is neither read nor written. */
  readonly cache?: boolean;
  /** With `cache: false`: the output folder of another build, whose cached work is used but not added to. */
  readonly borrowCacheOf?: string;
  /** How many products are built at once. By default, one for each core. */
  readonly jobs?: number;
}

/** What became of one product. With errors nothing is built, and the previous output is untouched. */
export interface ProductOutcome {
  readonly built?: BuiltProduct;
  readonly listing?: ProductListing;
  readonly diagnostics: readonly Diagnostic[];
}

/** A build's options, with the version of the tool that is asked to do it. */
export interface BuildRequest extends BuildOptions {
  readonly tool: string;
}

/** A worker thread takes longer to start than a few small products take to build. */
export const MIN_PRODUCTS_FOR_THREADS = 3;

export function kindsOf({ kinds, rule }: BuildOptions): readonly OutputKind[] {
  if (rule !== undefined) return ["datastream"];
  if (kinds?.includes("collection") && !kinds.includes("roles")) return [...kinds, "roles"];
  return kinds ?? defaultKindsOf("build");
}

export function cacheDirOf({ out }: Pick<BuildOptions, "out">, product: string): string {
  return `${out}/.cache/${product}`;
}

/** The options that change what the tree's files say. */
export function treeOptionsOf({ python = true, drafts = false, idNamespace }: BuildOptions): TreeOptions {
  return { python, drafts, idNamespace };
}

/** Everything besides the tree's files on which a product's output depends. */
export function keyOfRequest(request: BuildRequest): string {
  const { tool, time, rule, target, strict = false, sce = true, recordBaseline = false } = request;
  return JSON.stringify([
    tool,
    time,
    kindsOf(request),
    rule,
    target,
    strict,
    sce,
    treeOptionsOf(request),
    recordBaseline,
  ]);
}
