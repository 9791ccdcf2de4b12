import { type Command, Option } from "commander";
import type { EpochQuestion } from "../../authoring/refactor/split/epochs.ts";
import type { VariantsInProduct } from "../../authoring/refactor/split/overview.ts";
import { hasErrors, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { printable } from "../../base/diagnostics/format.ts";
import { append } from "../../base/multimap.ts";
import { formatTable } from "../../base/text/table.ts";
import { CHANGE_KINDS } from "../../model/change-kinds.ts";
import { inTree, type Invocation, invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Flags {
  readonly at?: string;
  readonly atFor?: readonly string[];
  readonly epoch?: readonly string[];
  readonly scaffold?: string | true;
  readonly record?: string;
  readonly names?: string;
  readonly merged?: boolean;
  readonly copy?: boolean;
  readonly kind?: string;
  readonly summary?: string;
  readonly dryRun?: boolean;
}

export function addRuleSplitCommand(parent: Command): void {
  const command = parent
    .command("split")
    .description("give a rule a variant on each side of a boundary; without --at, show polymorphic rules")
    .argument("[rule]", "the id of the rule")
    .option("--at <platform>", "the boundary, such as 'package[openssh-server]>=8.7'")
    .option(
      "--at-for <product=boundary>",
      "another boundary or version for a product, such as rhel8=8.0p1-13",
      collect,
    )
    .option(
      "--epoch <[where=]number>",
      "the package's epoch for dpkg, rpm or a product, such as dpkg=1",
      collect,
    )
    .option("--names <old,new>", "the names of the two sides (default: like before_8_7,since_8_7)")
    .option("--merged", "keep one rule and one CCE, and choose the variant at scan time")
    .addOption(
      new Option("--copy", "write two standalone rules in upstream's format, not variants").conflicts(
        "merged",
      ),
    )
    .addOption(
      new Option(
        "--scaffold [folders]",
        "give the new variant its own copy of oval,bash,ansible,tests (default: all)",
      ).conflicts("copy"),
    )
    .option("--kind <kind>", "the kind of change; with --summary, it makes a changelog record")
    .option("--summary <text>", "what changed, for the changelog")
    .addOption(
      new Option("--record <id>", "add the rule to this changelog record").conflicts(["kind", "summary"]),
    )
    .option(...DRY_RUN)
    .action((rule: string | undefined, flags: Flags) =>
      invoke(command, (invocation) => runSplit(invocation, rule, flags)),
    );
  withExamples(
    command,
    "content rule split",
    "content rule split sshd_enable_pam --at 'package[openssh-server]>=10.0' --dry-run",
    "content rule split sshd_enable_pam --at 'package[openssh-server]>=8.2' --at-for rhel8=8.0p1-13 --scaffold",
  );
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** An empty answer, or the end of input, says that the epoch is not known. */
async function askEpoch({ package: name, system, products, command }: EpochQuestion): Promise<string> {
  const { createInterface } = await import("node:readline");
  process.stderr.write(
    printable(
      `Which epoch does ${name} have on ${products.join(", ")}? "${command}" shows it.\n` +
        `Give a number (0 for none), or words such as "0 ${products[0]}=1", or nothing if you do not know.\n${system} epoch: `,
    ),
  );
  const lines = createInterface({ input: process.stdin, terminal: false });
  const answer = await new Promise<string>((resolve) =>
    lines.once("line", resolve).once("close", () => resolve("")),
  );
  lines.close();
  return answer;
}

async function runSplit(invocation: Invocation, rule: string | undefined, flags: Flags): Promise<boolean> {
  const { at, kind } = flags;
  if (Object.keys(flags).length === 0) return showOverview(invocation, rule);
  if (rule === undefined) throw new UsageError("name the rule to split");
  if (at === undefined) throw new UsageError("say where to split the rule with --at");
  if (kind !== undefined && !CHANGE_KINDS.some((known) => known === kind))
    throw new UsageError(`--kind cannot be "${kind}"`, [`it can be: ${CHANGE_KINDS.join(", ")}`]);

  const canAsk = process.stdin.isTTY && process.stderr.isTTY && !invocation.terminal.json;
  const options = { ...flags, rule, at, askEpoch: canAsk ? askEpoch : undefined };
  return editTree(invocation, flags, async (tree) => {
    if (flags.copy) {
      const { planCopySplit } = await import("../../authoring/refactor/copy/copy.ts");
      return planCopySplit(tree, options);
    }
    const { planSplit } = await import("../../authoring/refactor/split/split.ts");
    return planSplit(tree, options);
  });
}

async function showOverview(invocation: Invocation, name?: string): Promise<boolean> {
  const { terminal } = invocation;
  const { overviewOf } = await import("../../authoring/refactor/split/overview.ts");
  const { rules, diagnostics } = await inTree(invocation, (tree) => overviewOf(tree, name));
  const ok = !hasErrors(diagnostics);
  terminal.diagnostics(diagnostics);
  terminal.result({ ok, rules, diagnostics }, () => {
    if (rules.length === 0 && ok) return [name ? `${name} has no variants.` : "No rule has variants."];
    return rules.flatMap(({ id, file, products }, index) => [
      ...(index > 0 ? [""] : []),
      `${terminal.paint("bold", id)} (${[...new Set(products.map(({ mode }) => mode))].join(", ")})  ${printable(file)}`,
      ...productLines(products),
    ]);
  });
  return ok;
}

/** Products with the same variants share one table. */
function productLines(inProducts: readonly VariantsInProduct[]): string[] {
  const alike = new Map<string, string[]>();
  for (const { product, mode, variants, leftOut } of inProducts) {
    const rows = [
      ...variants.map(({ name, rule, platform, cce = "" }) => [
        mode === "split" ? rule : name,
        platform,
        cce,
      ]),
      ...leftOut.map((name) => [name, "left out: it cannot apply", ""]),
    ];
    const table = formatTable(rows, {
      indent: 4,
      columns: [{ maxWidth: Infinity }, { maxWidth: Infinity }],
    }).join("\n");
    append(alike, table, product);
  }
  return [...alike].flatMap(([table, products]) => [`  ${products.join(", ")}`, table]);
}
