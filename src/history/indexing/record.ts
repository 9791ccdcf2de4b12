import type { Database } from "better-sqlite3";
import { BlobReader } from "../../base/git/blobs.ts";
import { COUNTED_KINDS } from "../schema.ts";
import { readDiffs } from "./commits.ts";
import { linkTo } from "./links.ts";
import { type MergedChange, wordingOf } from "./pull-requests.ts";
import type { Repository } from "./repository.ts";
import { type Succession, successionsOf } from "./successions.ts";
import { type Touch, TouchReader } from "./touches.ts";

/** How many changes may wait for their blobs at once. More than one keeps git busy, and the limit bounds the memory. */
const MAX_PENDING = 32;

function countNames(touches: readonly Touch[], kinds: readonly string[]): number {
  return new Set(touches.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name)).size;
}

export function dateOf(time: number): string {
  const date = new Date(time * 1000);
  return Number.isNaN(date.getTime()) ? "1970-01-01" : date.toISOString().slice(0, 10);
}

/** Adds the rows of these changes, without their releases. Gives the blobs that it needed and did not find. */
export async function recordChanges(
  db: Database,
  repository: Repository,
  changes: readonly MergedChange[],
  onProgress?: (done: number, total: number) => void,
): Promise<ReadonlySet<string>> {
  const insertChange = db.prepare(
    `INSERT INTO changes (hash, pr, title, message, date, time, authors, link, commits, files, arrival, things, selections)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  const insertTouch = db.prepare("INSERT INTO touches VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
  const insertSuccession = db.prepare(
    "INSERT INTO successions VALUES (?, @kind, @old, @new, @inferred, @evidence)",
  );

  function write(change: MergedChange, files: number, touches: Touch[], successions: Succession[]): void {
    const { hash, request, time, members, arrival } = change;
    const { title, message, authors } = wordingOf(change);
    const id = insertChange.run(
      ...[hash, request?.number ?? null, title, message, dateOf(time), time, JSON.stringify(authors)],
      ...[linkTo(change, repository.web), members.length || 1, files, arrival],
      ...[countNames(touches, COUNTED_KINDS), countNames(touches, ["selection"])],
    ).lastInsertRowid;
    for (const { kind, name, product, source, action, parts, inferred } of touches)
      insertTouch.run(id, kind, name, product, source, action, parts, inferred);
    for (const succession of successions) insertSuccession.run(id, succession);
  }

  const byHash = new Map(changes.map((change, index) => [change.hash, { change, index }]));
  const blobs = await BlobReader.open(repository.root, repository.partial);
  const reader = new TouchReader(blobs);
  // Each resolves to the function that writes its change. They are written in order, since ids must follow ancestry.
  const pending: Promise<() => void>[] = [];
  try {
    for await (const diff of readDiffs(repository, changes)) {
      const found = byHash.get(diff.hash);
      if (!found) throw new Error(`git diff-tree answered for ${diff.hash}, which was not asked for`);
      const files = diff.files
        .filter(({ path }) => !repository.ignored.some((folder) => path.startsWith(folder)))
        .map((file) => reader.identify(file));
      if (files.length === 0) continue;
      const ready = Promise.all([reader.touchesOf(files), successionsOf(files, blobs)]).then(
        ([touches, successions]) =>
          () => {
            write(found.change, files.length, touches, successions);
            onProgress?.(found.index, changes.length);
          },
      );
      // A failure is thrown below, where this change is awaited. Until then it must not count as unhandled.
      ready.catch(() => undefined);
      pending.push(ready);
      if (pending.length > MAX_PENDING) (await pending.shift())?.();
    }
    for (const ready of pending) (await ready)();
    onProgress?.(changes.length, changes.length);
    return blobs.missing;
  } finally {
    blobs.close();
  }
}
