import type { Command } from "commander";
import { count, printable } from "../../base/diagnostics/format.ts";
import { describeLayer } from "../../history/layers/name.ts";
import { DB_OPTION, indexOptions } from "../index-options.ts";
import { type Invocation, invoke, withExamples } from "../invocation.ts";

interface Flags {
  readonly db?: string;
  readonly rebuild?: boolean;
}

export function addIndexCommand(changes: Command): void {
  const command = changes
    .command("index")
    .description("check the change index, and bring it up to date with git")
    .option(...DB_OPTION)
    .option("--rebuild", "read the whole history again")
    .action((flags: Flags) => invoke(command, (invocation) => runIndex(invocation, flags)));
  withExamples(command, "content changes index", "content changes index --db /tmp/changes.sqlite");
}

async function runIndex(invocation: Invocation, flags: Flags): Promise<boolean> {
  const { terminal } = invocation;
  const [{ openLayers }, { summaryOf }] = await Promise.all([
    import("../../history/layers/open.ts"),
    import("../../history/layers/summary.ts"),
  ]);
  const layers = await openLayers({
    ...indexOptions(invocation, flags),
    verify: true,
    rebuild: flags.rebuild,
  });
  const total = summaryOf(layers);
  const byLayer = layers.map((layer) => ({
    layer: layer.name,
    ...summaryOf([layer]),
    complete: layer.complete,
  }));
  for (const { db } of layers) db.close();

  const notices = layers.flatMap((layer) => layer.notices);
  const complete = layers.every((layer) => layer.complete);
  for (const notice of notices) terminal.notice(printable(notice));
  terminal.result({ ...total, complete, notices, ...(layers.length > 1 && { layers: byLayer }) }, () =>
    byLayer
      .filter(({ file }) => file !== null)
      .map(({ layer, file, changes, pullRequests, releases }) => {
        const where = layers.length > 1 ? ` in ${describeLayer(layer)}` : "";
        return printable(
          `${file}: ${count(changes, "change")} (${count(pullRequests, "pull request")}), ${count(releases, "release")}${where}`,
        );
      }),
  );
  return true;
}
