import type { Command } from "commander";
import { withExamples } from "../invocation.ts";
import { addChangesImpactCommand } from "./changes-impact.ts";
import { addIndexCommand } from "./changes-index.ts";
import { addChangesProposeCommand } from "./changes-propose.ts";
import { addChangesQueryCommand } from "./changes-query.ts";
import { addChangesRecordCommand } from "./changes-record.ts";
import { addChangesReportCommand } from "./changes-report.ts";
import { addChangesSearchCommand } from "./changes-search.ts";

export function addChangesCommands(program: Command): void {
  const changes = program
    .command("changes")
    .description("see what changed in a component, and how the content reacted");

  addChangesQueryCommand(changes);
  addChangesSearchCommand(changes);
  addChangesProposeCommand(changes);
  addChangesRecordCommand(changes);
  addChangesImpactCommand(changes);
  addChangesReportCommand(changes);
  addIndexCommand(changes);
  withExamples(changes, "content changes query openssh", "content changes report");
}
