import { ContentError, type Diagnostic, hasErrors, inReadingOrder } from "../diagnostics/diagnostic.ts";
import { outputsOf } from "../emit/outputs.ts";
import { productIds } from "../load/products.ts";
import { Reader } from "../load/reader.ts";
import { type Tree, withTree } from "../load/tree.ts";
import { rulesIn } from "../model/resolved.ts";
import { renderBenchmark } from "../render/benchmark.ts";
import { resolveProduct } from "../resolve/product.ts";
import { publish } from "./publish.ts";

export interface BuildOptions {
  readonly root: string;
  readonly out: string;
  readonly products: readonly string[] | "all";
  /** The time written into the output. */
  readonly time: Date;
  readonly only?: "datastream";
  /** Build a thin data stream of this one rule, and nothing else. */
  readonly rule?: string;
  /** Whether warnings fail the build. */
  readonly strict?: boolean;
  readonly sce?: boolean;
  readonly python?: boolean;
}

export interface BuiltProduct {
  readonly product: string;
  readonly rules: number;
  readonly profiles: number;
  /** Relative to the output folder, the data stream first. */
  readonly files: readonly string[];
}

export interface BuildResult {
  readonly ok: boolean;
  /** A product with errors is not here, and its previous output is untouched. */
  readonly products: readonly BuiltProduct[];
  readonly diagnostics: readonly Diagnostic[];
}

export function build(options: BuildOptions): Promise<BuildResult> {
  return withTree(options.root, options, async (tree) => {
    const ids = options.products === "all" ? productIds(new Reader({ tree })) : options.products;
    const products: BuiltProduct[] = [];
    const diagnostics: Diagnostic[] = [];
    for (const id of new Set(ids)) {
      const outcome = await buildProduct(tree, id, options);
      if (outcome.built) products.push(outcome.built);
      diagnostics.push(...outcome.diagnostics);
    }
    return { ok: !hasErrors(diagnostics), products, diagnostics: inReadingOrder(diagnostics) };
  });
}

async function buildProduct(
  tree: Tree,
  id: string,
  options: BuildOptions,
): Promise<{ built?: BuiltProduct; diagnostics: readonly Diagnostic[] }> {
  try {
    const resolution = await resolveProduct(tree, id);
    const benchmark = await renderBenchmark(resolution, {
      sce: options.sce ?? true,
      everyRule: options.strict,
      rule: options.rule,
    });
    const diagnostics = resolution.session.diagnostics.map((found): Diagnostic =>
      options.strict ? { ...found, severity: "error" } : found,
    );
    if (hasErrors(diagnostics)) return { diagnostics };

    const files = outputsOf(benchmark, options);
    publish(options.out, files);
    const counts = { rules: rulesIn(benchmark).length, profiles: benchmark.profiles.length };
    return { built: { product: id, ...counts, files: files.map(({ path }) => path) }, diagnostics };
  } catch (cause) {
    if (cause instanceof ContentError) return { diagnostics: cause.diagnostics };
    throw cause;
  }
}
