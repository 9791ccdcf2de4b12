import type { Command } from "commander";
import { addRuleSplitCommand } from "./rule-split.ts";

export function addRuleCommands(program: Command): void {
  const rule = program.command("rule").description("show and refactor rules");

  // One line for each subcommand, in the order of the help.
  addRuleSplitCommand(rule);
}
