import type { Command } from "commander";
import { withExamples } from "../invocation.ts";
import { addRuleExtendCommand } from "./rule-extend.ts";
import { addRuleNewCommand } from "./rule-new.ts";
import { addRuleRenameCommand } from "./rule-rename.ts";
import { addRuleShowCommand } from "./rule-show.ts";
import { addRuleSplitCommand } from "./rule-split.ts";

export function addRuleCommands(program: Command): void {
  const rule = program.command("rule").description("show and refactor rules");

  // One line for each subcommand, in the order of the help.
  addRuleShowCommand(rule);
  addRuleNewCommand(rule);
  addRuleExtendCommand(rule);
  addRuleRenameCommand(rule);
  addRuleSplitCommand(rule);
  withExamples(rule, "content rule show sshd_enable_pam --product rhel9", "content rule split --help");
}
