import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";

interface Flags {
  readonly summary?: boolean;
  readonly form?: boolean;
}

export function addDiffCommand(parent: Command): void {
  const command = parent
    .command("diff")
    .description("list every difference in meaning between two data streams")
    .argument("<a>", "a data stream or an XCCDF benchmark")
    .argument("<b>", "another")
    .option("--summary", "print only the table")
    .option("--form", "also list the differences of form that programs which read streams depend on")
    .action((a: string, b: string, { summary, form }: Flags) =>
      invoke(command, async ({ terminal }) => {
        const [{ parseStream }, { compareStreams }, report, { compareForms }, formReport] = await Promise.all(
          [
            import("../../compare/stream/read.ts"),
            import("../../compare/diff/compare.ts"),
            import("../../compare/diff/report.ts"),
            import("../../compare/diff/form/compare.ts"),
            import("../../compare/diff/form/report.ts"),
          ],
        );
        const { paint } = terminal;
        const [left, right] = [parseStream(a), parseStream(b)];
        const comparison = compareStreams(left.stream, right.stream);
        const ofForm = form ? compareForms(left, right) : undefined;
        const result = {
          ...comparison,
          ...(summary && { differences: undefined }),
          ...(ofForm && { form: ofForm }),
        };
        terminal.result(result, () => [
          ...(summary ? [] : report.formatDifferences(comparison.differences, paint)),
          ...(summary || !ofForm ? [] : formReport.formatFormDifferences(ofForm, paint)),
          ...report.formatSummary(comparison, paint),
          ...(ofForm ? formReport.formatFormSummary(ofForm, paint) : []),
        ]);
        return comparison.identical && !ofForm?.length;
      }),
    );
  withExamples(
    command,
    "content diff upstream/ssg-rhel9-ds.xml build/ssg-rhel9-ds.xml",
    "content diff old.xml new.xml --summary",
    "content diff upstream/ssg-ocp4-ds.xml build/ssg-ocp4-ds.xml --form",
  );
}
