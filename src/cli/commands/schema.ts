import { Argument, type Command } from "commander";
import { SOURCE_KINDS, type SourceKind } from "../../authoring/editors/kinds.ts";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, editTree } from "../refactoring.ts";

export function addSchemaCommands(program: Command): void {
  const schema = program.command("schema").description("give editors the JSON Schemas of the source files");
  withExamples(schema, "content schema write");

  const show = schema
    .command("show")
    .description("print the JSON Schema of one kind of source file")
    .addArgument(new Argument("<kind>", "the kind of file").choices(SOURCE_KINDS))
    .action((kind: SourceKind) =>
      invoke(show, async ({ terminal }) => {
        const { jsonSchemaOf } = await import("../../authoring/editors/json-schema.ts");
        const result = jsonSchemaOf(kind);
        terminal.result(result, () => [JSON.stringify(result, undefined, 2)]);
        return true;
      }),
    );
  withExamples(show, "content schema show rule");

  const write = schema
    .command("write")
    .description("write the schemas into .vscode/, and add them to the settings there")
    .option(...DRY_RUN)
    .action((flags: { readonly dryRun?: boolean }) =>
      invoke(write, (invocation) =>
        editTree(invocation, flags, async (tree) => {
          const { planEditorSetup } = await import("../../authoring/editors/setup.ts");
          return planEditorSetup(tree.files.root, tree.layout, tree.layers);
        }),
      ),
    );
  withExamples(write, "content schema write", "content schema write --dry-run");
}
