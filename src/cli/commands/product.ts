import type { Command } from "commander";
import { inTree, invoke, withExamples } from "../invocation.ts";
import { LISTED_BY_JSON } from "../terminal.ts";

export function addProductCommands(program: Command): void {
  const product = program.command("product").description("see a product as its layers make it");
  withExamples(product, "content product show rhel9");
  const command = product
    .command("show")
    .description("show a product's properties and parameters, or where one of them comes from")
    .argument("<product>", "the id of a product")
    .option("-t, --target <id>", "add the parameters of a target in content.yml")
    .option(
      "--explain <key>",
      "list the files and lines that set a property, or a parameter such as ssh:port",
    )
    .action((id: string, flags: { readonly target?: string; readonly explain?: string }) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ showProduct }, { formatProduct }] = await Promise.all([
          import("../../authoring/inspect/product.ts"),
          import("../../authoring/inspect/product-text.ts"),
        ]);
        const { report, diagnostics } = await inTree(invocation, (tree) => showProduct(tree, id, flags));
        terminal.diagnostics(diagnostics, LISTED_BY_JSON);
        terminal.result({ ok: true, ...report, diagnostics }, () => formatProduct(report, terminal.paint));
        return true;
      }),
    );
  withExamples(
    command,
    "content product show rhel9",
    "content product show rhel9 --target edge --explain ssh:port",
  );
}
