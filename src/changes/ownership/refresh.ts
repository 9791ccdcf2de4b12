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

/** Brings the index's map of the working tree up to date. When no file changed, none is read. */
export async function refreshTree(db: Database, root: string): Promise<void> {
  const known = storedState(db);
  const reusable = known?.version === TREE_VERSION && known.root === root;
  if (reusable) {
    const stamps = JSON.parse(known.stamps) as number[];
    if (known.paths.split("\0").every((path, at) => stampOf(root, path) === stamps[at])) return;
  }
  const { storeTree } = await import("./store.ts");
  await storeTree(db, root, reusable);
}

interface TreeRow {
  readonly version: number;
  readonly root: string;
  readonly paths: string;
  readonly stamps: string;
}

function storedState(db: Database): TreeRow | undefined {
  const exists = db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'tree'").get();
  return exists ? db.prepare<[], TreeRow>("SELECT * FROM tree").get() : undefined;
}
