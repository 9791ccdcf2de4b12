import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Options {
  readonly version: string;
  readonly kind: string;
  readonly summary: string;
  readonly id?: string;
  readonly rule?: readonly string[];
  readonly dryRun?: boolean;
}

export function addChangesRecordCommand(parent: Command): void {
  const command = parent
    .command("record")
    .description("declare a change of a component in its changelog")
    .argument("<component>", "its name, or one of its packages or rules")
    .requiredOption("--version <version>", "the first version of the software that has the change")
    .requiredOption(
      "--kind <kind>",
      "option-renamed, config-moved, feature-removed, feature-added or behavior-changed",
    )
    .requiredOption("--summary <text>", "what changed, in a sentence")
    .option("--id <id>", "the record's id (default: its kind and version)")
    .option("--rule <id...>", "the rules that it affects")
    .option(...DRY_RUN)
    .action((name: string, options: Options) =>
      invoke(command, (invocation) =>
        editTree(invocation, options, async (tree) => {
          const { planRecord } = await import("../../authoring/refactor/record.ts");
          return planRecord(tree, name, { ...options, rules: options.rule });
        }),
      ),
    );
  withExamples(
    command,
    'content changes record openssh --version 9.8 --kind feature-added --summary "PerSourcePenalties is new."',
  );
}
