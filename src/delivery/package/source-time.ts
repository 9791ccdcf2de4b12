import { statSync } from "node:fs";
import { join } from "node:path";
import { GitError, runGit } from "../../base/git/run.ts";
import { Files } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";

/** A time that belongs to the sources and not to the build: of the last commit, or outside git of the newest file. */
export async function sourceTime(root: string): Promise<Date> {
  const seconds = (await lastCommitTime(root)) ?? newestFileTime(root);
  return new Date(seconds * 1000);
}

async function lastCommitTime(root: string): Promise<number | undefined> {
  try {
    // A tree that was unpacked inside some other repository has no commit of its own.
    const [seconds] = await runGit(root, ["log", "-1", "--no-show-signature", "--format=%ct", "--", "."]);
    return seconds ? Number(seconds) : undefined;
  } catch (cause) {
    if (cause instanceof GitError) return undefined;
    throw cause;
  }
}

function newestFileTime(root: string): number {
  const files = new Files(root);
  let newest = 0;
  const visit = (dir: string): void => {
    const listing = files.list(dir);
    for (const name of listing.files)
      newest = Math.max(newest, statSync(join(root, dir, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
    for (const name of listing.dirs) visit(`${dir}/${name}`);
  };
  for (const layer of findLayers(files)) {
    for (const [kind, dir] of Object.entries(layer)) if (kind !== "root" && kind !== "constants") visit(dir);
  }
  return Math.floor(newest / 1000);
}
