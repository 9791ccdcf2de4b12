import { resolve } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { invoke, withExamples } from "../invocation.ts";
import { DRY_RUN, runRefactoring } from "../refactoring.ts";

interface Flags {
  readonly extends?: string;
  readonly product?: string;
  readonly dryRun?: boolean;
}

export function addInitCommand(program: Command): void {
  const command = program
    .command("init")
    .description("start a tree of your own: a copy of the starter content, or a layer on another tree")
    .argument("[dir]", "where the tree goes (default: --root, else the working folder)")
    .option("--extends <dir>", "make a small layer on top of this tree")
    .option("-p, --product <id>", "the product of that tree that gets the layer's profile")
    .option(...DRY_RUN)
    .action((dir: string | undefined, flags: Flags) =>
      invoke(command, async ({ terminal }) => {
        if (flags.product !== undefined && flags.extends === undefined)
          throw new UsageError("--product goes with --extends");
        const root = resolve(dir ?? command.optsWithGlobals<{ root?: string }>().root ?? ".");
        const { planInit } = await import("../../authoring/init/init.ts");
        const workspace = { root, bundled: false, out: resolve(root, "build") };
        return runRefactoring({ terminal, workspace: () => workspace }, flags, () => planInit(root, flags));
      }),
    );
  withExamples(
    command,
    "content init my-content",
    "content init site --extends ~/src/content --product rhel9",
  );
}
