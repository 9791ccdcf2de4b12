import type { Command } from "commander";
import { withChangeIndex } from "../change-index.ts";
import { DB_OPTION } from "../index-options.ts";
import { inTree, invoke, withExamples } from "../invocation.ts";

export function addChangesProposeCommand(parent: Command): void {
  const command = parent
    .command("propose")
    .description("draft changelog records from a component's episodes and its rules' version tests")
    .argument("<component>", "its name, or one of its packages or rules")
    .option(...DB_OPTION)
    .action((name: string, flags: { readonly db?: string }) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ loadComponents, pickComponent }, { proposeRecords }, { formatProposal }] = await Promise.all(
          [
            import("../../authoring/components/find.ts"),
            import("../../history/propose/propose.ts"),
            import("../../history/propose/text.ts"),
          ],
        );
        const proposal = await inTree(invocation, (tree) => {
          const component = pickComponent(loadComponents(tree), name);
          return withChangeIndex(invocation, flags, (index) => proposeRecords(tree, index, component));
        });
        terminal.result({ ok: true, ...proposal }, () => formatProposal(proposal, terminal.paint));
        return true;
      }),
    );
  withExamples(command, "content changes propose openssh");
}
