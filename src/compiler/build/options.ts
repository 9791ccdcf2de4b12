import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { defaultKindsOf, type OutputKind } from "../../model/output-kinds.ts";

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
  /** Write the baselines of the stable profiles into the tree, and do not enforce the old ones. */
  readonly recordBaseline?: boolean;
  /** With `false`, the cache is neither read nor written. */
  readonly cache?: boolean;
  /** How many products are built at once. By default, one for each core. */
  readonly jobs?: number;
}

export interface BuiltProduct {
  readonly product: string;
  readonly rules: number;
  readonly profiles: number;
  /** Relative to the output folder, the data stream first. */
  readonly files: readonly string[];
  /** Whether the previous output was current, and was left as it is. */
  readonly upToDate: boolean;
}

/** What became of one product. With errors nothing is built, and the previous output is untouched. */
export interface ProductOutcome {
  readonly built?: BuiltProduct;
  readonly diagnostics: readonly Diagnostic[];
}

export interface BuildResult {
  readonly ok: boolean;
  /** Those without errors. */
  readonly products: readonly BuiltProduct[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A build's options, with the version of the tool that is asked to do it. */
export interface BuildRequest extends BuildOptions {
  readonly tool: string;
}

export function kindsOf({ kinds, rule }: BuildOptions): readonly OutputKind[] {
  return rule === undefined ? (kinds ?? defaultKindsOf("build")) : ["datastream"];
}

export function cacheDirOf({ out }: BuildOptions, product: string): string {
  return `${out}/.cache/${product}`;
}

/** Everything besides the tree's files on which the output depends. */
export function keyOfRequest(request: BuildRequest): string {
  const {
    tool,
    time,
    rule,
    target,
    strict = false,
    sce = true,
    python = true,
    recordBaseline = false,
  } = request;
  return JSON.stringify([tool, time, kindsOf(request), rule, target, strict, sce, python, recordBaseline]);
}
