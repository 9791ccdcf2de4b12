import { type Command, Option } from "commander";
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
    .option("--names <old,new>", "the names of the two sides (default: like before_8_7,since_8_7)")
    .option("--merged", "keep one rule and one CCE, and choose the variant at scan time")
    .addOption(
      new Option("--copy", "write two standalone rules in upstream's format, not variants").conflicts(
        "merged",
      ),
    )
    .option("--kind <kind>", "the kind of change, for the changelog (default: behavior-changed)")
    .option("--summary <text>", "what changed, for the changelog")
    .option(...DRY_RUN)
    .action((rule: string | undefined, flags: Flags) =>
      invoke(command, (invocation) => runSplit(invocation, rule, flags)),
    );
  withExamples(
    command,
    "content rule split",
    "content rule split sshd_enable_pam --at 'package[openssh-server]>=10.0' --dry-run",
  );
}

async function runSplit(invocation: Invocation, rule: string | undefined, flags: Flags): Promise<boolean> {
  const { at, kind } = flags;
  if (Object.keys(flags).length === 0) return showOverview(invocation, rule);
  if (rule === undefined) throw new UsageError("name the rule to split");
  if (at === undefined) throw new UsageError("say where to split the rule with --at");
  if (kind !== undefined && !CHANGE_KINDS.some((known) => known === kind))
    throw new UsageError(`--kind cannot be "${kind}"`, [`it can be: ${CHANGE_KINDS.join(", ")}`]);

  return editTree(invocation, flags, async (tree) => {
    if (flags.copy) {
      const { planCopySplit } = await import("../../authoring/refactor/copy/copy.ts");
      return planCopySplit(tree, { ...flags, rule, at });
    }
    const { planSplit } = await import("../../authoring/refactor/split/split.ts");
    return planSplit(tree, { ...flags, rule, at });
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
