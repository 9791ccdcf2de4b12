// Copies of the tree as commits have it. Hooks need real files, and to copy them all takes longer than a review of a
// small edit, so the last few copies are kept.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { join, relative } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { removeAbandoned } from "../../base/files/abandoned.ts";
import { runGit } from "../../base/git/run.ts";
import { readSealed, writeSealed } from "../../compiler/cache/sealed.ts";
import { toolVersion } from "../../compiler/cache/tool-version.ts";
import { digest } from "../../compiler/cache/tracked-files.ts";
import { treeAtRef } from "../compat/releases/git-tree.ts";

const KEPT_COPIES = 4;
const STAGING = "staging-";

/** A tree on disk. */
export interface TreeFolder {
  readonly root: string;
  /** The files that are empty, because the repository lacks their content. */
  readonly lacking: readonly string[];
}

/** What a copy holds. `root` and `paths` are relative to its folder. */
interface Inventory extends TreeFolder {
  readonly paths: readonly string[];
}

/** A copy of the tree at a commit. `dir` holds all copies. */
export async function copyOfCommit(
  root: string,
  commit: string,
  dir: string,
  onCopy: () => void,
): Promise<TreeFolder> {
  mkdirSync(dir, { recursive: true });
  const name = `${commit}-${digest(toolVersion() + realpathSync(root)).slice(0, 8)}`;
  const folder = join(dir, name);
  let inventory = intactInventory(folder, name);
  if (inventory && !(await hasAnyOf(root, commit, inventory.lacking)))
    utimesSync(folder, new Date(), new Date());
  else {
    onCopy();
    rmSync(folder, { recursive: true, force: true });
    removeOldCopies(dir);
    const staging = join(dir, `${STAGING}${process.pid}-${name}`);
    try {
      inventory = await copyInto(staging, root, commit);
      writeSealed(join(staging, "inventory"), name, Buffer.from(JSON.stringify(inventory)));
      // Another review may have made the same copy meanwhile.
      if (!existsSync(folder)) renameSync(staging, folder);
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  }
  return { root: join(folder, inventory.root), lacking: inventory.lacking };
}

async function hasAnyOf(root: string, commit: string, files: readonly string[]): Promise<boolean> {
  if (files.length === 0) return false;
  const names = files.map((file) => `${commit}:./${file}\n`).join("");
  // In a partial clone git may end at a blob that it lacks, and says nothing of the others.
  const types = await runGit(root, ["cat-file", "--batch-check=%(objecttype)"], names).catch(() => ["blob"]);
  return types.includes("blob");
}

async function copyInto(folder: string, root: string, commit: string): Promise<Inventory> {
  mkdirSync(join(folder, "files"), { recursive: true });
  const tree = await treeAtRef(root, commit, join(folder, "files"));
  if (!tree) throw new UsageError(`git knows no commit ${commit}`);
  return {
    root: relative(realpathSync(folder), tree.root),
    lacking: tree.lacking,
    paths: pathsBelow(folder, "files"),
  };
}

/** The folder and all that it holds. Links are not followed. */
function pathsBelow(top: string, dir: string): string[] {
  const entries = readdirSync(join(top, dir), { withFileTypes: true });
  return [dir].concat(
    ...entries.map((entry) =>
      entry.isDirectory() ? pathsBelow(top, `${dir}/${entry.name}`) : `${dir}/${entry.name}`,
    ),
  );
}

/**
 * Nothing, if anything in the copy has changed since its inventory was written. A search and replace over the checkout
 * reaches the copies too, and its edits would then be missing from the review.
 */
function intactInventory(folder: string, name: string): Inventory | undefined {
  const body = readSealed(join(folder, "inventory"), name);
  if (!body) return undefined;
  const inventory = JSON.parse(body.toString()) as Inventory;
  const sealed = statSync(join(folder, "inventory")).ctimeMs;
  const isUntouched = (path: string): boolean =>
    (lstatSync(`${folder}/${path}`, { throwIfNoEntry: false })?.ctimeMs ?? Infinity) <= sealed;
  return inventory.paths.every(isUntouched) ? inventory : undefined;
}

function removeOldCopies(dir: string): void {
  removeAbandoned(dir, STAGING);
  const lastUse = (name: string): number =>
    statSync(join(dir, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const newestFirst = readdirSync(dir)
    .filter((name) => !name.startsWith(STAGING))
    .sort((a, b) => lastUse(b) - lastUse(a));
  for (const name of newestFirst.slice(KEPT_COPIES - 1))
    rmSync(join(dir, name), { recursive: true, force: true });
}
