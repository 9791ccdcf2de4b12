import type { Benchmark } from "../../model/benchmark.ts";

/**
 * Most fixes are the same in many profiles. The function that this gives formats and encodes each text of a benchmark
 * once, and the files of all profiles then hold the same bytes, not copies of them.
 */
export function sharedBytes(
  format: (text: string) => string,
): (benchmark: Benchmark, text: string) => Buffer {
  const known = new WeakMap<Benchmark, Map<string, Buffer>>();
  return (benchmark, text) => {
    let byText = known.get(benchmark);
    if (!byText) known.set(benchmark, (byText = new Map<string, Buffer>()));
    let bytes = byText.get(text);
    if (!bytes) byText.set(text, (bytes = Buffer.from(format(text))));
    return bytes;
  };
}
