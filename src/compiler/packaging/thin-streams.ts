import { sourceIdOf } from "../../model/resolved.ts";
import { emitDataStream } from "../emit/data-stream.ts";
import type { Output } from "../emit/output-file.ts";
import { renderBenchmark } from "../render/benchmark.ts";
import type { CompiledProduct } from "./compiled-product.ts";

/**
 * For each rule of the product, selected or not, the stream that `build --rule` gives. All are cut from one rendering.
 * The bytes of each are made when it is written, so only one is in memory at a time.
 */
export async function thinStreams({ resolution, rendering, sce, time }: CompiledProduct): Promise<Output[]> {
  const { allRules, renderers } = rendering;
  // One by one, the rules would each wait for their template's hook.
  await Promise.all(allRules.flatMap(({ id }) => renderers.get(id)?.() ?? []));
  const outputs: Output[] = [];
  for (const rule of new Set(allRules.map(sourceIdOf))) {
    const benchmark = await renderBenchmark(resolution, { sce, rule, rendering });
    outputs.push({
      kind: "thin-streams",
      path: `thin_ds/ssg-${benchmark.product.id}-ds_${rule}.xml`,
      chunks: emitDataStream(benchmark, time).chunks,
    });
  }
  return outputs;
}
