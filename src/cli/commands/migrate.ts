import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Flags {
  readonly tailoring?: string;
  readonly dryRun?: boolean;
}

export function addMigrateCommand(parent: Command): void {
  const command = parent
    .command("migrate")
    .description("rewrite old names and shapes to the current ones")
    .option("--tailoring <file>", "rewrite this XCCDF tailoring as well")
    .option(...DRY_RUN)
    .action((flags: Flags) =>
      invoke(command, (invocation) => {
        // The bundled starter content is never edited, but a tailoring of it may be.
        const found = invocation.workspace();
        const sources = !found.bundled || flags.tailoring === undefined;
        const workspace = (): typeof found => ({ ...found, bundled: found.bundled && sources });
        return editTree({ ...invocation, workspace }, flags, async (tree) => {
          const { planMigrate } = await import("../../authoring/refactor/migrate/migrate.ts");
          return planMigrate(tree, { tailoring: flags.tailoring, sources });
        });
      }),
    );
  withExamples(command, "content migrate --dry-run", "content migrate --tailoring site.xml");
}
