import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { Pipeline } from "../../delivery/pipeline/settings.ts";
import { inTree, type Invocation } from "../invocation.ts";

/** Refuses the starter content. It has no targets, so syncing it would clear away all that a project has. */
export async function pipelineOf(invocation: Invocation): Promise<Pipeline> {
  if (invocation.workspace().bundled)
    throw new UsageError("a pipeline needs a tree of your own", ["make one with: content init"]);
  const { loadPipeline } = await import("../../delivery/pipeline/settings.ts");
  return inTree(invocation, (tree) => loadPipeline(tree, invocation));
}

/** For commands that write the CI jobs. */
export function noteMissingInstall({ terminal }: Invocation, { install, command, image }: Pipeline): void {
  if (install.length === 0)
    terminal.notice(`There is no compilePipeline.install, so "${command}" must work in ${image} as it is.`);
}
