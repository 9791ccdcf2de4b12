// The index stores no text for a file that only moved. Whether it held some text at the time follows from the edits
// that came before, under each path that it had.
import type { Database } from "better-sqlite3";
import { append } from "../../base/multimap.ts";
import type { FileMatch } from "./scan.ts";

interface Move {
  readonly change: number;
  readonly hash: string;
  readonly source: string;
  readonly target: string;
}

/** The hashes of the changes that moved a file which held the text of `matches`. */
export function movesOfText(db: Database, schema: string, matches: readonly FileMatch[]): Set<string> {
  const edits = matches.filter(({ isInterim }) => !isInterim);
  const movesFrom = db.prepare<[string], Move>(
    `SELECT change, hash, source, target FROM ${schema}.moves JOIN ${schema}.changes ON id = change WHERE source = ?`,
  );
  const movesByChange = new Map<number, Move[]>();
  // A set's iterator also visits the paths that are added on the way.
  const paths = new Set(edits.map(({ path }) => path));
  for (const path of paths) {
    for (const move of movesFrom.all(path)) {
      append(movesByChange, move.change, move);
      paths.add(move.target);
    }
  }
  const editsByChange = new Map<number, FileMatch[]>();
  for (const edit of edits) append(editsByChange, edit.change, edit);

  const hashes = new Set<string>();
  const linesByPath = new Map<string, number>();
  const add = (path: string, lines: number): void => {
    linesByPath.set(path, Math.max(0, (linesByPath.get(path) ?? 0) + lines));
  };
  for (const change of [...new Set([...movesByChange.keys(), ...editsByChange.keys()])].sort(
    (a, b) => a - b,
  )) {
    // The edits of a file that also moved are stored under its new path, so the move goes first.
    for (const { hash, source, target } of movesByChange.get(change) ?? []) {
      const lines = linesByPath.get(source) ?? 0;
      if (lines > 0) hashes.add(hash);
      add(target, lines);
      linesByPath.delete(source);
    }
    for (const { path, added, removed } of editsByChange.get(change) ?? []) add(path, added - removed);
  }
  return hashes;
}
