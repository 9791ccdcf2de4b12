import { Option, type Command } from "commander";
import { hasErrors, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { printable } from "../../base/diagnostics/format.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import type { ReleaseOptions, ReleaseVerdict } from "../../compare/compat/compare-releases.ts";
import type { Release } from "../../compare/compat/releases/open.ts";
import { findTree, isTree } from "../../tree/layout.ts";
import { DB_OPTION, indexOptions } from "../index-options.ts";
import { invoke, withExamples, type Invocation } from "../invocation.ts";
import { LISTED_BY_JSON } from "../terminal.ts";

interface Flags {
  readonly root?: string;
  readonly product?: string[];
  readonly against?: string;
  readonly lower?: string;
  readonly tailoring?: string;
  readonly accepted?: string;
  readonly notes?: string;
  readonly release?: boolean;
  readonly db?: string;
}

export function addCompatCommand(program: Command): void {
  const command = program
    .command("compat")
    .description("tell whether a new release can replace an old one")
    .argument("[old]", "a data stream file, a tree's folder or a git ref; optional with --against or --lower")
    .argument("[new]", "the same (default: this tree)")
    .option(
      "-p, --product <id>",
      "a product to compare; may be repeated (default: that of the data stream, else all)",
      (id, earlier: string[] = []) => [...earlier, id],
    )
    .option("--against <id>", "check --product as a replacement for this other product")
    .option("--tailoring <file>", "answer for this XCCDF tailoring alone")
    .addOption(
      new Option(
        "--lower <new>",
        "in a layer: check what it uses against this folder or git ref of the tree that it extends",
      ).conflicts(["tailoring", "against", "release"]),
    )
    .option("--accepted <file>", "the accepted breaks (default: accepted-breaks.yml of the new tree)")
    .option("--notes <file>", "write release notes in Markdown")
    .option(...DB_OPTION)
    .addOption(
      new Option("--release", "fail also if harmless changes lack their version bump").conflicts([
        "tailoring",
        "against",
      ]),
    )
    .action((before: string | undefined, after: string | undefined) =>
      invoke(command, (invocation) =>
        runCompat(invocation, { before, after }, command.optsWithGlobals<Flags>()),
      ),
    );
  withExamples(
    command,
    "content compat old/ssg-rhel9-ds.xml build/ssg-rhel9-ds.xml --tailoring site.xml",
    "content compat v1.2.0 --notes NOTES.md",
    "content compat --product site9 --against rhel9",
    "content compat --lower ../content-next",
  );
}

/** The two arguments. */
interface Specs {
  readonly before?: string;
  readonly after?: string;
}

interface Outcome {
  readonly verdict: ReleaseVerdict;
  notes(): string;
}

async function runCompat(invocation: Invocation, specs: Specs, flags: Flags): Promise<boolean> {
  const { terminal } = invocation;
  const { verdict, notes } = await (flags.lower === undefined
    ? judgeReleases(invocation, specs, flags)
    : judgeLowerTree(invocation, specs, flags, flags.lower));
  const { formatVerdict } = await import("../../compare/compat/report.ts");
  // Notes that lack a product would pass for whole ones.
  if (flags.notes !== undefined && !verdict.failed) writeNamedFile(flags.notes, notes());
  // Every command gives `ok: false` for content that does not build.
  terminal.result(verdict.failed ? { ok: false, ...verdict } : verdict, () =>
    formatVerdict(verdict, terminal.paint),
  );
  terminal.diagnostics(verdict.diagnostics, LISTED_BY_JSON);
  return verdict.compatible && !hasErrors(verdict.diagnostics);
}

async function judgeReleases(invocation: Invocation, specs: Specs, flags: Flags): Promise<Outcome> {
  const { workspace, python } = invocation;
  if (specs.before === undefined && flags.against === undefined)
    throw new UsageError("name the old release: a data stream file, a tree's folder or a git ref");
  const [{ openRelease }, { notesOf, compareReleases }, { readTailoring }] = await Promise.all([
    import("../../compare/compat/releases/open.ts"),
    import("../../compare/compat/compare-releases.ts"),
    import("../../compare/stream/tailoring.ts"),
  ]);
  const tailoring = flags.tailoring === undefined ? undefined : readTailoring(flags.tailoring);
  // The bundled starter content has no history, so a ref is never looked up there.
  const root =
    flags.root === undefined
      ? (findTree(".") ?? [specs.before, specs.after].find((spec) => spec !== undefined && isTree(spec)))
      : workspace().root;

  const opened: Release[] = [];
  const open = async (spec = workspace().root): Promise<Release> => {
    const release = await openRelease(spec, { root, python });
    opened.push(release);
    return release;
  };
  try {
    const [before, after] = [await open(specs.before), await open(specs.after)];
    const verdict = await compareReleases(before, after, {
      ...flags,
      products: flags.product,
      tailoring,
      history: historyFor(invocation, flags),
    });
    return { verdict, notes: () => notesOf(before, after, verdict) };
  } finally {
    for (const release of opened) release.close();
  }
}

async function judgeLowerTree(
  invocation: Invocation,
  specs: Specs,
  flags: Flags,
  lower: string,
): Promise<Outcome> {
  const { terminal, workspace, python } = invocation;
  if (specs.after !== undefined)
    throw new UsageError("--lower names the new side, so give at most one argument: the old lower tree");
  const { compareLayer } = await import("../../compare/compat/layer/compare-layer.ts");
  const outcome = await compareLayer({
    root: workspace().root,
    before: specs.before,
    after: lower,
    python,
    products: flags.product,
    accepted: flags.accepted,
    history: historyFor(invocation, flags),
  });
  if (!flags.product) terminal.notice(`Compared for ${outcome.verdict.products.join(", ")}.`);
  return outcome;
}

function historyFor(invocation: Invocation, flags: Flags): ReleaseOptions["history"] {
  return async (before, after) => {
    const { historyForCompat } = await import("../compat-history.ts");
    // Outside a tree, `workspace` would fall back to the starter content.
    const isInTree = flags.root !== undefined || findTree(".") !== undefined;
    let index = isInTree ? indexOptions(invocation, {}) : undefined;
    if (flags.db !== undefined) index = { ...index, root: after.root, file: flags.db };
    return historyForCompat(before, after, index, (text) => invocation.terminal.notice(printable(text)));
  };
}
