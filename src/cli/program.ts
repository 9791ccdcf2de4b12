import { Command } from "commander";
import { readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { addArchiveCommand } from "./commands/archive.ts";
import { addBuildCommand } from "./commands/build.ts";
import { addChangesCommands } from "./commands/changes.ts";
import { addCompatCommand } from "./commands/compat.ts";
import { addCompletionCommands } from "./commands/completion.ts";
import { addComponentCommands } from "./commands/component.ts";
import { addDiffCommand } from "./commands/diff.ts";
import { addExportCommands } from "./commands/export.ts";
import { addInitCommand } from "./commands/init.ts";
import { addInstallCommand } from "./commands/install.ts";
import { addLintCommand } from "./commands/lint.ts";
import { addMigrateCommand } from "./commands/migrate.ts";
import { addPipelineCommands } from "./commands/pipeline.ts";
import { addProductCommands } from "./commands/product.ts";
import { addPropertyCommands } from "./commands/property.ts";
import { addReviewCommand } from "./commands/review.ts";
import { addRuleCommands } from "./commands/rule.ts";
import { addSchemaCommands } from "./commands/schema.ts";
import { addTestCommand } from "./commands/test.ts";
import { withExamples } from "./invocation.ts";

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
    .option("--no-python", "refuse to run the tree's Python hooks")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

  // The program's options are taken from anywhere on the line, and `changes record` has a --version of its own.
  const [group, subcommand] = program.parseOptions([...args]).operands;
  if (group !== "changes" || subcommand !== "record") program.version(version ?? "");

  addArchiveCommand(program);
  addBuildCommand(program);
  addChangesCommands(program);
  addCompatCommand(program);
  addCompletionCommands(program);
  addComponentCommands(program);
  addDiffCommand(program);
  addExportCommands(program);
  addInitCommand(program);
  addInstallCommand(program);
  addLintCommand(program);
  addMigrateCommand(program);
  addPipelineCommands(program);
  addProductCommands(program);
  addPropertyCommands(program);
  addReviewCommand(program);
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
