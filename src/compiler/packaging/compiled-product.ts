import type { Benchmark } from "../../model/benchmark.ts";
import type { OutputOptions } from "../emit/outputs.ts";
import type { Rendering } from "../render/rendering.ts";
import type { Resolution } from "../resolve/product.ts";

/** A product without errors, and what was asked for. Further files are read through `resolution.session`. */
export interface CompiledProduct extends OutputOptions {
  readonly resolution: Resolution;
  readonly rendering: Rendering;
  readonly benchmark: Benchmark;
  /** Whether checks that are scripts are kept. */
  readonly sce: boolean;
}
