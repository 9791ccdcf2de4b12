// What each of a component's changes says and edits, turned around: for each term, the changes that hold it.
import type { Database } from "better-sqlite3";
import { termsIn } from "../indexing/terms.ts";

/** Changes are given by their ids, oldest first. */
export interface Evidence {
  /** As the edits first spell it. */
  readonly term: string;
  /** The changes that have it on an edited line. */
  readonly edited: number[];
  /** Those of them that made it more frequent in the files, and those that made it less so. */
  readonly added: number[];
  readonly removed: number[];
  /** The changes whose title has it. */
  readonly titled: number[];
  /** The changes whose title or messages have it. */
  readonly said: number[];
  /** How many changes both edit it and name it. */
  explained: number;
}

type Row = [id: number, title: string, message: string, added: string, removed: string, kept: string];

/** By the term in lower case. A word that no change edited has no entry. */
export function evidenceIn(db: Database, changes: readonly number[]): Map<string, Evidence> {
  const rows = db
    .prepare<[string], Row>(
      `SELECT id, title, message, ifnull(added, ''), ifnull(removed, ''), ifnull(kept, '')
       FROM changes LEFT JOIN terms ON change = id WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id`,
    )
    .raw()
    .all(JSON.stringify(changes));

  const evidence = new Map<string, Evidence>();
  const noteEdits = (id: number, list: string, direction?: "added" | "removed"): void => {
    for (const term of list === "" ? [] : list.split(" ")) {
      const key = term.toLowerCase();
      let entry = evidence.get(key);
      if (!entry)
        evidence.set(
          key,
          (entry = { term, edited: [], added: [], removed: [], titled: [], said: [], explained: 0 }),
        );
      // A change that touched several layers has a row for each.
      if (entry.edited.at(-1) === id) continue;
      entry.edited.push(id);
      if (direction) entry[direction].push(id);
    }
  };
  for (const [id, , , added, removed, kept] of rows) {
    noteEdits(id, added, "added");
    noteEdits(id, removed, "removed");
    noteEdits(id, kept);
  }
  for (const [id, title, message] of rows.filter(([id], at) => id !== rows[at - 1]?.[0])) {
    for (const word of new Set(termsIn(title.toLowerCase()))) evidence.get(word)?.titled.push(id);
    for (const word of new Set(termsIn(`${title}\n${message}`.toLowerCase()))) {
      const entry = evidence.get(word);
      if (!entry) continue;
      entry.said.push(id);
      if (entry.edited.includes(id)) entry.explained += 1;
    }
  }
  return evidence;
}
