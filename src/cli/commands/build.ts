import { Option, type Command } from "commander";
import { join, resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { stableGate } from "../../compare/compat/stable/gate.ts";
import type { BuildResult, BuiltProduct } from "../../compiler/build/result.ts";
import type { BuildListener } from "../../compiler/build/watch.ts";
import { buildOptionsOf, listedBy, shownPath, withBuildFlags, type BuildFlags } from "../build-flags.ts";
import { bundledContentError, invoke, withExamples, type Invocation } from "../invocation.ts";
import type { ListedBy, Terminal } from "../terminal.ts";

interface Flags extends BuildFlags {
  readonly rule?: string;
  readonly watch?: boolean;
  readonly recordBaseline?: boolean;
}

export function addBuildCommand(program: Command): void {
  const command = withBuildFlags(program.command("build"), "build")
    .description("compile products into SCAP data streams and fix scripts")
    .option("-o, --out <dir>", "the output folder (default: build)")
    .addOption(
      new Option("--rule <id>", "write only a thin data stream that holds this rule").conflicts([
        "with",
        "skip",
      ]),
    )
    .option("-w, --watch", "build again whenever the tree changes")
    .addOption(
      new Option("--record-baseline", "write the baselines of the stable profiles into the tree").conflicts([
        "rule",
        "target",
        "watch",
        "drafts",
        "vendor",
      ]),
    )
    .action(() => invoke(command, (invocation) => runBuild(invocation, command.optsWithGlobals<Flags>())));
  withExamples(
    command,
    "content build --product rhel9",
    "content build --root ~/src/content --all --only datastream",
    "content build --product rhel9 --with tables --skip guides",
  );
}

async function runBuild(invocation: Invocation, flags: Flags): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const { rule, recordBaseline } = flags;
  const common = buildOptionsOf(invocation, flags, "build");
  if (rule !== undefined && flags.only && common.kinds.join() !== "datastream")
    throw new UsageError("--rule writes only a data stream", [
      'for a playbook of one rule, use "--only rule-playbooks"',
    ]);
  if (recordBaseline && workspace().bundled) throw bundledContentError();
  const out = resolve(flags.out ?? workspace().out);
  const options = { ...common, out, rule, recordBaseline };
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

function report(terminal: Terminal, result: BuildResult, out: string, listing: ListedBy): boolean {
  terminal.diagnostics(result.diagnostics, listing);
  const lineOf = ({ product, rules, profiles, upToDate, files: [first] }: BuiltProduct): string => {
    const where =
      first === undefined ? ", and no output of the chosen kinds" : ` -> ${shownPath(join(out, first))}`;
    return `${product}: ${count(rules, "rule")}, ${count(profiles, "profile")}${where}${upToDate ? " (up to date)" : ""}`;
  };
  terminal.result({ ...result, out }, () => (terminal.quiet ? [] : result.products.map(lineOf)));
  return result.ok;
}
