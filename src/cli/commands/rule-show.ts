import type { Command } from "commander";
import { hasErrors } from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { inTree, invoke, withExamples } from "../invocation.ts";

export function addRuleShowCommand(parent: Command): void {
  const command = parent
    .command("show")
    .description("show a rule as a product gets it, who selects it, and where each value comes from")
    .argument("<rule>", "the id of a rule, or of one of its variants")
    .option("-p, --product <id>", "the product (default: one that selects the rule)")
    .action((id: string, { product }: { readonly product?: string }) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ showRule }, { formatReport }] = await Promise.all([
          import("../../authoring/inspect/show.ts"),
          import("../../authoring/inspect/text.ts"),
        ]);
        const { report, otherProducts, diagnostics } = await inTree(invocation, (tree) =>
          showRule(tree, id, product),
        );
        if (product === undefined && otherProducts.length > 0) {
          const others =
            otherProducts.length > 4
              ? count(otherProducts.length, "other product")
              : otherProducts.join(", ");
          terminal.notice(`Showing ${report.product}. Use --product for ${others}.`);
        }
        terminal.diagnostics(diagnostics);
        const ok = !hasErrors(diagnostics);
        terminal.result({ ok, ...report, otherProducts, diagnostics }, () =>
          formatReport(report, terminal.paint),
        );
        return ok;
      }),
    );
  withExamples(
    command,
    "content rule show sshd_set_keepalive",
    "content rule show sshd_set_keepalive -p rhel9 --json",
  );
}
