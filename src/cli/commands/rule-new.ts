import { type Command, Option } from "commander";
import type { NewRule } from "../../authoring/refactor/new/new.ts";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function addRuleNewCommand(parent: Command): void {
  const command = parent
    .command("new")
    .description("add a rule, with its component, CCEs and scenario skeletons")
    .argument("<id>", "the new rule's id")
    .option("-g, --group <id>", "the group, by id or folder (default: that of the most alike rule)")
    .option(
      "-c, --component <name>",
      "the component (default: that of the template, group or most alike rule)",
    )
    .option("--title <text>", "the title (default: made from the id)")
    .option("--description <text>", "what the rule asks for")
    .option("--rationale <text>", "why it matters")
    .addOption(
      new Option("--severity <level>", "how much it matters")
        .choices(["unknown", "info", "low", "medium", "high"])
        .default("medium"),
    )
    .option("-t, --template <name>", "the template that gives its check and fixes")
    .option("--var <name=value>", "a parameter of the template; repeat a name for a list", collect)
    .option(
      "-p, --product <id...>",
      "the products that give it a CCE from their pools (default: the control's)",
    )
    .option("--profile <id>", "select it in this profile of those products")
    .option("--control <policy:id...>", "list it in these controls")
    .option("--replaces <rule...>", "take these rules out of the first control; they stay in the data stream")
    .option(...DRY_RUN)
    .action((id: string, flags: Omit<NewRule, "id"> & { readonly dryRun?: boolean }) =>
      invoke(command, (invocation) =>
        editTree(invocation, flags, async (tree) =>
          (await import("../../authoring/refactor/new/new.ts")).planNew(tree, { ...flags, id }),
        ),
      ),
    );
  withExamples(
    command,
    "content rule new sshd_disable_compression",
    "content rule new sshd_disable_compression -t sshd_option --var parameter=Compression --var value=no \\",
    "    --product rhel9 debian12 --profile baseline",
    "content rule new socket_pcscd_enabled --control stig_rhel10:RHEL-10-200611 --replaces service_pcscd_enabled",
  );
}
