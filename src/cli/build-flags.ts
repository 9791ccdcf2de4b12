// The flags that `build`, `install` and `archive` share.
import { InvalidArgumentError, Option, type Command } from "commander";
import { relative } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { shellWord } from "../base/shell.ts";
import type { BuildOptions } from "../compiler/build/options.ts";
import { ID_NAMESPACE_PATTERN, ID_PATTERN } from "../model/ids.ts";
import {
  chooseKinds,
  defaultKindsOf,
  KIND_NAMES,
  OUTPUT_KINDS,
  type KindChoice,
  type OutputCommand,
  type OutputKind,
} from "../model/output-kinds.ts";
import { DEFAULT_PACKAGE_NAME } from "../model/upstream/names.ts";
import { positiveInteger, type Invocation } from "./invocation.ts";
import { LISTED_BY_JSON, type ListedBy } from "./terminal.ts";

export interface BuildFlags extends KindChoice {
  readonly root?: string;
  readonly product?: string[];
  readonly all?: boolean;
  readonly target?: string;
  readonly out?: string;
  readonly strict?: boolean;
  readonly jobs?: number;
  readonly cache: boolean;
  readonly sce: boolean;
  readonly drafts?: boolean;
  /** As an id namespace. */
  readonly vendor?: string;
}

export function withBuildFlags(command: Command, name: OutputCommand): Command {
  const defaults = defaultKindsOf(name);
  return command
    .option("-p, --product <id...>", `the products to ${name}`)
    .addOption(new Option("--all", `${name} every product`).conflicts("product"))
    .addOption(
      new Option("-t, --target <id>", "build the product of a target, with its parameters").conflicts("all"),
    )
    .addOption(
      new Option("--only <kind...>", "write these kinds of output, and no others")
        .choices(KIND_NAMES)
        .argParser(addNames),
    )
    .option("--with <kind...>", "write these kinds of output too", addNames)
    .option("--skip <kind...>", "leave out these kinds of output", addNames)
    .option("--strict", "treat warnings as errors, and render unselected rules too")
    .option(
      "-j, --jobs <count>",
      "how many products to build at once (default: one for each core)",
      positiveInteger,
    )
    .option("--no-cache", "neither read nor write the cache")
    .option("--no-sce", "leave out the checks that are scripts")
    .option("--drafts", 'also build what has "documentation_complete: false"')
    .option(
      "--vendor <name>",
      "the vendor in XCCDF ids, such as com.example; a single word gets org. before it",
      namespaceOf,
    )
    .addHelpText("after", () =>
      [
        "\nKinds of output (* by default); all, install and archive each name a set of them:",
        ...Object.entries(OUTPUT_KINDS).map(
          ([kind, { holds }]) =>
            `${defaults.some((each) => each === kind) ? "*" : " "} ${kind.padEnd(15)} ${holds}`,
        ),
      ].join("\n"),
    );
}

export function packageNameOption(): Option {
  return new Option("--name <package>", "the package's name, in paths and file names")
    .default(DEFAULT_PACKAGE_NAME)
    .argParser((name) => {
      if (!ID_PATTERN.test(name))
        throw new InvalidArgumentError('It may hold letters, digits, "_", and after its start "." and "-".');
      return name;
    });
}

function addNames(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",")];
}

function namespaceOf(vendor: string): string {
  if (!ID_NAMESPACE_PATTERN.test(vendor))
    throw new InvalidArgumentError('It may hold letters, digits, "." and "-".');
  return vendor.includes(".") ? vendor : `org.${vendor}`;
}

export function buildOptionsOf(
  { workspace, python }: Invocation,
  flags: BuildFlags,
  command: OutputCommand,
): Omit<BuildOptions, "out"> & { readonly kinds: readonly OutputKind[] } {
  const { target, strict, jobs, cache, sce, drafts, vendor: idNamespace } = flags;
  const products = flags.all ? "all" : (flags.product ?? (target === undefined ? undefined : []));
  if (!products) throw new UsageError("name a product with --product, or use --all");
  const kinds = chooseKinds(command, flags);
  const { root } = workspace();
  return {
    root,
    products,
    target,
    kinds,
    strict,
    jobs,
    cache,
    sce,
    drafts,
    idNamespace,
    python,
    time: buildTime(),
  };
}

/** Lint meets what a build does, except with a target's parameters and in the baselines of stable profiles. */
export function listedBy({ root, product, target }: BuildFlags): ListedBy {
  const where = [
    ...(root === undefined ? [] : ["--root", root]),
    ...(product ? ["--product", ...product] : []),
  ];
  return (code) =>
    target !== undefined || code === "stable"
      ? LISTED_BY_JSON(code)
      : ["content", "lint", ...where.map(shellWord), "--select", code].join(" ");
}

/** Relative if it is below the working folder. */
export function shownPath(path: string): string {
  const near = relative(".", path) || ".";
  return near.startsWith("..") ? path : near;
}

/** The time that SOURCE_DATE_EPOCH sets, for reproducible builds. */
export function buildTime(): Date | undefined {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return undefined;
  if (!/^\d{1,11}$/.test(epoch))
    throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
  return new Date(Number(epoch) * 1000);
}
