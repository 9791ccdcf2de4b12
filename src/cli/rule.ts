import type { Command } from "commander";

export function addRuleCommands(program: Command): void {
  const rule = program.command("rule").description("show and refactor rules");

  // One line for each subcommand, in the order of the help.
  void rule;
}
