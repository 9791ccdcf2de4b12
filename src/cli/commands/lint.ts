import { InvalidArgumentError, Option, type Command } from "commander";
import type { LintOptions } from "../../authoring/lint/lint.ts";
import { UsageError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { foldRepeats } from "../../base/diagnostics/fold.ts";
import { count, formatDiagnostic } from "../../base/diagnostics/format.ts";
import { invoke, withExamples, type Invocation } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Flags {
  readonly product?: string[];
  readonly select?: string[];
  readonly mute?: string[];
  readonly format?: "text" | "json" | "sarif";
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly fix?: boolean;
  readonly dryRun?: boolean;
}

export function addLintCommand(program: Command): void {
  const command = program
    .command("lint")
    .description("find mistakes, and content that will be hard to change")
    .option("-p, --product <id...>", "the products to render (default: all)")
    .option("--select <id...>", "report only these checks and diagnostic codes", addIds)
    .option("--mute <id...>", "leave out these checks and diagnostic codes", addIds)
    .addOption(
      new Option("--format <format>", "how to print the findings").choices(["text", "json", "sarif"]),
    )
    .option("--baseline <file>", "leave out the findings that this file lists")
    .option("--update-baseline", "write the present findings to the baseline")
    .addOption(
      new Option("--fix", "make the rewrites that change no product's output").conflicts([
        "select",
        "mute",
        "format",
        "baseline",
        "updateBaseline",
      ]),
    )
    .option(...DRY_RUN)
    .action((flags: Flags) => invoke(command, (invocation) => runLint(invocation, flags, program.version())));
  withExamples(
    command,
    "content lint --product rhel9",
    "content lint --select no-profile,duplicate-cce",
    "content lint --baseline lint-baseline.json --update-baseline",
    "content lint --fix --dry-run",
  );
}

function addIds(list: string, earlier: readonly string[] = []): string[] {
  const ids = list.split(/[,\s]+/).filter(Boolean);
  if (ids.length === 0) throw new InvalidArgumentError("It must name a lint check or a diagnostic code.");
  return [...earlier, ...ids];
}

async function runLint(invocation: Invocation, flags: Flags, version: string | undefined): Promise<boolean> {
  if (flags.dryRun && !flags.fix) throw new UsageError("--dry-run needs --fix");
  if (flags.updateBaseline && !flags.baseline)
    throw new UsageError("--update-baseline needs --baseline FILE");
  const { terminal, workspace, python } = invocation;
  const { product: products, select, mute } = flags;
  const options: LintOptions = { root: workspace().root, products, select, mute, python };
  if (flags.fix)
    return editTree(invocation, flags, async (tree) =>
      (await import("../../authoring/lint/fix.ts")).planFixes(tree, flags.product),
    );

  const [{ lint }, baselines, { grouped, sarifOf }] = await Promise.all([
    import("../../authoring/lint/lint.ts"),
    import("../../authoring/lint/baseline.ts"),
    import("../../authoring/lint/report.ts"),
  ]);
  const read = flags.updateBaseline ? baselines.readBaselineToUpdate : baselines.readBaseline;
  let baseline = flags.baseline ? read(flags.baseline) : [];
  if (!baseline)
    throw new UsageError(`there is no baseline ${flags.baseline}`, ["add --update-baseline to make it"]);
  const result = await lint(options);
  // If the products could not be read, no check has run, and an update would empty the baseline.
  if (flags.baseline && flags.updateBaseline && result.products.length > 0) {
    baseline = baselines.updatedBaseline(result, baseline, products !== undefined);
    baselines.writeBaseline(flags.baseline, baseline);
  }
  const { fresh, gone } = baselines.compareWithBaseline(result, baseline);
  const baselined = result.findings.length - fresh.length;
  const ok = fresh.length === 0;

  const format = flags.format ?? (terminal.json ? "json" : "text");
  if (format === "text") {
    for (const found of foldRepeats(grouped(fresh, select), select))
      process.stdout.write(`${formatDiagnostic(found, terminal.paint)}\n`);
  } else {
    const findings = fresh.map((finding) => ({ ...finding, fingerprint: baselines.fingerprintOf(finding) }));
    const report =
      format === "sarif"
        ? sarifOf(fresh, options.root, version)
        : {
            ok,
            products: result.products,
            findings,
            baselined,
            gone,
            hiddenErrors: result.hiddenErrors.length,
          };
    process.stdout.write(`${JSON.stringify(report, undefined, 2)}\n`);
  }
  terminal.notice(
    `${count(fresh.length, "finding")}${flags.baseline ? `; ${baselined} in the baseline` : ""}`,
  );
  if (gone > 0)
    terminal.notice(
      `note: the baseline lists ${count(gone, "finding")} now gone; --update-baseline drops them`,
    );
  if (result.hiddenErrors.length > 0) terminal.caution(hiddenErrorsNote(result.hiddenErrors));
  return ok;
}

function hiddenErrorsNote(errors: readonly Diagnostic[]): string {
  const codes = [...new Set(errors.map(({ code }) => code))].sort().join(",");
  return `note: ${count(errors.length, "error")} left out, which may hide other findings; see --select ${codes}`;
}
