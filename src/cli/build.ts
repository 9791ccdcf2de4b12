import { join, relative, resolve } from "node:path";
import { type Command, Option } from "commander";
import { UsageError } from "../diagnostics/diagnostic.ts";
import { count } from "../diagnostics/format.ts";
import { type Invocation, invoke, withExamples } from "./invocation.ts";

interface Flags {
  readonly product?: string[];
  readonly all?: boolean;
  readonly out?: string;
  readonly only?: "datastream";
  readonly rule?: string;
  readonly strict?: boolean;
  readonly sce: boolean;
  readonly python: boolean;
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command("build")
    .description("compile products into SCAP data streams and fix scripts")
    .option("-p, --product <id...>", "the products to build")
    .addOption(new Option("--all", "build every product").conflicts("product"))
    .option("-o, --out <dir>", "the output folder (default: build)")
    .addOption(new Option("--only <output>", "write nothing else").choices(["datastream"]))
    .option("--rule <id>", "write only a thin data stream that holds this rule")
    .option("--strict", "treat warnings as errors, and render unselected rules too")
    .option("--no-sce", "leave out the checks that are scripts")
    .option("--no-python", "refuse to run the tree's Python hooks")
    .action((flags: Flags) => invoke(command, (invocation) => runBuild(invocation, flags)));
  withExamples(
    command,
    "content build --product rhel9",
    "content build --root ~/src/content --all --only datastream",
  );
}

async function runBuild({ terminal, workspace }: Invocation, flags: Flags): Promise<boolean> {
  const products = flags.all ? "all" : flags.product;
  if (!products) throw new UsageError("name a product with --product, or use --all");
  const out = resolve(flags.out ?? workspace().out);
  const { build } = await import("../build/build.ts");
  const result = await build({ ...flags, root: workspace().root, out, products, time: buildTime() });

  terminal.diagnostics(result.diagnostics);
  terminal.result({ ...result, out }, () =>
    (terminal.quiet ? [] : result.products).map(({ product, rules, profiles, files: [stream = ""] }) => {
      const shown = relative(".", join(out, stream));
      return `${product}: ${count(rules, "rule")}, ${count(profiles, "profile")} -> ${shown.startsWith("..") ? join(out, stream) : shown}`;
    }),
  );
  return result.ok;
}

function buildTime(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (!/^\d{1,11}$/.test(epoch))
    throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
  return new Date(Number(epoch) * 1000);
}
