import { createHash } from "node:crypto";
import type { Database } from "better-sqlite3";
import { TEXT_VERSION } from "../text-schema.ts";
import type { Repository } from "./repository.ts";

/** What the rows of an index were made from, as the table `meta` holds it. */
export interface IndexMeta {
  readonly head: string;
  /** A digest of all tags. */
  readonly tags: string;
  /** A digest of the facts that bear on every row. When it differs, no row can be kept. */
  readonly basis: string;
  /** The version of the tables of text. */
  readonly text: string;
  /** A digest of the mailmap. */
  readonly mailmap: string;
  /** One of the blobs that the repository lacked. */
  readonly missing?: string;
}

export function metaOf(repository: Repository): IndexMeta {
  const { head, tags, prefix, web, shallow, grafts, ignored, mailmap } = repository;
  const digest = (data: unknown): string => createHash("sha256").update(JSON.stringify(data)).digest("hex");
  // With no folder to ignore, the digest must stay the one that stored indexes have.
  const basis = digest([prefix, web, shallow, grafts, ...ignored]);
  return { head, tags: digest(tags), basis, text: TEXT_VERSION, mailmap: digest(mailmap) };
}

export function storedMeta(db: Database): Partial<IndexMeta> {
  return Object.fromEntries(db.prepare<[], [string, string]>("SELECT key, value FROM meta").raw().all());
}
