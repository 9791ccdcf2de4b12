import type { Database } from "better-sqlite3";
import { type PathState, TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import { TREE_VERSION } from "./tables.ts";

/**
 * Brings the index's map of the working tree up to date. When no file changed, none is read. Given the rules that
 * a query is about, it leaves the folders of all others until the next commit: they only tell what is shared.
 */
export async function refreshTree(
  db: Database,
  root: string,
  rulesInFocus?: () => readonly string[] | undefined,
): Promise<void> {
  const known = storedTreeRow(db);
  const reusable = known?.version === TREE_VERSION && known.root === root;
  const head = db.prepare<[], string>("SELECT value FROM meta WHERE key = 'head'").pluck().get() ?? null;
  const files = new TrackedFiles(root);
  if (reusable && isCurrent(db, files, known.head === head ? rulesInFocus?.() : undefined)) {
    if (known.head !== head) db.prepare("UPDATE tree SET head = ?").run(head);
    return;
  }
  const { storeTree } = await import("./store.ts");
  storeTree(db, files, reusable, head);
}

/** Whether the files of some rules, or of all, and the files of no rule, still hold what the tables were made from. */
function isCurrent(db: Database, files: TrackedFiles, rules: readonly string[] | undefined): boolean {
  const rows = db
    .prepare<[{ rules: string | null }], { rule: string; stamps: string }>(
      "SELECT * FROM stamps WHERE :rules IS NULL OR rule = '' OR rule IN (SELECT value FROM json_each(:rules))",
    )
    .all({ rules: rules ? JSON.stringify(rules) : null })
    .map(({ rule, stamps }) => ({ rule, states: JSON.parse(stamps) as PathState[] }));
  if (!rows.every(({ states }) => files.matches(states))) return false;

  const touched = rows.flatMap(({ rule, states }) => {
    const restamped = files.restamped(states);
    return restamped ? { rule, stamps: JSON.stringify(restamped) } : [];
  });
  if (touched.length > 0) {
    const update = db.prepare("UPDATE stamps SET stamps = :stamps WHERE rule = :rule");
    db.transaction(() => touched.forEach((row) => update.run(row))).immediate();
  }
  return true;
}

interface TreeRow {
  readonly version: number;
  readonly root: string;
  readonly head: string | null;
}

function storedTreeRow(db: Database): TreeRow | undefined {
  const exists = db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'tree'").get();
  return exists ? db.prepare<[], TreeRow>("SELECT * FROM tree").get() : undefined;
}
