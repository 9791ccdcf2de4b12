import type { Database } from "better-sqlite3";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { GitError, runGit } from "../base/git/run.ts";
import {
  checkPages,
  discardIfDamaged,
  emptyDatabase,
  explained,
  openDatabase,
  resetHistory,
  writing,
} from "./database.ts";
import { metaOf, storedMeta } from "./indexing/meta.ts";
import { inspectRepository, type Repository } from "./indexing/repository.ts";
import { ensureSqliteAddon } from "./sqlite-addon.ts";

export interface IndexOptions {
  readonly root: string;
  readonly file: string;
  /** Folders of the tree whose files belong to other layers, each with a closing slash. */
  readonly ignored?: readonly string[];
  /** The tree came with the package, so a repository around it is somebody else's project. */
  readonly bundled?: boolean;
  /** Read the whole file to look for damage, which is too slow for every query. */
  readonly verify?: boolean;
  /** Keep none of the history that is indexed. */
  readonly rebuild?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
  /** Called when another run keeps this one waiting. */
  readonly onWait?: (file: string) => void;
  /** Called when SQLite's addon has to be installed first, which may take a minute. */
  readonly onInstall?: () => void;
}

/** The history of one folder: a tree, or one layer of it. */
export interface LayerIndex {
  /** The caller closes it. With no history to read, its tables are empty and in memory. */
  readonly db: Database;
  /** The commit up to which it is indexed. Absent if there is no history. */
  readonly head?: string;
  /** For the user: why history is missing, or why the index was rebuilt. */
  readonly notices: readonly string[];
  /** Whether the rows cover the whole history. */
  readonly complete: boolean;
}

const UNFILTER = "clone it without --filter to get the rest";

/** Opens the index and brings it up to date with the tree's HEAD. It gives current rows or none. */
export async function openIndex(options: IndexOptions): Promise<LayerIndex> {
  const { root, file } = options;
  await ensureSqliteAddon(options.onInstall);
  const found = await inspectRepository(root, options.ignored ?? []);
  const isForeign = options.bundled && (typeof found === "string" || found.prefix !== "");
  const repository = isForeign ? "the bundled starter content comes without it" : found;
  if (typeof repository === "string")
    return { db: emptyDatabase(), notices: [`There is no history to show: ${repository}.`], complete: false };
  try {
    return await openCurrent(repository, options).catch(async (cause: unknown) => {
      if (!discardIfDamaged(file, cause)) throw cause;
      const index = await openCurrent(repository, options);
      return { ...index, notices: [`${file} was damaged, and has been rebuilt.`, ...index.notices] };
    });
  } catch (cause) {
    if (cause instanceof GitError && repository.partial)
      throw new UsageError(`this partial clone lacks a part of its history: ${cause.reason}`, [UNFILTER]);
    throw explained(file, cause);
  }
}

async function openCurrent(repository: Repository, options: IndexOptions): Promise<LayerIndex> {
  const onWait = (): void => options.onWait?.(options.file);
  const db = await openDatabase(options.file, onWait);
  try {
    if (options.verify) checkPages(db);
    if (options.rebuild || (await freshnessOf(db, repository)) !== "current") {
      // Loaded only here, as most runs find the index current.
      const { advance } = await import("./indexing/advance.ts");
      await writing(db, onWait, async () => {
        // The run that this one waited for may have done the work.
        const standing = options.rebuild ? "useless" : await freshnessOf(db, repository);
        if (standing === "useless") resetHistory(db);
        if (standing !== "current") await advance(db, repository, options.onProgress);
      });
    }
    const notices = gapsIn(db, repository);
    return { db, head: repository.head, notices, complete: notices.length === 0 };
  } catch (cause) {
    db.close();
    throw cause;
  }
}

async function freshnessOf(db: Database, repository: Repository): Promise<"current" | "behind" | "useless"> {
  const [stored, wanted] = [storedMeta(db), metaOf(repository)];
  if (stored.basis !== wanted.basis) return "useless";
  if (stored.missing && (await hasBlob(repository.root, stored.missing))) return "useless";
  return stored.head === wanted.head && stored.tags === wanted.tags ? "current" : "behind";
}

function hasBlob(root: string, hash: string): Promise<boolean> {
  return runGit(root, ["cat-file", "--batch-check=%(objecttype)"], `${hash}\n`).then(
    ([type]) => type === "blob",
    () => false,
  );
}

function gapsIn(db: Database, { shallow, partial }: Repository): string[] {
  const gaps: string[] = [];
  if (shallow.length > 0)
    gaps.push(
      "This is a shallow clone, so older changes and releases are missing; `git fetch --unshallow --tags` gets them.",
    );
  if (storedMeta(db).missing)
    gaps.push(
      `${partial ? "This partial clone" : "The repository"} lacks the content of some old files, so some renames and ` +
        `changes to selections, properties and macros are missing; ${partial ? UNFILTER : "`git fsck` lists them"}.`,
    );
  return gaps;
}
