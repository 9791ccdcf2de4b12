import { join, resolve } from "node:path";
import type { Command } from "commander";
import { count } from "../../base/diagnostics/format.ts";
import { withChangeIndex } from "../change-index.ts";
import { DB_OPTION } from "../index-options.ts";
import { inTree, invoke, withExamples } from "../invocation.ts";

interface Flags {
  readonly out?: string;
  readonly product?: string;
  readonly db?: string;
}

export function addChangesReportCommand(parent: Command): void {
  const command = parent
    .command("report")
    .description("write a static site with each component's timeline, rules, controls and history")
    .option("-o, --out <dir>", "where to write it (default: build/changes)")
    .option("-p, --product <id>", "only this product (default: all of a few, else the likeliest)")
    .option(...DB_OPTION)
    .action((flags: Flags) =>
      invoke(command, async (invocation) => {
        const { terminal, workspace } = invocation;
        const [{ gatherReport }, { writeReport }] = await Promise.all([
          import("../../history/report/gather.ts"),
          import("../../history/report/write.ts"),
        ]);
        const { context, reports, others } = await withChangeIndex(invocation, flags, (index) =>
          inTree(invocation, (tree) => gatherReport(tree, index, flags.product)),
        );
        const { products, complete } = context;
        if (others.length > 0)
          terminal.notice(
            `Showing the rules of ${products.join(", ")}. Use --product for ${count(others.length, "other product")}.`,
          );
        const out = resolve(flags.out ?? join(workspace().out, "changes"));
        const files = writeReport(out, context, reports);
        terminal.result({ ok: true, out, files, products, complete }, () => [
          `Wrote a report on ${count(reports.length, "component")}: ${join(out, "index.html")}`,
        ]);
        return true;
      }),
    );
  withExamples(command, "content changes report", "content changes report --product rhel9 --out public");
}
