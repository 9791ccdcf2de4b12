import { resolve } from "node:path";
import { Command } from "commander";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { benchChanges } from "./changes.ts";
import { formatRow, type Row, type Setting, withScratch } from "./measure.ts";

/** npm runs scripts in the package's folder; paths are meant from where the user is. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

async function report(
  tree: string,
  runs: string,
  suite: (setting: Setting) => Iterable<Row> | AsyncIterable<Row>,
): Promise<void> {
  await withScratch(async (scratch) => {
    for await (const row of suite({ tree: fromUser(tree), runs: Number(runs), scratch }))
      console.log(formatRow(row));
  });
}

const program = new Command("npm run bench --").description(
  "Times whole processes, and prints medians and peak memory.",
);

program
  .command("changes")
  .description("time the change index against git log")
  .argument("[tree]", "a content tree that is a git repository", PACKAGE_ROOT)
  .option("--component <name>", "what to query", "openssh")
  .option("--runs <count>", "runs of each case", "3")
  .action((tree: string, { component, runs }: { component: string; runs: string }) =>
    report(tree, runs, (setting) => benchChanges(setting, component)),
  );

await program.parseAsync().catch((cause: Error) => program.error(cause.message));
