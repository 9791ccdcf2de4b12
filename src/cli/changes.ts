import type { Command } from "commander";
import { addChangesImpactCommand } from "./changes-impact.ts";
import { addChangesRecordCommand } from "./changes-record.ts";

export function addChangesCommands(program: Command): void {
  const changes = program
    .command("changes")
    .description("see what changed in a component, and how the content reacted");
  // Each file of this group adds its command here.
  changes.helpCommand(false);
  addChangesRecordCommand(changes);
  addChangesImpactCommand(changes);
}
