import type { Command } from "commander";
import { count, printable } from "../../base/diagnostics/format.ts";
import { DB, indexOptions } from "../index-options.ts";
import { type Invocation, invoke, withExamples } from "../invocation.ts";

interface Flags {
  readonly db?: string;
  readonly rebuild?: boolean;
}

export function addIndexCommand(changes: Command): void {
  const command = changes
    .command("index")
    .description("check the change index, and bring it up to date with git")
    .option(...DB)
    .option("--rebuild", "read the whole history again")
    .action((flags: Flags) => invoke(command, (invocation) => runIndex(invocation, flags)));
  withExamples(command, "content changes index", "content changes index --db /tmp/changes.sqlite");
}

async function runIndex(invocation: Invocation, flags: Flags): Promise<boolean> {
  const { terminal } = invocation;
  const [{ openIndex }, { summaryOf }] = await Promise.all([
    import("../../history/update.ts"),
    import("../../history/database.ts"),
  ]);
  const options = { ...indexOptions(invocation, flags), verify: true, rebuild: flags.rebuild };
  const { db, notices, complete } = await openIndex(options);
  const summary = summaryOf(db);
  db.close();
  const { file, changes, pullRequests, releases } = summary;
  for (const notice of notices) terminal.notice(printable(notice));
  terminal.result({ ...summary, complete, notices }, () =>
    file
      ? [
          `${file}: ${count(changes, "change")} (${count(pullRequests, "pull request")}), ${count(releases, "release")}`,
        ]
      : [],
  );
  return true;
}
