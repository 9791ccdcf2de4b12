import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";

interface Flags {
  readonly summary?: boolean;
}

export function addDiffCommand(parent: Command): void {
  const command = parent
    .command("diff")
    .description("list every difference in meaning between two data streams")
    .argument("<a>", "a data stream or an XCCDF benchmark")
    .argument("<b>", "another")
    .option("--summary", "print only the table")
    .action((a: string, b: string, { summary }: Flags) =>
      invoke(command, async ({ terminal }) => {
        const [{ readStream }, { compareStreams }, { formatDifferences, formatSummary }] = await Promise.all([
          import("../../compare/stream/read.ts"),
          import("../../compare/diff/compare.ts"),
          import("../../compare/diff/report.ts"),
        ]);
        const comparison = compareStreams(readStream(a), readStream(b));
        terminal.result(summary ? { ...comparison, differences: undefined } : comparison, () => [
          ...(summary ? [] : formatDifferences(comparison.differences, terminal.paint)),
          ...formatSummary(comparison, terminal.paint),
        ]);
        return comparison.identical;
      }),
    );
  withExamples(
    command,
    "content diff upstream/ssg-rhel9-ds.xml build/ssg-rhel9-ds.xml",
    "content diff old.xml new.xml --summary",
  );
}
