import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { removeAbandoned } from "../../base/files/abandoned.ts";
import { WriteError } from "../../base/files/atomic-write.ts";
import { isWithin } from "../../base/files/real-path.ts";
import { isSystemError, succeeds } from "../../base/files/system-error.ts";

const STEM = ".content-build-";

/**
 * Gives `work` a new folder inside `parent`, an absolute path, and removes it afterwards, also if the process exits
 * meanwhile. If `parent` had to be made and stays empty, it goes too.
 */
export async function inWorkFolder<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = join(parent, `${STEM}${process.pid}-${randomUUID()}`);
  let firstMade: string | undefined;
  const remove = (): void => {
    succeeds(() => rmSync(folder, { recursive: true, force: true }));
    for (let dir = parent; firstMade !== undefined && isWithin(dir, firstMade); dir = dirname(dir))
      succeeds(() => rmdirSync(dir));
  };
  process.on("exit", remove);
  try {
    try {
      firstMade = mkdirSync(parent, { recursive: true });
      for (let dir = parent; firstMade !== undefined && isWithin(dir, firstMade); dir = dirname(dir))
        chmodSync(dir, 0o755);
      removeAbandoned(parent, STEM);
      mkdirSync(folder, { mode: 0o700 });
    } catch (cause) {
      throw isSystemError(cause) ? new WriteError(parent, cause) : cause;
    }
    return await work(folder);
  } finally {
    process.off("exit", remove);
    remove();
  }
}
