import type { Command } from "commander";
import { addCatalogCommands } from "./pipeline-catalog.ts";

export function addPipelineCommands(program: Command): void {
  const group = program
    .command("pipeline")
    .description("compile targets in GitLab CI, and publish them to git");
  addCatalogCommands(group);
}
