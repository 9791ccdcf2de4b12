import { Option, type Command } from "commander";
import { availableParallelism, constants } from "node:os";
import { ContentError, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { count, type Paint } from "../../base/diagnostics/format.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import { append } from "../../base/multimap.ts";
import type { TestOptions } from "../../testing/run.ts";
import {
  labelOf,
  ruleLabelOf,
  type Remediation,
  type ScenarioResult,
  type TestReport,
} from "../../testing/scenario.ts";
import { invoke, positiveInteger, withExamples, type Invocation } from "../invocation.ts";
import { runReview } from "./review.ts";

interface Flags {
  readonly product?: string;
  readonly changed?: string | true;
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
    .option("-p, --product <id>", "the product to test; required without --changed")
    .option("--changed [base]", 'test the rules and products that "content review BASE" names')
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
    "content test --changed origin/main",
    "content test sshd_enable_pam --product debian12 --scenario '*.fail.sh' --keep",
  );
}

async function runTest(invocation: Invocation, rules: string[], flags: Flags): Promise<boolean> {
  const { terminal, workspace, python } = invocation;
  const { product, changed } = flags;
  const { runScenarios, runForProducts } = await import("../../testing/run.ts");
  const settings = (signal: AbortSignal): Omit<TestOptions, "product" | "rules"> => ({
    ...flags,
    signal,
    python,
    root: workspace().root,
    scenarios: flags.scenario,
    jobs: flags.jobs ?? availableParallelism(),
    notice: (text) => terminal.notice(text),
    onWarnings: (warnings) => terminal.diagnostics(warnings),
    onResult: (result, done, total) =>
      terminal.notice(
        `[${done}/${total}] ${result.status.padEnd(7)} ${ruleLabelOf(result)} ${labelOf(result)}` +
          (result.status === "skipped" ? `: ${result.reason}` : "") +
          (result.unprobed === undefined ? "" : ` (not probed: ${result.unprobed})`),
      ),
  });
  let report: TestReport;
  if (changed !== undefined) {
    const chosen = await changedRules(invocation, changed === true ? undefined : changed, rules, product);
    report = await interruptibly((signal) => runForProducts(settings(signal), chosen));
  } else if (product === undefined) throw new UsageError("name the product to test with --product");
  else report = await interruptibly((signal) => runScenarios({ ...settings(signal), product, rules }));
  terminal.result(report, () => summary(report, terminal.paint));
  if (flags.junit) writeNamedFile(flags.junit, (await import("../../testing/junit.ts")).junitOf(report));
  return report.failed === 0;
}

/** By product, the rules whose check, fixes or scenarios differ from the base. `globs` leave out others. */
async function changedRules(
  invocation: Invocation,
  base: string | undefined,
  globs: readonly string[],
  product: string | undefined,
): Promise<Map<string, string[]>> {
  if (base?.includes(".."))
    throw new UsageError("--changed takes a base alone, as the scenarios are those of the working tree");
  const { matches } = await import("../../testing/select.ts");
  const review = await runReview(invocation, base, {
    product: product === undefined ? undefined : [product],
  });
  // What has changed in such a product is unknown, so a run without it would pass wrongly.
  const errors = review.products.flatMap(({ id, failure }) =>
    (failure?.diagnostics ?? []).map((found) => ({
      ...found,
      notes: [...found.notes, `in the ${failure?.side}`],
      products: [id],
    })),
  );
  if (errors.length > 0) throw new ContentError(...errors);
  const chosen = new Map<string, string[]>();
  for (const { rule, products } of review.tests)
    if (globs.length === 0 || globs.some((glob) => matches(glob, rule)))
      for (const id of products) append(chosen, id, rule);
  if (chosen.size === 0) invocation.terminal.notice("No check, fix or scenario has changed.");
  return new Map([...chosen].sort(([a], [b]) => (a < b ? -1 : 1)));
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

function summary(report: TestReport, paint: Paint): string[] {
  const { passed, failed, skipped, scenarios, untested, warnings } = report;
  const failure = (result: ScenarioResult): string[] => [
    `${paint("red", "failed")} ${paint("bold", ruleLabelOf(result))} ${labelOf(result)}: ${result.reason}`,
    `  ${result.file}`,
    ...(result.presumed ? [`  with packages that it does not name: ${result.presumed.join(", ")}`] : []),
    ...(result.output?.trimEnd().split("\n") ?? [])
      .slice(-SHOWN_LINES)
      .map((line) => paint("dim", `  | ${line}`)),
    ...(result.evidence?.split("\n") ?? []).map((line) => `  ${line}`),
    "",
  ];
  const unprobed = scenarios.filter(({ probed }) => probed === false).length;
  const remarks = [
    unprobed > 0 && `${unprobed} not probed`,
    untested.length > 0 && `no scenarios for ${count(untested.length, "rule")}`,
    warnings.length > 0 && count(warnings.length, "warning"),
  ].filter(Boolean);
  return [
    ...scenarios.filter(({ status }) => status === "failed").flatMap(failure),
    ...scenarios
      .filter(({ kept }) => kept)
      .map((result) => `kept ${ruleLabelOf(result)} ${labelOf(result)}: ${result.kept}`),
    [`${passed} passed, ${failed} failed, ${skipped} skipped`, ...remarks].join("; "),
  ];
}
