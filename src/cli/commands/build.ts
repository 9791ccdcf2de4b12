import { Option, type Command } from "commander";
import { join, relative, resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { shellWord } from "../../base/shell.ts";
import { stableGate } from "../../compare/compat/stable/gate.ts";
import type { BuildOptions, BuildResult } from "../../compiler/build/options.ts";
import type { BuildListener } from "../../compiler/build/watch.ts";
import { chooseKinds, type KindChoice } from "../../model/output-kinds.ts";
import {
  bundledContentError,
  invoke,
  positiveInteger,
  withExamples,
  type Invocation,
} from "../invocation.ts";
import { withKindOptions } from "../kind-options.ts";
import { LISTED_BY_JSON, type ListedBy, type Terminal } from "../terminal.ts";

interface Flags extends KindChoice {
  readonly root?: string;
  readonly product?: string[];
  readonly all?: boolean;
  readonly target?: string;
  readonly out?: string;
  readonly rule?: string;
  readonly strict?: boolean;
  readonly watch?: boolean;
  readonly recordBaseline?: boolean;
  readonly jobs?: number;
  readonly cache: boolean;
  readonly sce: boolean;
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command("build")
    .description("compile products into SCAP data streams and fix scripts")
    .option("-p, --product <id...>", "the products to build")
    .addOption(new Option("--all", "build every product").conflicts("product"))
    .addOption(
      new Option("-t, --target <id>", "build the product of a target, with its parameters").conflicts("all"),
    )
    .option("-o, --out <dir>", "the output folder (default: build)")
    .option("--rule <id>", "write only a thin data stream that holds this rule")
    .option("--strict", "treat warnings as errors, and render unselected rules too")
    .option("-w, --watch", "build again whenever the tree changes")
    .option(
      "-j, --jobs <count>",
      "how many products to build at once (default: one for each core)",
      positiveInteger,
    )
    .addOption(
      new Option("--record-baseline", "write the baselines of the stable profiles into the tree").conflicts([
        "rule",
        "target",
        "watch",
      ]),
    )
    .option("--no-cache", "neither read nor write the cache")
    .option("--no-sce", "leave out the checks that are scripts")
    .action(() => invoke(command, (invocation) => runBuild(invocation, command.optsWithGlobals<Flags>())));
  withExamples(
    withKindOptions(command),
    "content build --product rhel9",
    "content build --root ~/src/content --all --only datastream",
  );
}

async function runBuild({ terminal, workspace, python }: Invocation, flags: Flags): Promise<boolean> {
  const products = flags.all ? "all" : (flags.product ?? (flags.target === undefined ? undefined : []));
  if (!products) throw new UsageError("name a product with --product, or use --all");
  if (flags.recordBaseline && workspace().bundled) throw bundledContentError();
  const out = resolve(flags.out ?? workspace().out);
  const options: BuildOptions = {
    ...flags,
    root: workspace().root,
    out,
    products,
    kinds: chooseKinds("build", flags),
    python,
    time: buildTime(),
  };
  if (!flags.watch) {
    const { build } = await import("../../compiler/build/build.ts");
    return report(terminal, await build(options, stableGate), out, listedBy(flags));
  }

  const { watch } = await import("../../compiler/build/watch.ts");
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  const listener: BuildListener = (result, seconds) => {
    if (result instanceof UsageError) terminal.failure(result.message, result.notes);
    const ok = !(result instanceof UsageError) && report(terminal, result, out, listedBy(flags));
    terminal.notice(
      `${ok ? "Built" : "Failed"} in ${seconds.toFixed(2)} s. Watching for changes; Ctrl-C stops.`,
    );
  };
  await watch(options, stableGate, listener, stop.signal);
  return true;
}

/** Lint meets what a build does, except with a target's parameters and in the baselines of stable profiles. */
function listedBy({ root, product, target }: Flags): ListedBy {
  const where = [
    ...(root === undefined ? [] : ["--root", root]),
    ...(product ? ["--product", ...product] : []),
  ];
  return (code) =>
    target !== undefined || code === "stable"
      ? LISTED_BY_JSON(code)
      : ["content", "lint", ...where.map(shellWord), "--select", code].join(" ");
}

function report(terminal: Terminal, result: BuildResult, out: string, listing: ListedBy): boolean {
  terminal.diagnostics(result.diagnostics, listing);
  terminal.result({ ...result, out }, () =>
    (terminal.quiet ? [] : result.products).map(
      ({ product, rules, profiles, upToDate, files: [stream = ""] }) => {
        const near = relative(".", join(out, stream));
        const file = near.startsWith("..") ? join(out, stream) : near;
        return `${product}: ${count(rules, "rule")}, ${count(profiles, "profile")} -> ${file}${upToDate ? " (up to date)" : ""}`;
      },
    ),
  );
  return result.ok;
}

/** The time that SOURCE_DATE_EPOCH sets, for reproducible builds. */
export function buildTime(): Date | undefined {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return undefined;
  if (!/^\d{1,11}$/.test(epoch))
    throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
  return new Date(Number(epoch) * 1000);
}
