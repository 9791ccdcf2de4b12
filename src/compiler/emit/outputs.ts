import type { Benchmark } from "../../model/benchmark.ts";
import type { FixLanguage } from "../../model/languages.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import { IMAGE_SCRIPT } from "../../model/upstream/images.ts";
import { emitBashScript } from "./bash-script.ts";
import { emitCoverageTable } from "./coverage-table.ts";
import { emitDataStream, emitWithComponents } from "./data-stream.ts";
import { emitGuides } from "./guide/guides.ts";
import { emitImageScript } from "./image-script.ts";
import { ofKind, type Output, type OutputFile } from "./output-file.ts";
import { emitPlaybooks } from "./playbook.ts";

export interface OutputOptions {
  /** The time written into the output. */
  readonly time: Date;
  readonly kinds: readonly OutputKind[];
}

/** The wanted files that are made from the benchmark alone, the data stream first. */
export function outputsOf(benchmark: Benchmark, { time, kinds }: OutputOptions): Output[] {
  const { profiles, product } = benchmark;
  const outputs: Output[] = [];
  const add = (kind: OutputKind, emit: () => OutputFile[], language?: FixLanguage): void => {
    if (kinds.includes(kind) && (!language || product.fixLanguages.includes(language)))
      outputs.push(...ofKind(kind, emit()));
  };
  if (kinds.includes("components")) {
    const { stream, components } = emitWithComponents(benchmark, time);
    add("datastream", () => [stream]);
    add("components", () => components);
  } else add("datastream", () => [emitDataStream(benchmark, time)]);
  add("bash", () => profiles.map((each) => emitBashScript(benchmark, each)), "bash");
  add("image-scripts", () => profiles.map((each) => emitImageScript(benchmark, each)), IMAGE_SCRIPT.language);
  add("playbooks", () => emitPlaybooks(benchmark), "ansible");
  add("guides", () => emitGuides(benchmark));
  add("coverage", () => [emitCoverageTable(benchmark)]);
  return outputs;
}
