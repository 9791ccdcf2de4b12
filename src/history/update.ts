// Opens the index of one folder, and brings it up to date with HEAD. A damaged index is rebuilt.
import type { Database } from "better-sqlite3";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { GitError, runGit } from "../base/git/run.ts";
import {
  asUsageError,
  checkPages,
  discardIfDamaged,
  emptyDatabase,
  inWriteTransaction,
  openDatabase,
  resetHistory,
  useWriteAheadLog,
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
  /** Discard what is indexed, and read the whole history again. */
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

const HOW_TO_COMPLETE = "clone it without --filter to get the rest";

/** The rows are up to date with HEAD, or there are none: old rows are never given out. */
export async function openIndex(options: IndexOptions): Promise<LayerIndex> {
  const { root, file } = options;
  // Git answers while the addon is loaded.
  const [found] = await Promise.all([
    inspectRepository(root, options.ignored ?? []).catch((cause: unknown) => {
      if (options.bundled && cause instanceof GitError) return cause.message;
      throw cause;
    }),
    ensureSqliteAddon(options.onInstall),
  ]);
  const isInOtherProject = options.bundled && (typeof found === "string" || found.prefix !== "");
  const repository = isInOtherProject ? "the bundled starter content comes without it" : found;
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
      throw new UsageError(`this partial clone lacks a part of its history: ${cause.reason}`, [
        HOW_TO_COMPLETE,
      ]);
    throw asUsageError(file, cause);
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
      await inWriteTransaction(db, onWait, async () => {
        // The run that this one waited for may have done the work.
        const freshness = options.rebuild ? "unusable" : await freshnessOf(db, repository);
        if (freshness === "unusable") resetHistory(db);
        if (freshness !== "current") await advance(db, repository, options.onProgress);
      });
    }
    await useWriteAheadLog(db, onWait);
    const notices = missingHistoryNotices(db, repository);
    return { db, head: repository.head, notices, complete: notices.length === 0 };
  } catch (cause) {
    db.close();
    throw cause;
  }
}

/** "behind" means that the rows can be added to. "unusable" means that no row can be kept. */
async function freshnessOf(db: Database, repository: Repository): Promise<"current" | "behind" | "unusable"> {
  const [stored, wanted] = [storedMeta(db), metaOf(repository)];
  if (stored.basis !== wanted.basis) return "unusable";
  if (stored.missing && (await hasBlob(repository.root, stored.missing))) return "unusable";
  const isCurrent = (["head", "tags", "text", "mailmap"] as const).every(
    (key) => stored[key] === wanted[key],
  );
  return isCurrent ? "current" : "behind";
}

function hasBlob(root: string, hash: string): Promise<boolean> {
  return runGit(root, ["cat-file", "--batch-check=%(objecttype)"], `${hash}\n`).then(
    ([type]) => type === "blob",
    () => false,
  );
}

function missingHistoryNotices(db: Database, { shallow, partial }: Repository): string[] {
  const notices: string[] = [];
  if (shallow.length > 0)
    notices.push(
      "This is a shallow clone, so older changes and releases are missing; `git fetch --unshallow --tags` gets them.",
    );
  if (storedMeta(db).missing)
    notices.push(
      `${partial ? "This partial clone" : "The repository"} lacks the content of some old files, so some renames and ` +
        `changes to selections, properties and macros are missing; ${partial ? HOW_TO_COMPLETE : "`git fsck` lists them"}.`,
    );
  return notices;
}
