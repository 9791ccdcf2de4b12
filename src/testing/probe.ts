// A probe is a script that asks the configured software itself whether a protection is on. It judges the check.
import { shellWord } from "../base/shell.ts";
import type { Benchmark } from "../model/benchmark.ts";
import { valueUnder, variablesIn } from "../model/resolved.ts";
import { type CommandResult, lastPrintedLine } from "./sandbox.ts";
import { PROBE_FILE, SKIP_STATUS } from "./scenario.ts";

export interface ProbeAnswer {
  /** `refused` means that the software refuses its configuration, or does not start. */
  readonly state: "on" | "off" | "unknown" | "refused";
  readonly lastLine?: string;
}

/** Runs the probe with the rule's variables in its environment, as the scan has them. */
export function probeCommand(benchmark: Benchmark): string {
  const values = variablesIn(benchmark).map((variable) =>
    shellWord(`${variable.id}=${valueUnder({ variables: new Map() }, variable)}`),
  );
  return ["env", ...values, "bash", `./${PROBE_FILE}`].join(" ");
}

const STATES: Readonly<Record<number, ProbeAnswer["state"]>> = {
  0: "on",
  1: "off",
  [SKIP_STATUS]: "unknown",
};

export function answerOf(result: CommandResult): ProbeAnswer {
  return { state: STATES[result.status ?? -1] ?? "refused", lastLine: lastPrintedLine(result) };
}

/** Why the probe's answer fails a scenario, if it does. `excuses` are the words of the `# probe` header. */
export function objectionTo(
  verdict: string,
  { state, lastLine }: ProbeAnswer,
  excuses: readonly string[],
): string | undefined {
  const detail = lastLine === undefined ? "" : `: ${lastLine}`;
  if (state === "refused" && !excuses.includes("broken"))
    return `the software refuses its configuration${detail}`;
  const disagrees =
    (verdict === "pass" && state === "off") ||
    (verdict === "fail" && state === "on" && !excuses.includes("stricter"));
  return disagrees
    ? `the scan gives "${verdict}", but the probe finds the protection ${state}${detail}`
    : undefined;
}
