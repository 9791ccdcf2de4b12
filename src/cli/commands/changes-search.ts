import type { Command } from "commander";
import type { SearchFilters } from "../../history/search/result.ts";
import { withChangeIndex } from "../change-index.ts";
import { DB_OPTION } from "../index-options.ts";
import { invoke, withExamples } from "../invocation.ts";

interface Flags extends SearchFilters {
  readonly db?: string;
  readonly all?: boolean;
}

export function addChangesSearchCommand(parent: Command): void {
  const command = parent
    .command("search")
    .description("find the changes whose edits or messages hold some text, oldest first")
    .argument("<text>", "any text within one line; case is ignored")
    .option("--since <date|tag>", "only changes from this date on, or after this tag")
    .option("--until <date|tag>", "only changes up to this date, or in this tag")
    .option("--all", "also list the changes that only moved the text")
    .option(...DB_OPTION)
    .action((text: string, flags: Flags) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ searchChanges }, { formatSearch }] = await Promise.all([
          import("../../history/search/search.ts"),
          import("../../history/search/text.ts"),
        ]);
        const result = await withChangeIndex(
          invocation,
          flags,
          (index) => searchChanges(index, text, flags),
          {
            historyOnly: true,
          },
        );
        const view = { fold: !flags.all, width: process.stdout.columns || Infinity, paint: terminal.paint };
        terminal.result(result, () => formatSearch(result, view));
        return true;
      }),
    );
  withExamples(
    command,
    "content changes search sshd_config.d",
    'content changes search "PermitRootLogin no" --since 2022',
  );
}
