import { type Command, Option } from "commander";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

interface Flags {
  readonly at?: string;
  readonly product?: string[];
  readonly path?: string[];
  readonly dryRun?: boolean;
}

export function addPropertyCommands(program: Command): void {
  const property = program.command("property").description("refactor the properties of products");
  withExamples(property, "content property extract has_usr_etc --dry-run");
  const command = property
    .command("extract")
    .description("put a named property in place of a group of conditions on product names")
    .argument("<name>", "the name of the new property")
    .addOption(
      new Option(
        "--at <file:line>",
        "take the group of this condition (default: the largest group)",
      ).conflicts("product"),
    )
    .option("-p, --product <id...>", "take the group that picks exactly these products")
    .option("--path <path...>", "rewrite only the conditions in these files and folders")
    .option(...DRY_RUN)
    .action((name: string, flags: Flags) =>
      invoke(command, (invocation) =>
        editTree(invocation, flags, async (tree) => {
          const { planExtract } = await import("../../authoring/refactor/property/extract.ts");
          // Lint prints a group's products with commas.
          const products = flags.product?.flatMap((ids) => ids.split(/[,\s]+/).filter(Boolean));
          return planExtract(tree, { name, at: flags.at, products, paths: flags.path, cwd: process.cwd() });
        }),
      ),
    );
  withExamples(
    command,
    "content property extract has_usr_etc --dry-run",
    "content property extract has_usr_etc --at content/guide/sudo/rule.yml:12",
    "content property extract has_usr_etc --product sle16 slmicro6 --path content/guide/ssh",
  );
}
