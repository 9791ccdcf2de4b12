import type { Command } from "commander";
import type { ExtendRequest } from "../../authoring/refactor/extend/extend.ts";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

export function addRuleExtendCommand(parent: Command): void {
  const command = parent
    .command("extend")
    .description("bring a rule to another product, and list what still needs a person")
    .argument("<rule>", "the rule's id")
    .requiredOption("-p, --product <id>", "the product that is to get the rule")
    .option("--profile <id>", "select it in this profile (default: a hidden one, unless a profile has it)")
    .option(
      "--like <product>",
      "give it the checks, fixes and scenarios of this product (default: the nearest of its family)",
    )
    .option(...DRY_RUN)
    .action((rule: string, flags: Omit<ExtendRequest, "rule"> & { readonly dryRun?: boolean }) =>
      invoke(command, (invocation) =>
        editTree(invocation, flags, async (tree) =>
          (await import("../../authoring/refactor/extend/extend.ts")).planExtend(tree, { ...flags, rule }),
        ),
      ),
    );
  withExamples(
    command,
    "content rule extend sshd_set_keepalive --product debian12 --dry-run",
    "content rule extend sshd_set_keepalive --product rhel10 --like rhel9 --profile cis",
  );
}
