import type { Command } from "commander";
import { withExamples } from "../invocation.ts";
import { addCatalogCommands } from "./pipeline-catalog.ts";
import { addGenerateCommands } from "./pipeline-generate.ts";
import { addPipelineSyncCommand } from "./pipeline-sync.ts";

export function addPipelineCommands(program: Command): void {
  const group = program
    .command("pipeline")
    .description("compile targets in GitLab CI, and publish them to git");
  addGenerateCommands(group);
  addCatalogCommands(group);
  addPipelineSyncCommand(group);
  withExamples(group, "content pipeline generate", "content pipeline review web-prod");
}
