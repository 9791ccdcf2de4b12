// `npm run bench`: times the bundled command as whole processes. docs/building.md has the figures and the method.
import { Command } from "commander";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { PACKAGE_ROOT } from "../src/base/package-root.ts";
import { benchBuild, benchInstall, benchScale } from "./build.ts";
import { benchChanges } from "./changes.ts";
import { generateTree } from "./generate.ts";
import { formatRow, withScratch, type BenchOptions, type ResultRow } from "./measure.ts";

/** npm runs scripts in the package's folder; paths are meant from where the user is. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

async function report(
  tree: string,
  runs: string,
  suite: (options: BenchOptions) => Iterable<ResultRow> | AsyncIterable<ResultRow>,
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
  .command("build", { isDefault: true })
  .description("time builds of the data stream: from an empty cache, unchanged, and after an edit")
  .argument("[tree]", "a content tree", PACKAGE_ROOT)
  .option("--product <id>", 'the product, or "all"', "rhel9")
  .option("--peer <command>", "another tool's build, run once by the shell in a copy of the tree")
  .option("--runs <count>", "runs of each case", "3")
  .action((tree: string, { product, peer, runs }: { product: string; peer?: string; runs: string }) =>
    report(tree, runs, (options) => benchBuild(options, product, peer)),
  );

program
  .command("install")
  .description("time an install from an empty cache")
  .argument("[tree]", "a content tree", PACKAGE_ROOT)
  .option("--product <id>", "the product", "rhel9")
  .option("--peer <command>", "another tool's build and install, run once by the shell in a copy of the tree")
  .option("--runs <count>", "runs of each case", "3")
  .action((tree: string, { product, peer, runs }: { product: string; peer?: string; runs: string }) =>
    report(tree, runs, (options) => benchInstall(options, product, peer)),
  );

program
  .command("scale")
  .description("time a generated tree, and one with ten times the rules")
  .option("--rules <count>", "the size of the smaller tree", "1500")
  .option("--runs <count>", "runs of each case", "3")
  .action(({ rules, runs }: { rules: string; runs: string }) =>
    report(".", runs, (options) => benchScale(options, Number(rules))),
  );

program
  .command("generate")
  .description("write a tree of any size")
  .argument("<folder>", "a new folder")
  .argument("<rules>", "how many rules to add to the starter content")
  .action((folder: string, rules: string) => {
    if (existsSync(fromUser(folder))) throw new Error(`${folder} exists already`);
    generateTree(fromUser(folder), Number(rules));
  });

program
  .command("changes")
  .description("time the change index against git log")
  .argument("[tree]", "a content tree that is a git repository", PACKAGE_ROOT)
  .option("--component <name>", "what to query", "openssh")
  .option("--runs <count>", "runs of each case", "3")
  .action((tree: string, { component, runs }: { component: string; runs: string }) =>
    report(tree, runs, (options) => benchChanges(options, component)),
  );

await program.parseAsync().catch((cause: Error) => program.error(cause.message));
