import { execFileSync, spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { BIN } from "./cli.ts";

export const IS_ROOT = process.geteuid() === 0;
export const NOBODY = 65534;

/** False if the tests run as root from a folder that no one else may read. */
export const CAN_BE_USER =
  !IS_ROOT ||
  spawnSync(process.execPath, [BIN, "--version"], { cwd: "/", uid: NOBODY, gid: NOBODY }).status === 0;

/** Makes symbolic links below a folder, from their paths and targets. */
export function makeLinks(root, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(target, join(root, path));
  }
}

/** Every name below a folder, with its mode, owner, and content or target. No link is followed. */
export function snapshot(root, dir = ".") {
  const entries = readdirSync(join(root, dir)).flatMap((name) => {
    const path = join(dir, name);
    const stats = lstatSync(join(root, path));
    const head = `${stats.mode.toString(8)} ${stats.uid}:${stats.gid}`;
    if (stats.isDirectory()) return [[path, head], ...Object.entries(snapshot(root, path))];
    if (stats.isSymbolicLink()) return [[path, `${head} -> ${readlinkSync(join(root, path))}`]];
    return [[path, stats.isFile() ? `${head} ${readFileSync(join(root, path), "latin1")}` : head]];
  });
  return Object.fromEntries(entries);
}

export function giveAway(root, owner) {
  execFileSync("chown", ["-hR", owner, root]);
}

/** Runs a line of Bash in which `content` is the bundled command. */
export function shell(cwd, line, options = {}) {
  const script = `content() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`;
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script], { cwd, encoding: "utf8", ...options });
  return { status, stdout, stderr };
}

/** The same without root's powers. Root gives the folder to the user who runs the line. */
export function shellAsUser(cwd, line) {
  if (IS_ROOT) giveAway(cwd, `${NOBODY}:${NOBODY}`);
  return shell(cwd, line, IS_ROOT ? { uid: NOBODY, gid: NOBODY } : {});
}
