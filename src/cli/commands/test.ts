import { availableParallelism, constants } from "node:os";
import { type Command, Option } from "commander";
import { count, type Paint } from "../../base/diagnostics/format.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import { labelOf, type Remediation, type ScenarioResult, type TestReport } from "../../testing/scenario.ts";
import { type Invocation, invoke, positiveInteger, withExamples } from "../invocation.ts";

interface Flags {
  readonly product: string;
  readonly remediateUsing: Remediation;
  readonly scenario?: string[];
  readonly rootfs?: string;
  readonly jobs?: number;
  readonly timeout: number;
  readonly junit?: string;
  readonly keep?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const SHOWN_LINES = 25;

export function addTestCommand(program: Command): void {
  const command = program
    .command("test")
    .description("run rules' scenarios with the real scanner, each in a throwaway root")
    .argument("[rule...]", "ids, or globs such as 'sshd_*' (default: all)")
    .requiredOption("-p, --product <id>", "the product to test")
    .addOption(
      new Option("--remediate-using <language>", "the fixes to test")
        .choices(["bash", "ansible"])
        .default("bash"),
    )
    .option("--scenario <glob...>", "run only the scenarios with such a file name")
    .option("--rootfs <dir>", "the system to start from, which stays unchanged (default: a cached Debian)")
    .option("-j, --jobs <n>", "how many scenarios run at once (default: one for each core)", positiveInteger)
    .option("--timeout <seconds>", "the time limit of one scenario", positiveInteger, 120)
    .option("--junit <file>", "also write the results as JUnit XML")
    .option("--keep", "keep each root, with a script that opens a shell in it")
    .action((rules: string[], flags: Flags) =>
      invoke(command, (invocation) => runTest(invocation, rules, flags)),
    );
  withExamples(
    command,
    "content test 'sshd_*' --product debian12",
    "content test --product debian12 --remediate-using ansible --junit build/scenarios.xml",
    "content test sshd_enable_pam --product debian12 --scenario '*.fail.sh' --keep",
  );
}

async function runTest(
  { terminal, workspace, python }: Invocation,
  rules: string[],
  flags: Flags,
): Promise<boolean> {
  const { runScenarios } = await import("../../testing/run.ts");
  const report = await interruptibly((signal) =>
    runScenarios({
      ...flags,
      rules,
      signal,
      python,
      root: workspace().root,
      scenarios: flags.scenario,
      jobs: flags.jobs ?? availableParallelism(),
      notice: (text) => terminal.notice(text),
      onResult: (result, done, total) =>
        terminal.notice(
          `[${done}/${total}] ${result.status.padEnd(7)} ${result.rule} ${labelOf(result)}` +
            (result.status === "skipped" ? `: ${result.reason}` : ""),
        ),
    }),
  );
  terminal.result(report, () => summary(report, terminal.paint));
  if (flags.junit) writeNamedFile(flags.junit, (await import("../../testing/junit.ts")).junitOf(report));
  return report.failed === 0;
}

/** On a signal the work gets to clean up, and then the process ends as a shell expects. */
async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let status: number | undefined;
  const interrupt = (name: NodeJS.Signals): void => {
    status = 128 + constants.signals[name];
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (status !== undefined) process.exit(status);
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

function summary({ passed, failed, skipped, scenarios, untested }: TestReport, paint: Paint): string[] {
  const failure = (result: ScenarioResult): string[] => [
    `${paint("red", "failed")} ${paint("bold", result.rule)} ${labelOf(result)}: ${result.reason}`,
    `  ${result.file}`,
    ...(result.output?.trimEnd().split("\n") ?? [])
      .slice(-SHOWN_LINES)
      .map((line) => paint("dim", `  | ${line}`)),
    "",
  ];
  const without = untested.length > 0 ? `; no scenarios for ${count(untested.length, "rule")}` : "";
  return [
    ...scenarios.filter(({ status }) => status === "failed").flatMap(failure),
    ...scenarios
      .filter(({ kept }) => kept)
      .map((result) => `kept ${result.rule} ${labelOf(result)}: ${result.kept}`),
    `${passed} passed, ${failed} failed, ${skipped} skipped${without}`,
  ];
}
