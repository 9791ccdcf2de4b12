// The index keeps the last answers that it gave, as working one out takes as long as the rest of a query.
//
// An answer counts only while all that it came from is as it was:
// - the tool, and the commits and tags of each layer, which are in its key;
// - the tables themselves, as dropping one changes SQLite's `schema_version`, which is in the key too;
// - the rows about the working tree, as a trigger empties the answers when these are made again. A trigger also works
//   for earlier versions of the tool, which know nothing of this table.
import { toolVersion } from "../../compiler/cache/tool-version.ts";
import { digest } from "../../compiler/cache/tracked-files.ts";
import { tryToWrite } from "../database.ts";
import type { ChangeIndex } from "../open.ts";

const MAX_ANSWERS = 100;

const SCHEMA = `
CREATE TABLE IF NOT EXISTS answers (key TEXT NOT NULL UNIQUE, answer TEXT NOT NULL);
CREATE TRIGGER IF NOT EXISTS forget_answers AFTER DELETE ON tree BEGIN DELETE FROM answers; END;
`;

/** `question` must hold everything besides the index on which `workOut` depends. Both are plain JSON. */
export function storedAnswer<Answer>(index: ChangeIndex, question: unknown, workOut: () => Answer): Answer {
  const { db } = index;
  // Without this row, a file has changed while the tables were made.
  if (!db.prepare("SELECT 1 FROM tree").get()) return workOut();
  const asked = [toolVersion(), question];
  const stored =
    db.prepare("SELECT 1 FROM main.sqlite_schema WHERE name = 'answers'").get() &&
    db.prepare("SELECT answer FROM answers WHERE key = ?").pluck().get(keyOf(index, asked));
  if (typeof stored === "string") return JSON.parse(stored) as Answer;

  const answer = workOut();
  tryToWrite(db, () => {
    db.exec(SCHEMA);
    const { lastInsertRowid } = db
      .prepare("INSERT OR REPLACE INTO answers VALUES (?, ?)")
      .run(keyOf(index, asked), JSON.stringify(answer));
    db.prepare("DELETE FROM answers WHERE rowid <= ?").run(Number(lastInsertRowid) - MAX_ANSWERS);
  });
  return answer;
}

function keyOf({ db, layers }: ChangeIndex, asked: unknown): string {
  const states = layers.map(({ name, schema }) => [
    name,
    db.pragma(`${schema}.schema_version`, { simple: true }),
    db.prepare(`SELECT key, value FROM ${schema}.meta ORDER BY key`).raw().all(),
  ]);
  return digest(JSON.stringify([asked, states]));
}
