import type { Command } from "commander";
import { withChangeIndex } from "../change-index.ts";
import { DB_OPTION } from "../index-options.ts";
import { inTree, invoke, withExamples } from "../invocation.ts";

interface Options {
  readonly from: string;
  readonly to: string;
  readonly product: string;
  readonly package?: readonly string[];
  readonly db?: string;
}

export function addChangesImpactCommand(parent: Command): void {
  const command = parent
    .command("impact")
    .description("show what an upgrade or a downgrade of a component does to a product's rules and controls")
    .argument("<component>", "its name, or one of its packages or rules")
    .requiredOption("--from <version>", "the version that is installed")
    .requiredOption("--to <version>", "the version that replaces it")
    .requiredOption("-p, --product <id>", "the product")
    .option("--package <name...>", "the packages whose version changes (default: all of the component's)")
    .option(...DB_OPTION)
    .action((name: string, options: Options) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ loadComponents, pickComponent }, { assessImpact }, { formatImpact }] = await Promise.all([
          import("../../authoring/components/find.ts"),
          import("../../history/impact/impact.ts"),
          import("../../history/impact/text.ts"),
        ]);
        const impact = await inTree(invocation, async (tree) => {
          const component = pickComponent(loadComponents(tree), name);
          return assessImpact(tree, component, { ...options, packages: options.package }, async () => {
            const { queryChanges } = await import("../../history/query.ts");
            return withChangeIndex(
              invocation,
              options,
              (index) => queryChanges(index, component.name).declared,
            );
          });
        });
        terminal.result({ ok: true, ...impact }, () => formatImpact(impact, terminal.paint));
        return true;
      }),
    );
  withExamples(command, "content changes impact openssh --from 8.0 --to 9.2 --product rhel9");
}
