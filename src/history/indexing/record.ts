import type { Database } from "better-sqlite3";
import { COUNTED_KINDS } from "../schema.ts";
import { namesOf } from "./authors.ts";
import { linkTo } from "./links.ts";
import { type MergedChange, wordingOf } from "./pull-requests.ts";
import type { ReadChange } from "./read-changes.ts";
import type { TextWriter } from "./record-text.ts";
import type { Repository } from "./repository.ts";
import type { Touch } from "./touches.ts";

function countNames(touches: readonly Touch[], kinds: readonly string[]): number {
  return new Set(touches.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name)).size;
}

export function dateOf(time: number): string {
  const date = new Date(time * 1000);
  return Number.isNaN(date.getTime()) ? "1970-01-01" : date.toISOString().slice(0, 10);
}

/** Gives a function that adds the rows of a change, without its release. Ids follow the order of the calls. */
export function changeWriter(
  db: Database,
  { web }: Repository,
  text: TextWriter,
): (change: MergedChange, read: ReadChange) => void {
  const insertChange = db.prepare(
    `INSERT INTO changes (hash, pr, title, message, date, time, authors, link, commits, files, arrival, things, selections)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  const insertTouch = db.prepare("INSERT INTO touches VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
  const insertSuccession = db.prepare(
    "INSERT INTO successions VALUES (?, @kind, @old, @new, @inferred, @evidence)",
  );

  return (change, read) => {
    const { files, touches, successions } = read;
    const { hash, request, time, members, arrival } = change;
    const { title, message, authors } = wordingOf(change);
    const id = insertChange.run(
      ...[hash, request?.number ?? null, title, message, dateOf(time), time, namesOf(authors)],
      ...[linkTo(change, web), members.length || 1, files, arrival],
      ...[countNames(touches, COUNTED_KINDS), countNames(touches, ["selection"])],
    ).lastInsertRowid;
    for (const { kind, name, product, source, action, parts, inferred } of touches)
      insertTouch.run(id, kind, name, product, source, action, parts, inferred);
    for (const succession of successions) insertSuccession.run(id, succession);
    text.add(Number(id), read, time, authors);
  };
}
