import { join } from "node:path";
import { openIndex } from "../../src/history/update.ts";

export const fileOf = (root) => join(root, "build/changes.sqlite");

/** Brings the index up to date, and gives each row of the query as one line. */
export async function rows(root, sql, options = {}) {
  const { db } = await openIndex({ root, file: fileOf(root), ...options });
  const found = db.prepare(sql).raw().all();
  db.close();
  return found.map((row) => row.map((value) => value ?? "-").join(" "));
}

export const titles = (root, options = {}) => rows(root, "SELECT title FROM changes ORDER BY id", options);

export const touched = (root, where = "1") =>
  rows(
    root,
    `SELECT kind, name, product, source, action, parts FROM touches
     WHERE change = (SELECT max(id) FROM changes) AND ${where} ORDER BY 1, 2, 3, 4`,
  );
