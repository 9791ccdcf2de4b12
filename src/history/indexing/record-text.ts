// Writes the tables of text-schema.ts.
import type { Database } from "better-sqlite3";
import { detached } from "../../base/text/detached.ts";
import { TEXT_SCHEMA, TEXT_TABLES, TEXT_TABLES_BY_CHANGE } from "../text-schema.ts";
import { authorWriter } from "./authors.ts";
import type { Person } from "./commits.ts";
import type { ReadChange } from "./read-changes.ts";

export function resetText(db: Database): void {
  for (const table of TEXT_TABLES) db.exec(`DROP TABLE IF EXISTS ${table}`);
  db.exec(TEXT_SCHEMA);
}

/** Adds and removes the rows of changes. `finish` must be called before the transaction ends. */
export class TextWriter {
  readonly #db: Database;
  readonly #insertEdit;
  readonly #insertMove;
  readonly #insertTerms;
  readonly #writeAuthors;
  /** By how much each row of `term_counts` is to change. */
  readonly #countChanges = new Map<string, { edited: number; quoted: number; since: number }>();

  constructor(db: Database) {
    this.#db = db;
    this.#insertEdit = db.prepare("INSERT INTO edits VALUES (?, ?, ?, ?, ?)");
    this.#insertMove = db.prepare("INSERT INTO moves VALUES (?, ?, ?)");
    this.#insertTerms = db.prepare("INSERT INTO terms VALUES (?, ?, ?, ?, ?)");
    this.#writeAuthors = authorWriter(db);
  }

  add(id: number, { edits, moves, terms }: ReadChange, time: number, authors: readonly Person[]): void {
    for (const row of edits) this.#insertEdit.run(id, ...row);
    for (const { source, target } of moves) this.#insertMove.run(id, source, target);
    this.#writeAuthors(id, authors);
    if (terms.some(Boolean)) this.#insertTerms.run(id, ...terms);
    this.#count(terms, 1, time);
  }

  removeAfter(lastKeptId: number): void {
    const rows = this.#db.prepare<[number], string[]>(
      "SELECT added, removed, kept, quoted FROM terms WHERE change > ?",
    );
    for (const lists of rows.raw().iterate(lastKeptId)) this.#count(lists, -1, 0);
    if (this.#countChanges.size > 0) {
      this.finish();
      this.#db.exec("DELETE FROM term_counts WHERE edited + quoted = 0");
    }
    for (const table of TEXT_TABLES_BY_CHANGE)
      this.#db.prepare(`DELETE FROM ${table} WHERE change > ?`).run(lastKeptId);
  }

  finish(): void {
    const update = this.#db.prepare(
      `INSERT INTO term_counts VALUES (?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET edited = edited + excluded.edited, quoted = quoted + excluded.quoted`,
    );
    for (const [term, { edited, quoted, since }] of this.#countChanges)
      update.run(term, edited, quoted, since);
    this.#countChanges.clear();
  }

  #count([added, removed, kept, quoted]: readonly string[], amount: 1 | -1, time: number): void {
    const lists = { edited: `${added} ${removed} ${kept}`.toLowerCase(), quoted: quoted ?? "" };
    for (const column of ["edited", "quoted"] as const) {
      for (const term of lists[column].split(" ").filter(Boolean)) {
        let counts = this.#countChanges.get(term);
        if (!counts) this.#countChanges.set(detached(term), (counts = { edited: 0, quoted: 0, since: time }));
        counts[column] += amount;
      }
    }
  }
}
