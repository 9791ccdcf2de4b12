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

/** One of the lists of a change's row in `terms`. */
interface Edit {
  readonly id: number;
  readonly list: string;
  readonly direction: "added" | "removed" | undefined;
}

type Row = [id: number, title: string, message: string, added: string, removed: string, kept: string];

/** By the term in lower case. A word that fewer than two changes edited has no entry. */
export function evidenceIn(db: Database, changes: readonly number[]): Map<string, Evidence> {
  const rows = db
    .prepare<[string], Row>(
      `SELECT id, title, message, ifnull(added, ''), ifnull(removed, ''), ifnull(kept, '')
       FROM changes LEFT JOIN terms ON change = id WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id`,
    )
    .raw()
    .all(JSON.stringify(changes));

  // Most terms are edited once, so each gets its entry only when a second change has it.
  const evidence = new Map<string, Evidence>();
  const firstEdits = new Map<string, Edit>();
  const noteEdits = (id: number, list: string, direction?: Edit["direction"]): void => {
    if (list === "") return;
    const edit = { id, list, direction };
    for (const key of list.toLowerCase().split(" ")) {
      let entry = evidence.get(key);
      const first = entry ? undefined : firstEdits.get(key);
      if (first) {
        entry = {
          term: spellingIn(first.list, key),
          edited: [],
          added: [],
          removed: [],
          titled: [],
          said: [],
          explained: 0,
        };
        evidence.set(key, entry);
        addEdit(entry, first);
      }
      if (entry) addEdit(entry, edit);
      else firstEdits.set(key, edit);
    }
  };
  for (const [id, , , added, removed, kept] of rows) {
    noteEdits(id, added, "added");
    noteEdits(id, removed, "removed");
    noteEdits(id, kept);
  }

  for (const [id, title, message] of rows) {
    for (const word of termsIn(title.toLowerCase())) addOnce(evidence.get(word)?.titled ?? [], id);
    for (const word of termsIn(`${title}\n${message}`.toLowerCase())) {
      const entry = evidence.get(word);
      if (entry && addOnce(entry.said, id) && entry.edited.includes(id)) entry.explained += 1;
    }
  }
  return evidence;
}

function addEdit(entry: Evidence, { id, direction }: Edit): void {
  if (addOnce(entry.edited, id) && direction) entry[direction].push(id);
}

/** A word may come twice, and a change that touched several layers has a row for each. */
function addOnce(ids: number[], id: number): boolean {
  return ids[ids.length - 1] !== id && ids.push(id) > 0;
}

function spellingIn(list: string, key: string): string {
  const start = ` ${list.toLowerCase()} `.indexOf(` ${key} `);
  return list.slice(start, start + key.length);
}
