import type { Benchmark } from "../../model/benchmark.ts";
import { IMAGE_SCRIPT } from "../../model/upstream/images.ts";
import { emitBashScript } from "./bash-script.ts";
import { emitCoverageTable } from "./coverage-table.ts";
import { emitDataStream } from "./data-stream.ts";
import { emitGuides } from "./guide/guides.ts";
import { emitImageScript } from "./image-script.ts";
import type { OutputFile } from "./output-file.ts";
import { emitPlaybooks } from "./playbook.ts";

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
  const {
    profiles,
    product: { fixLanguages },
  } = benchmark;
  const files = [stream, ...components];
  if (fixLanguages.includes("bash")) files.push(...profiles.map((each) => emitBashScript(benchmark, each)));
  if (fixLanguages.includes(IMAGE_SCRIPT.language))
    files.push(...profiles.map((each) => emitImageScript(benchmark, each)));
  if (fixLanguages.includes("ansible")) files.push(...emitPlaybooks(benchmark));
  files.push(...emitGuides(benchmark));
  files.push(emitCoverageTable(benchmark));
  return files;
}
