import { bytesOf } from "../base/files/chunks.ts";
import { emitDataStream } from "../compiler/emit/data-stream.ts";
import type { OutputFile } from "../compiler/emit/output-file.ts";
import { emitPlaybooks } from "../compiler/emit/playbook.ts";
import { fixesOf } from "../compiler/emit/profile-fixes.ts";
import type { Benchmark, BuiltRule } from "../model/benchmark.ts";
import type { Variable } from "../model/content.ts";
import type { Members } from "../model/resolved.ts";
import type { Remediation } from "./scenario.ts";

export type CheckEngine = "oval" | "sce";

/** The engines that can check a rule, the preferred one first. */
export function enginesOf({ ovalExports, script }: BuiltRule): CheckEngine[] {
  return [...(ovalExports ? ["oval" as const] : []), ...(script ? ["sce" as const] : [])];
}

/** The benchmark with a scenario's values as the variables' defaults, and with only the check of the given engine. */
export function withScenarioSettings(
  benchmark: Benchmark,
  values: ReadonlyMap<string, string>,
  engine: CheckEngine,
): Benchmark {
  const withEngine = (rule: BuiltRule): BuiltRule =>
    rule.script?.operator ? rule : { ...rule, [engine === "oval" ? "script" : "ovalExports"]: undefined };
  const visit = <M extends Members<BuiltRule>>(members: M): M => ({
    ...members,
    variables: members.variables.map((variable): Variable => {
      const value = values.get(variable.id);
      return value === undefined ? variable : { ...variable, options: [{ selector: "default", value }] };
    }),
    rules: members.rules.map(withEngine),
    groups: members.groups.map(visit),
  });
  return visit(benchmark);
}

export function streamText(benchmark: Benchmark): string {
  return textOf(emitDataStream(benchmark, new Date(0)));
}

/** The script that the scanner would run, or the playbook that a build would write. */
export function fixText(benchmark: Benchmark, language: Remediation): string | undefined {
  const text = benchmark.profiles.flatMap((profile) => fixesOf(benchmark, profile, language))[0]?.text;
  return text === undefined || language === "bash" ? text : emitPlaybooks(benchmark).map(textOf).join("");
}

function textOf({ chunks }: OutputFile): string {
  return bytesOf(chunks).toString();
}
