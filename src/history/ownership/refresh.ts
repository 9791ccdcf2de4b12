import { statSync } from "node:fs";
import type { Database } from "better-sqlite3";
import { TREE_VERSION } from "./tables.ts";

/** Changes whenever a file is written, or a folder gains or loses an entry. Unlike mtime, no tool can set it back. */
export function stampOf(root: string, path: string): number {
  try {
    return statSync(`${root}/${path}`, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  } catch {
    // Whoever reads the path reports why it cannot be read.
    return 0;
  }
}

/**
 * Brings the index's map of the working tree up to date. When no file changed, none is read. Given the rules that
 * a query is about, it leaves the folders of all others until the next commit: they only tell what is shared.
 */
export async function refreshTree(
  db: Database,
  root: string,
  rulesInFocus?: () => readonly string[] | undefined,
): Promise<void> {
  const known = storedState(db);
  const reusable = known?.version === TREE_VERSION && known.root === root;
  const head = db.prepare<[], string>("SELECT value FROM meta WHERE key = 'head'").pluck().get() ?? null;
  if (reusable && isCurrent(db, root, known.head === head ? rulesInFocus?.() : undefined)) {
    if (known.head !== head) db.prepare("UPDATE tree SET head = ?").run(head);
    return;
  }
  const { storeTree } = await import("./store.ts");
  await storeTree(db, root, reusable, head);
}

function isCurrent(db: Database, root: string, rules: readonly string[] | undefined): boolean {
  const rows = db
    .prepare<[{ rules: string | null }], string>(
      "SELECT stamps FROM stamps WHERE :rules IS NULL OR rule = '' OR rule IN (SELECT value FROM json_each(:rules))",
    )
    .pluck()
    .all({ rules: rules ? JSON.stringify(rules) : null });
  return rows.every((row) =>
    (JSON.parse(row) as [string, number][]).every(([path, stamp]) => stampOf(root, path) === stamp),
  );
}

interface TreeRow {
  readonly version: number;
  readonly root: string;
  readonly head: string | null;
}

function storedState(db: Database): TreeRow | undefined {
  const exists = db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'tree'").get();
  return exists ? db.prepare<[], TreeRow>("SELECT * FROM tree").get() : undefined;
}
