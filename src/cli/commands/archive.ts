import type { Command } from "commander";
import { join, resolve } from "node:path";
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
}

export function addArchiveCommand(program: Command): void {
  const command = withBuildFlags(program.command("archive"), "archive")
    .description("build all products or those named, and pack a release as zip and tar.gz with checksums")
    .option("-o, --out <dir>", "the output folder, which gets zipfile/ (default: build)")
    .addOption(packageNameOption())
    .action(() => invoke(command, (invocation) => runArchive(invocation, command.optsWithGlobals<Flags>())));
  withExamples(command, "content archive", "content archive --product rhel9 --name acme-baselines");
}

async function runArchive(invocation: Invocation, flags: Flags): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const all = flags.product === undefined && flags.target === undefined;
  const options = buildOptionsOf(invocation, { ...flags, all }, "archive");
  const out = resolve(flags.out ?? workspace().out);
  const { archive } = await import("../../delivery/package/archive.ts");
  const { ok, products, archives, diagnostics } = await archive(
    { ...options, out, name: flags.name },
    stableGate,
  );
  terminal.diagnostics(diagnostics, listedBy(flags));
  terminal.result(
    { ok, products: products.map(({ product }) => product), out, files: archives, diagnostics },
    () => (terminal.quiet ? [] : archives.map((path) => shownPath(join(out, path)))),
  );
  return ok;
}
