import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Flags {
  readonly formerly: boolean;
  readonly dryRun?: boolean;
}

export function addRuleRenameCommand(parent: Command): void {
  const command = parent
    .command("rename")
    .description("give a rule another id everywhere; tailorings can still use the old one")
    .argument("<old>", "the id of the rule")
    .argument("<new>", "its new id")
    .option("--no-formerly", "forget the old id, as upstream's build requires")
    .option(...DRY_RUN)
    .action((from: string, to: string, flags: Flags) =>
      invoke(command, (invocation) =>
        editTree(invocation, flags, async (tree) => {
          const { planRename } = await import("../../authoring/refactor/rename/rename.ts");
          return planRename(tree, { from, to, formerly: flags.formerly });
        }),
      ),
    );
  withExamples(command, "content rule rename sshd_enable_pam sshd_use_pam --dry-run");
}
