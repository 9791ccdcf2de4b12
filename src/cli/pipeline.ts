import type { Command } from "commander";

export function addPipelineCommands(program: Command): void {
  program.command("pipeline").description("compile targets in GitLab CI, and publish them to git");
}
