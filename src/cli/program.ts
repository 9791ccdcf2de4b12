import { readFileSync } from "node:fs";
import { Command } from "commander";
import { PACKAGE_ROOT } from "../package-root.ts";
import { addBuildCommand } from "./build.ts";
import { addChangesCommands } from "./changes.ts";
import { addCompatCommand } from "./compat.ts";
import { addCompletionCommands } from "./completion.ts";
import { addComponentCommands } from "./component.ts";
import { addDiffCommand } from "./diff.ts";
import { addExportCommands } from "./export.ts";
import { addInitCommand } from "./init.ts";
import { withExamples } from "./invocation.ts";
import { addLintCommand } from "./lint.ts";
import { addMigrateCommand } from "./migrate.ts";
import { addPipelineCommands } from "./pipeline.ts";
import { addProductCommands } from "./product.ts";
import { addRuleCommands } from "./rule.ts";
import { addSchemaCommands } from "./schema.ts";
import { addTestCommand } from "./test.ts";

const { version, description } = JSON.parse(readFileSync(`${PACKAGE_ROOT}/package.json`, "utf8")) as Record<
  string,
  string
>;

/** The tree of commands, set up to parse `args`. Each imports its work only when it runs, which keeps start-up short. */
export function createProgram(args: readonly string[]): Command {
  const program = new Command("content")
    .description(description ?? "")
    .option("--root <dir>", "the content tree (default: the nearest one above, else the starter content)")
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print no progress, notices or warnings")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

  // The program's options are taken from anywhere on the line, and `changes record` has a --version of its own.
  const [group, subcommand] = program.parseOptions([...args]).operands;
  if (group !== "changes" || subcommand !== "record") program.version(version ?? "");

  addBuildCommand(program);
  addChangesCommands(program);
  addCompatCommand(program);
  addCompletionCommands(program);
  addComponentCommands(program);
  addDiffCommand(program);
  addExportCommands(program);
  addInitCommand(program);
  addLintCommand(program);
  addMigrateCommand(program);
  addPipelineCommands(program);
  addProductCommands(program);
  addRuleCommands(program);
  addSchemaCommands(program);
  addTestCommand(program);

  return withExamples(
    program,
    "content init my-content",
    "content build --product rhel9",
    "content rule split --help",
  );
}
