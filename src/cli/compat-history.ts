import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ContentError, UsageError } from "../base/diagnostics/diagnostic.ts";
import { GitError } from "../base/git/run.ts";
import type { HistoricalSuccessors } from "../compare/compat/product-release.ts";
import type { TreeSource } from "../compare/compat/releases/open.ts";
import { renamesBetween } from "../history/renames.ts";
import type { IndexOptions } from "../history/update.ts";

/**
 * The renames between two sides of `compat`. They only add hints, so whatever keeps the index from being read is a
 * notice. `index` is used if it is that of the new side's tree. Any other tree is indexed in a temporary folder, as its
 * history would replace the one in that file.
 */
export async function historyForCompat(
  before: TreeSource,
  after: TreeSource,
  index: IndexOptions | undefined,
  notify: (text: string) => void,
): Promise<HistoricalSuccessors> {
  let temporary: string | undefined;
  try {
    const options =
      index && realpathSync(index.root) === realpathSync(after.root)
        ? index
        : { file: join((temporary = mkdtempSync(join(tmpdir(), "content-index-"))), "changes.sqlite") };
    const { successors, notices } = await renamesBetween(before, after, options);
    for (const notice of notices) notify(notice);
    return successors;
  } catch (cause) {
    const isSystemFailure = cause instanceof Error && "syscall" in cause;
    if (!(cause instanceof UsageError || cause instanceof ContentError || isSystemFailure)) throw cause;
    // Folders outside git have no history to miss.
    if (!(cause instanceof GitError && cause.reason.startsWith("not a git repository")))
      notify(`The history was not searched for successors: ${cause.message}.`);
    return new Map();
  } finally {
    if (temporary) rmSync(temporary, { recursive: true, force: true });
  }
}
