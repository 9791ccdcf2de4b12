import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { ContentError, inReadingOrder, UsageError } from "../base/diagnostics/diagnostic.ts";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { findTree } from "../tree/layout.ts";
import type { Tree } from "../tree/tree.ts";
import { Terminal } from "./terminal.ts";

interface GlobalOptions {
  readonly root?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly python: boolean;
}

/** The tree that a command works on. */
export interface Workspace {
  readonly root: string;
  /** Whether it is the starter content of the installed package, which must not be written to. */
  readonly bundled: boolean;
  /** Where output, the cache and the change index go unless the user says otherwise. */
  readonly out: string;
}

/** What every command gets from the global options. */
export interface Invocation {
  readonly terminal: Terminal;
  /** False with `--no-python`. */
  readonly python: boolean;
  workspace(): Workspace;
}

/** Opens the tree that the command works on, for as long as `use` runs. */
export async function inTree<T>(
  { workspace, python }: Invocation,
  use: (tree: Tree) => T | Promise<T>,
): Promise<T> {
  const { withTree } = await import("../tree/tree.ts");
  return withTree(workspace().root, { python }, use);
}

/**
 * Runs a command, which returns whether it succeeded, and sets the exit code.
 * Exit 0: fine. Exit 1: invalid content, findings or failed scenarios. Exit 2: wrong usage or a missing tool.
 */
export async function invoke(
  command: Command,
  run: (invocation: Invocation) => Promise<boolean>,
): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions>();
  const terminal = new Terminal(options);
  let workspace: Workspace | undefined;
  try {
    const succeeded = await run({
      terminal,
      python: options.python,
      workspace: () => (workspace ??= findWorkspace(options, terminal)),
    });
    process.exitCode = succeeded ? 0 : 1;
  } catch (cause) {
    if (cause instanceof UsageError) {
      terminal.failure(cause.message, cause.notes);
      process.exitCode = 2;
    } else if (cause instanceof ContentError) {
      const diagnostics = inReadingOrder(cause.diagnostics);
      terminal.diagnostics(diagnostics);
      terminal.result({ ok: false, diagnostics }, () => []);
      process.exitCode = 1;
    } else throw cause;
  }
}

function findWorkspace({ root }: GlobalOptions, terminal: Terminal): Workspace {
  if (root !== undefined && !existsSync(`${root}/.`)) throw new UsageError(`there is no folder ${root}`);
  const found = root === undefined ? findTree(process.cwd()) : resolve(root);
  if (!found) terminal.notice("No content tree here or above; using the bundled starter content.");
  return {
    root: found ?? PACKAGE_ROOT,
    bundled: !found || isInstalledPackage(found),
    out: resolve(root === undefined && found ? found : ".", "build"),
  };
}

/** False for a clone of the tool, whose starter content may be edited like any other tree. */
function isInstalledPackage(root: string): boolean {
  return basename(dirname(PACKAGE_ROOT)) === "node_modules" && realpathSync(root) === PACKAGE_ROOT;
}

export function bundledContentError(...notes: readonly string[]): UsageError {
  return new UsageError("the bundled starter content is part of the installed package, and is never edited", [
    'run "content init" for a tree of your own',
    ...notes,
  ]);
}

export function withExamples(command: Command, ...examples: readonly string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(text);
}
