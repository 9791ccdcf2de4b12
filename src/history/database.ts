// The SQLite file of an index: opening it, waiting for other writers, and turning failures into messages.
import Database from "better-sqlite3";
import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { APPLICATION_ID, HISTORY_TABLES, SCHEMA, SCHEMA_VERSION } from "./schema.ts";
import { TEXT_SCHEMA } from "./text-schema.ts";

const LOCK_TIMEOUT_MS = 300_000;
const USE_ANOTHER_FILE = "name another file with --db";

function codeOf(cause: unknown): string {
  return cause instanceof Error && "code" in cause ? String(cause.code) : "";
}

export function emptyDatabase(): Database.Database {
  return new Database(":memory:").exec(SCHEMA + TEXT_SCHEMA);
}

/** Opens a change index of this version, making it if need be. A file that is anything else is left as it is. */
export async function openDatabase(file: string, onWait?: () => void): Promise<Database.Database> {
  mkdirSync(dirname(file), { recursive: true });
  const db = new Database(resolve(file));
  try {
    // Tables outside HISTORY_TABLES may refer to changes that are deleted when the history is rewritten.
    db.pragma("foreign_keys = OFF");
    // Only a new file takes this. Edited text is long, and fewer pages are quicker to write and to search.
    db.pragma("page_size = 16384");
    if ((await retryWhileLocked(db, onWait, () => db.transaction(versionOf)(db, file))) < SCHEMA_VERSION) {
      await inWriteTransaction(db, onWait, () => {
        if (versionOf(db, file) < SCHEMA_VERSION) resetHistory(db);
      });
    }
    db.pragma("synchronous = NORMAL");
    return db;
  } catch (cause) {
    db.close();
    throw cause;
  }
}

/**
 * With a write-ahead log, a long update does not hold up those who read. A new index gets one only once it is filled,
 * as the log would have every page written twice, and there is nothing to read until then.
 */
export async function useWriteAheadLog(db: Database.Database, onWait?: () => void): Promise<void> {
  await retryWhileLocked(db, onWait, () => db.pragma("journal_mode = WAL"));
}

function versionOf(db: Database.Database, file: string): number {
  const version = db.pragma("user_version", { simple: true }) as number;
  if (db.pragma("application_id", { simple: true }) !== APPLICATION_ID) {
    if (!db.prepare("SELECT 1 FROM sqlite_schema").get()) return 0;
    throw new UsageError(`${file} is a database, but not a change index`, [USE_ANOTHER_FILE]);
  }
  if (version > SCHEMA_VERSION)
    throw new UsageError(
      `${file} was written by a newer version of content (schema ${version}; this version reads ${SCHEMA_VERSION})`,
      [`upgrade content, delete the file, or ${USE_ANOTHER_FILE}`],
    );
  return version;
}

export function resetHistory(db: Database.Database): void {
  for (const table of HISTORY_TABLES) db.exec(`DROP TABLE IF EXISTS ${table}`);
  db.exec(SCHEMA);
  db.pragma(`application_id = ${APPLICATION_ID}`);
  db.pragma(`user_version = ${SCHEMA_VERSION}`);
}

/** Does the work as one transaction, after any other writer. If the process dies, the index stays as it was. */
export async function inWriteTransaction(
  db: Database.Database,
  onWait: (() => void) | undefined,
  work: () => void | Promise<void>,
): Promise<void> {
  await retryWhileLocked(db, onWait, () => db.exec("BEGIN IMMEDIATE"));
  try {
    await work();
    db.exec("COMMIT");
  } finally {
    if (db.inTransaction) db.exec("ROLLBACK");
  }
}

/**
 * Ends the open transaction with a write that nothing depends on, and begins another. The write is given up if the file
 * is read-only or full, or if another run has written since the transaction began.
 */
export function tryToWrite(db: Database.Database, write: () => void): void {
  db.pragma("busy_timeout = 0");
  try {
    write();
    db.exec("COMMIT");
  } catch (cause) {
    if (!/^SQLITE_(BUSY|READONLY|FULL|IOERR)/.test(codeOf(cause))) throw cause;
    if (db.inTransaction) db.exec("ROLLBACK");
  } finally {
    db.pragma(`busy_timeout = ${LOCK_TIMEOUT_MS}`);
  }
  db.exec("BEGIN");
}

/** SQLite's own busy timeout would block the event loop, and the other writer may be running in this process. */
async function retryWhileLocked<T>(
  db: Database.Database,
  onWait: (() => void) | undefined,
  step: () => T,
): Promise<T> {
  const deadline = Date.now() + LOCK_TIMEOUT_MS;
  db.pragma("busy_timeout = 0");
  try {
    for (let attempt = 1; ; attempt += 1) {
      try {
        return step();
      } catch (cause) {
        if (!codeOf(cause).startsWith("SQLITE_BUSY") || Date.now() > deadline) throw cause;
      }
      if (attempt === 10) onWait?.();
      await sleep(50);
    }
  } finally {
    db.pragma(`busy_timeout = ${LOCK_TIMEOUT_MS}`);
  }
}

/** Removes the file if SQLite reported damage, but only if the file's header marks it as a change index. */
export function discardIfDamaged(file: string, cause: unknown): boolean {
  if (!/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(cause)) || !existsSync(file)) return false;
  const header = Buffer.alloc(72);
  const descriptor = openSync(file, "r");
  readSync(descriptor, header);
  closeSync(descriptor);
  if (header.readUInt32BE(68) !== APPLICATION_ID) return false;
  for (const suffix of ["-wal", "-shm", ""]) rmSync(file + suffix, { force: true });
  return true;
}

/** Reads every page, and fails as a query would if one is damaged. */
export function checkPages(db: Database.Database): void {
  const verdict = db.pragma("quick_check(1)", { simple: true });
  if (verdict !== "ok") throw new Database.SqliteError(String(verdict), "SQLITE_CORRUPT");
}

/** A failure of SQLite or of the file system as a message for the user. Any other failure stays as it is. */
export function asUsageError(file: string, cause: unknown): unknown {
  const code = codeOf(cause);
  if (code === "SQLITE_NOTADB")
    return new UsageError(`${file} is not a change index, or is damaged beyond recognition`, [
      `delete it, or ${USE_ANOTHER_FILE}`,
    ]);
  if (code.startsWith("SQLITE_BUSY"))
    return new UsageError(`another process keeps ${file} locked`, [USE_ANOTHER_FILE]);
  if (cause instanceof Error && /^(SQLITE_|E[A-Z]+$)/.test(code))
    return new UsageError(`cannot use ${file} as the change index: ${cause.message}`, [
      `delete it, or ${USE_ANOTHER_FILE}`,
    ]);
  return cause;
}
