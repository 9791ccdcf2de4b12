// The tables that describe the working tree, with its uncommitted edits: the components, and what each rule reads.
//
// This file only checks whether they are current, which every query does. If they are not, store.ts makes them again:
// sources.ts lists the files, names.ts finds the names that each file mentions, and reads.ts follows those names from
// each rule through its templates and macros.
import type { Database } from "better-sqlite3";
import { type PathState, TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import { TREE_VERSION } from "./tables.ts";

interface TreeToMap {
  readonly root: string;
  /** The commit at which each layer stands. */
  readonly heads: string;
  /** The rules that the query is about, if it is about a few. */
  rulesInFocus(): readonly string[] | undefined;
}

/**
 * Brings the tables of the working tree up to date. When no file changed, none is read. The folders of rules that are
 * not in focus are checked only after a commit: all that a query learns from them is which items are shared.
 */
export async function refreshTree(db: Database, { root, heads, rulesInFocus }: TreeToMap): Promise<void> {
  const stored = storedTreeRow(db);
  const reusable = stored?.version === TREE_VERSION && stored.root === root;
  const files = new TrackedFiles(root);
  if (reusable && isCurrent(db, files, stored.head === heads ? rulesInFocus() : undefined)) {
    if (stored.head !== heads) db.prepare("UPDATE tree SET head = ?").run(heads);
    return;
  }
  const { storeTree } = await import("./store.ts");
  storeTree(db, files, reusable, heads);
}

/** True when no file has changed since the tables were made. Given `rules`, the folders of other rules are skipped. */
function isCurrent(db: Database, files: TrackedFiles, rules: readonly string[] | undefined): boolean {
  const rows = db
    .prepare<[{ rules: string | null }], { rule: string; stamps: string }>(
      "SELECT * FROM stamps WHERE :rules IS NULL OR rule = '' OR rule IN (SELECT value FROM json_each(:rules))",
    )
    .all({ rules: rules ? JSON.stringify(rules) : null })
    .map(({ rule, stamps }) => ({ rule, states: JSON.parse(stamps) as PathState[] }));
  if (!rows.every(({ states }) => files.matches(states))) return false;

  // A file that was saved again unchanged gets its new stamp, so that the next run need not read it.
  const updates = rows.flatMap(({ rule, states }) => {
    const restamped = files.restamped(states);
    return restamped ? { rule, stamps: JSON.stringify(restamped) } : [];
  });
  if (updates.length > 0) {
    const update = db.prepare("UPDATE stamps SET stamps = :stamps WHERE rule = :rule");
    db.transaction(() => updates.forEach((row) => update.run(row))).immediate();
  }
  return true;
}

interface TreeRow {
  readonly version: number;
  readonly root: string;
  readonly head: string;
}

function storedTreeRow(db: Database): TreeRow | undefined {
  const exists = db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'tree'").get();
  return exists ? db.prepare<[], TreeRow>("SELECT * FROM tree").get() : undefined;
}
