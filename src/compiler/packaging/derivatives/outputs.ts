import type { Benchmark } from "../../../model/benchmark.ts";
import { streamFile } from "../../../model/ids.ts";
import type { OutputKind } from "../../../model/output-kinds.ts";
import type { Output } from "../../emit/output-file.ts";
import { outputsOf, type OutputOptions } from "../../emit/outputs.ts";
import type { CompiledProduct } from "../compiled-product.ts";
import { derivedBenchmark } from "./benchmark.ts";
import { derivativesOf } from "./declarations.ts";

/** A derivative has its own files of these kinds, if they are chosen. */
const KINDS_OF_PROFILES: readonly OutputKind[] = ["bash", "playbooks", "guides"];

export async function derivativeOutputs(compiled: CompiledProduct): Promise<Output[]> {
  const { time } = compiled;
  const kinds = compiled.kinds.filter((kind) => KINDS_OF_PROFILES.includes(kind));
  const outputs: Output[] = [];
  for (const derivative of await derivativesOf(compiled.resolution)) {
    const { id } = derivative;
    const benchmark = await derivedBenchmark(compiled, derivative);
    outputs.push(
      ...scapFiles(benchmark, id, compiled),
      ...outputsOf({ ...benchmark, product: { ...benchmark.product, id } }, { time, kinds }),
    );
  }
  return outputs;
}

/** The stream, and the XCCDF as a file. That one refers to the product's other components, so they are not repeated. */
function scapFiles(benchmark: Benchmark, id: string, { time, kinds }: OutputOptions): Output[] {
  const files = outputsOf(benchmark, { time, kinds: ["datastream", "components"] });
  const parts = kinds.includes("components") ? (["ds", "xccdf"] as const) : (["ds"] as const);
  return parts.flatMap((part) =>
    files
      .filter(({ path }) => path === streamFile(benchmark.product.id, part))
      .map((file) => ({ ...file, path: streamFile(id, part) })),
  );
}
