import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";

/** A folder of the user's cache. Only its owner may enter: roots hold set-uid programs that get no updates. */
export function storeDir(name: "roots" | "runs"): string {
  const dir = resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "content", name);
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
  } catch (cause) {
    throw new UsageError(`cannot make ${dir}: ${(cause as Error).message}`, [
      "XDG_CACHE_HOME chooses another place",
    ]);
  }
  return dir;
}

export const remove = (dir: string): Promise<void> =>
  rm(dir, { recursive: true, force: true, maxRetries: 5 });

/**
 * The cached folder for a recipe, which is any data that determines its content. If there is none yet, `make` gets a
 * scratch folder and fills the subfolder `changes`, which is renamed into the cache once it is complete. Of several
 * processes one makes it, and the others wait.
 */
export async function cached(
  name: string,
  recipe: unknown,
  signal: AbortSignal,
  make: (scratch: string) => Promise<void>,
): Promise<string> {
  const hash = createHash("sha256").update(JSON.stringify(recipe)).digest("hex").slice(0, 12);
  const dir = join(storeDir("roots"), `${name}-${hash}`);
  if (existsSync(dir)) return dir;
  // The lock is held until the pipe closes, which it does even if this process is killed.
  const lock = spawn("flock", ["--no-fork", `${dir}.lock`, "sh", "-c", "echo; exec cat"], { detached: true });
  try {
    const exited = once(lock, "exit").then(() => false);
    if (!(await Promise.race([once(lock.stdout, "data", { signal }), exited])))
      throw new UsageError(`cannot lock ${dir}.lock`);
    if (existsSync(dir)) return dir;
    const scratch = `${dir}.partial`;
    await remove(scratch);
    mkdirSync(scratch);
    try {
      await make(scratch);
      await rename(join(scratch, "changes"), dir);
    } finally {
      await remove(scratch);
    }
    return dir;
  } finally {
    lock.kill();
  }
}
