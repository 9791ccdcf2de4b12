import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { FileChange, Plan } from "./plan.ts";

/** Changes all the files or none. It refuses if any is not as it was when the plan was made. */
export function applyPlan(root: string, { changes }: Plan): void {
  const stale = changes.filter(({ path, before }) => {
    const file = join(root, path);
    return existsSync(file) ? !before?.equals(readFileSync(file)) : before !== undefined;
  });
  if (stale.length > 0) {
    throw new ContentError(
      ...stale.map(({ path }) =>
        error("stale-plan", "this file changed meanwhile; nothing was written", startOf(path)),
      ),
    );
  }

  const started: FileChange[] = [];
  try {
    for (const change of changes) {
      started.push(change);
      put(root, change, change.after);
    }
  } catch (cause) {
    const failed = started.pop();
    for (const change of started.reverse()) put(root, change, change.before);
    if (failed) removeEmptyParents(root, failed.path);
    const message = `cannot write this file, so nothing was changed: ${(cause as Error).message.split(",")[0]}`;
    throw new ContentError(error("unwritable", message, startOf(failed?.path ?? ".")));
  }
}

/** A file is replaced in one step, so it is never seen half written. A link stays a link. */
function put(root: string, { path, mode }: FileChange, bytes: Buffer | undefined): void {
  const file = join(root, path);
  if (!bytes) {
    rmSync(file, { force: true });
    return removeEmptyParents(root, path);
  }
  const target = existsSync(file) ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(temporary, bytes);
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function removeEmptyParents(root: string, path: string): void {
  try {
    for (let dir = dirname(path); dir !== "."; dir = dirname(dir)) rmdirSync(join(root, dir));
  } catch {
    // The folder holds something else.
  }
}
