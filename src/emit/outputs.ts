import type { Benchmark } from "../model/benchmark.ts";
import { emitBashScript } from "./bash-script.ts";
import { emitDataStream } from "./data-stream.ts";
import { emitGuides } from "./guide/guides.ts";
import type { OutputFile } from "./output-file.ts";

export interface OutputOptions {
  /** The time written into the output. */
  readonly time: Date;
  readonly only?: "datastream";
  /** The one rule that the benchmark was rendered for. Such a build writes only the data stream. */
  readonly rule?: string;
}

/** Every file that a build writes for one product, the data stream first. */
export function outputsOf(benchmark: Benchmark, { time, only, rule }: OutputOptions): OutputFile[] {
  const { stream, components } = emitDataStream(benchmark, time.toISOString().slice(0, 19));
  if (only === "datastream" || rule !== undefined) return [stream];
  const scripted = benchmark.product.fixLanguages.includes("bash") ? benchmark.profiles : [];
  const files = [stream, ...components];
  files.push(...scripted.map((profile) => emitBashScript(benchmark, profile)));
  files.push(...emitGuides(benchmark));
  return files;
}
