// The native part of better-sqlite3, its addon, is missing after an install that ran no scripts, such as that of
// `npm start`. It is then installed on first use, by the package's own install script, which downloads or compiles it.
//
// - The script runs in a private copy of the package, and one rename puts the finished addon in place. So no run loads
//   half an addon, however many start at once or are killed.
// - The lock only saves work: it lets one run compile while the others wait. Two runs that both hold it do no harm.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, renameSync, statSync } from "node:fs";
import { rm, utimes } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { UsageError } from "../base/diagnostics/diagnostic.ts";

const ADDON = "build/Release/better_sqlite3.node";
const COPY_PREFIX = "install-";

/** The run that holds the lock touches it this often. A lock that stays untouched was left by a run that died. */
const HEARTBEAT_MS = 500;
const ABANDONED_AFTER_MS = 5000;

/** The package's own -O3 takes twice as long to compile, for little gain: see docs/building.md. */
const COMPILER_SETTINGS = { CFLAGS: "-O1", CXXFLAGS: "-O0", JOBS: "max" };

/** Returns once SQLite can be used. `onInstall` is called first if that means a wait. */
export async function ensureSqliteAddon(onInstall?: () => void): Promise<void> {
  if (hasAddon()) return;
  const packageDir = packageFolder();
  const lock = join(packageDir, "build/installing.lock");
  try {
    makeFolder(dirname(lock));
    let locked = await tryToLock(lock);
    onInstall?.();
    while (!locked) {
      await sleep(HEARTBEAT_MS);
      if (hasAddon()) return;
      locked = await tryToLock(lock);
    }
    await whileLocked(lock, () => install(packageDir));
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new UsageError(`cannot install SQLite's addon in ${packageDir}: ${cause.message}`, [
      'run "content changes index" once as a user who can write to that folder',
    ]);
  }
}

function packageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve("better-sqlite3/package.json"));
}

export function hasAddon(): boolean {
  try {
    new Database(":memory:").close();
    return true;
  } catch (cause) {
    // When it finds no addon, the package lists the paths that it tried.
    if (cause instanceof Error && "tries" in cause) return false;
    throw new UsageError(`cannot load SQLite's addon: ${(cause as Error).message.replaceAll("\n", " ")}`, [
      `delete ${join(packageFolder(), "build")}, and the next run installs it again`,
    ]);
  }
}

async function tryToLock(lock: string): Promise<boolean> {
  const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  if (touched !== undefined && Math.abs(Date.now() - touched) > ABANDONED_AFTER_MS)
    await rm(lock, { recursive: true, force: true });
  return makeFolder(lock);
}

/** False if it exists already. A recursive `mkdirSync` would report a read-only file system as a missing folder. */
function makeFolder(dir: string): boolean {
  try {
    mkdirSync(dir);
    return true;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw cause;
  }
}

/** Keeps the lock fresh during the work, and then gives it up. */
async function whileLocked(lock: string, work: () => Promise<void>): Promise<void> {
  const touch = (): Promise<void> => utimes(lock, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(touch, HEARTBEAT_MS);
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    await discard(lock);
  }
}

async function install(packageDir: string): Promise<void> {
  // The run that held the lock before may have finished since this one last looked.
  if (hasAddon()) return;
  const buildDir = join(packageDir, "build");
  // Inside the package, the copy finds the package's dependencies, and is on the same file system for the rename.
  const copy = mkdtempSync(join(buildDir, COPY_PREFIX));
  try {
    for (const name of ["package.json", "binding.gyp", "deps", "src"])
      cpSync(join(packageDir, name), join(copy, name), { recursive: true });
    await runInstallScript(copy);
    makeFolder(dirname(join(packageDir, ADDON)));
    renameSync(join(copy, ADDON), join(packageDir, ADDON));
  } catch (cause) {
    // A run that finished first has removed this one's copy.
    if (!hasAddon()) throw cause;
  } finally {
    await discard(copy);
  }
  // Runs that were killed have left their copies.
  for (const name of readdirSync(buildDir))
    if (name.startsWith(COPY_PREFIX)) await discard(join(buildDir, name));
}

/** npm brings node-gyp, and the user's settings for proxies, mirrors and Node.js headers. */
async function runInstallScript(cwd: string): Promise<void> {
  const env = { ...COMPILER_SETTINGS, ...process.env };
  const child = spawn("npm run install", { cwd, env, shell: true, stdio: ["ignore", "ignore", "pipe"] });
  let output = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output += text));
  await once(child, "close");
  if (child.exitCode === 0) return;
  throw new UsageError("SQLite's addon could be neither downloaded nor compiled", [
    ...(child.signalCode ? [`its install script was ended by ${child.signalCode}`] : reasonsIn(output)),
    "compiling needs npm, Python, make and a C++ compiler; on Debian: apt-get install python3 make g++",
  ]);
}

/** The last lines that say what went wrong, without node-gyp's progress, call stack and list of versions. */
function reasonsIn(output: string): string[] {
  const noise = /^(npm |\(|gyp (info|http|ERR! (?!stack \w*Error)))/;
  return output
    .split("\n")
    .filter((line) => line.trim() && !noise.test(line))
    .slice(-8);
}

/** A compiler that outlived its run may still write there. What cannot be removed only takes up space. */
function discard(dir: string): Promise<void> {
  return rm(dir, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}
