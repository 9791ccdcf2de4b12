import { join, resolve } from "node:path";
import type { IndexOptions } from "../history/update.ts";
import type { Invocation } from "./invocation.ts";

export const DB_OPTION = ["--db <file>", "the change index (default: build/changes.sqlite)"] as const;

const BAR_WIDTH = 30;
/** An update of fewer changes ends before anyone could read a progress bar. */
const MIN_CHANGES_FOR_BAR = 50;

/** How every command opens the change index: where it is, and what the user sees while it is updated. */
export function indexOptions(
  { terminal, workspace }: Invocation,
  flags: { readonly db?: string },
): IndexOptions {
  const { root, out, bundled } = workspace();
  const file = resolve(flags.db ?? join(out, "changes.sqlite"));
  const drawn = process.stderr.isTTY && !terminal.quiet && process.env.TERM !== "dumb";
  let shown: number | undefined;
  return {
    root,
    file,
    bundled,
    onInstall: () =>
      terminal.notice(
        "Installing SQLite for the change index, once. If it cannot be downloaded it is compiled, which takes about a minute.",
      ),
    onWait: (busyFile) => terminal.notice(`Waiting for another run that is updating ${busyFile}.`),
    onProgress(done, total) {
      const percent = Math.floor((100 * done) / total);
      if (!drawn || total < MIN_CHANGES_FOR_BAR || percent === shown) return;
      shown = percent;
      const bar = "#".repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH);
      process.stderr.write(`\r\x1b[K${done < total ? `Indexing history [${bar}] ${done}/${total}` : ""}`);
    },
  };
}
