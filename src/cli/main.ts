import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { PACKAGE_ROOT } from "../package-root.ts";
import { addBuildCommand } from "./build.ts";
import { addChangesCommands } from "./changes.ts";
import { addCompatCommand } from "./compat.ts";
import { addComponentCommands } from "./component.ts";
import { addDiffCommand } from "./diff.ts";
import { addExportCommands } from "./export.ts";
import { addInitCommand } from "./init.ts";
import { addLintCommand } from "./lint.ts";
import { addMigrateCommand } from "./migrate.ts";
import { addPipelineCommands } from "./pipeline.ts";
import { addProductCommands } from "./product.ts";
import { addRuleCommands } from "./rule.ts";
import { addTestCommand } from "./test.ts";

const { version, description } = JSON.parse(readFileSync(`${PACKAGE_ROOT}/package.json`, "utf8")) as Record<
  string,
  string
>;

// Each command imports its work only when it runs, which keeps start-up short.
const program = new Command("content")
  .description(description ?? "")
  .option("--root <dir>", "the content tree (default: the nearest one above, else the starter content)")
  .option("--json", "print the result as JSON")
  .option("-q, --quiet", "print no progress, notices or warnings")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

// The program's options are taken from anywhere on the line, and `changes record` has a --version of its own.
const [group, subcommand] = program.parseOptions(process.argv.slice(2)).operands;
if (group !== "changes" || subcommand !== "record") program.version(version ?? "");

addBuildCommand(program);
addChangesCommands(program);
addCompatCommand(program);
addComponentCommands(program);
addDiffCommand(program);
addExportCommands(program);
addInitCommand(program);
addLintCommand(program);
addMigrateCommand(program);
addPipelineCommands(program);
addProductCommands(program);
addRuleCommands(program);
addTestCommand(program);

// Commands are short-lived and allocate much. V8's defaults, made for servers, spend a fifth of a build on
// growing the heap in small steps and on optimizing that never pays off.
program.hook("preAction", () =>
  setFlagsFromString("--semi-space-growth-factor=16 --heap-growing-percent=200 --no-turbo-inlining"),
);

// A reader such as `head` may leave early.
process.stdout.on("error", (cause: NodeJS.ErrnoException) => {
  if (cause.code !== "EPIPE") throw cause;
});

await program.parseAsync();
