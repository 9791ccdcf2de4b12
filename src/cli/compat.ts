import type { Command } from "commander";
import { type Invocation, invoke, withExamples } from "./invocation.ts";

interface Flags {
  readonly tailoring?: string;
}

export function addCompatCommand(program: Command): void {
  const command = program
    .command("compat")
    .description("tell whether a new release can replace an old one")
    .argument("<old>", "a data stream file")
    .argument("<new>", "a data stream file")
    .option("--tailoring <file>", "answer for this XCCDF tailoring alone")
    .action((before: string, after: string, flags: Flags) =>
      invoke(command, (invocation) => runCompat(invocation, before, after, flags)),
    );
  withExamples(
    command,
    "content compat old/ssg-rhel9-ds.xml build/ssg-rhel9-ds.xml",
    "content compat old/ssg-rhel9-ds.xml build/ssg-rhel9-ds.xml --tailoring site.xml",
  );
}

async function runCompat(
  { terminal }: Invocation,
  before: string,
  after: string,
  flags: Flags,
): Promise<boolean> {
  const [{ compare }, { formatVerdict }, { readStream }, { readTailoring }] = await Promise.all([
    import("../compat/compare.ts"),
    import("../compat/report.ts"),
    import("../stream/read.ts"),
    import("../stream/tailoring.ts"),
  ]);
  const tailoring = flags.tailoring === undefined ? undefined : readTailoring(flags.tailoring);
  const verdict = compare({ stream: readStream(before) }, { stream: readStream(after) }, { tailoring });
  terminal.result(verdict, () => formatVerdict(verdict, terminal.paint));
  return verdict.compatible;
}
