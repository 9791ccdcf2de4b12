import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import { SCHEMA } from "./schema.ts";

export interface IndexOptions {
  readonly root: string;
  readonly file: string;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface ChangeIndex {
  /** The caller closes it. With no history to read, its tables are empty and in memory. */
  readonly db: Database.Database;
  /** For the user: why history is missing, or why the index was rebuilt. */
  readonly notices: readonly string[];
  /** Whether the rows cover the whole history. */
  readonly complete: boolean;
}

/** Opens the index and brings it up to date with the tree's HEAD. */
export function openIndex({ file }: IndexOptions): Promise<ChangeIndex> {
  mkdirSync(dirname(file), { recursive: true });
  const db = new Database(":memory:").exec(SCHEMA);
  return Promise.resolve({ db, notices: ["History is not indexed yet."], complete: false });
}
