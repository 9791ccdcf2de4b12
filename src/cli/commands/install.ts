import type { Command } from "commander";
import { constants } from "node:os";
import { resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { stableGate } from "../../compare/compat/stable/gate.ts";
import {
  buildOptionsOf,
  listedBy,
  packageNameOption,
  shownPath,
  withBuildFlags,
  type BuildFlags,
} from "../build-flags.ts";
import { invoke, withExamples, type Invocation } from "../invocation.ts";

interface Flags extends BuildFlags {
  readonly name: string;
  readonly prefix: string;
  readonly destdir?: string;
}

export function addInstallCommand(program: Command): void {
  const command = withBuildFlags(program.command("install"), "install")
    .description("build products, and lay out their files as distributions package them")
    .requiredOption("--prefix <dir>", "where the files will be on the system, such as /usr")
    .option("--destdir <dir>", "install below this folder in place of /, and write nothing outside it")
    .option("-o, --out <dir>", "build in this folder, and keep it (default: a folder that is removed again)")
    .addOption(packageNameOption())
    .action(() => invoke(command, (invocation) => runInstall(invocation, command.optsWithGlobals<Flags>())));
  withExamples(
    command,
    "content install --product rhel9 --prefix /usr --destdir pkgroot",
    "content install --all --prefix /usr --destdir pkgroot --skip components bash --with rule-playbooks",
  );
}

async function runInstall(invocation: Invocation, flags: Flags): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const { name, prefix, destdir } = flags;
  // A shell gives "" for a variable that is not set, and that must not come to mean the real system.
  if (prefix === "" || destdir === "")
    throw new UsageError(`--${prefix === "" ? "prefix" : "destdir"} is empty`);
  const options = buildOptionsOf(invocation, flags, "install");
  const out = flags.out === undefined ? undefined : resolve(flags.out);
  const borrowCacheOf = flags.cache ? workspace().out : undefined;
  // Ending by `exit` lets the install remove its work folder.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));

  const { install } = await import("../../delivery/package/install.ts");
  const result = await install({ ...options, name, prefix, destdir, out, borrowCacheOf }, stableGate);
  terminal.diagnostics(result.diagnostics, listedBy(flags));
  const { ok, destination, installed, diagnostics } = result;
  const products = result.products.map(({ product }) => product);
  terminal.result({ ok, products, destination, files: installed, diagnostics }, () =>
    ok && !terminal.quiet
      ? [`${products.join(", ")}: ${count(installed.length, "file")} -> ${shownPath(destination)}`]
      : [],
  );
  if (!ok) terminal.notice("Nothing was installed.");
  return ok;
}
