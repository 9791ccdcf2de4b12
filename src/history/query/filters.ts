import type { Database } from "better-sqlite3";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { ReleaseRow } from "../schema.ts";
import type { RelevantChange } from "./changes.ts";
import type { Filters } from "./result.ts";

type Test = (entry: RelevantChange) => boolean;

/** The filters that hold for reactions as well as for the history: when, and for which product. */
export function scopeTest(db: Database, { since, until, product }: Filters): Test {
  const tests = [
    ...(since === undefined ? [] : [bound(db, "since", since)]),
    ...(until === undefined ? [] : [bound(db, "until", until)]),
    ...(product === undefined ? [] : [forProduct(db, product)]),
  ];
  return (entry) => tests.every((test) => test(entry));
}

function bound(db: Database, side: "since" | "until", text: string): Test {
  const tags = new Map(
    db
      .prepare<[], ReleaseRow>("SELECT * FROM releases")
      .all()
      .map((row) => [row.tag, row]),
  );
  const tag = tags.get(text);
  if (tag) {
    const contains = containedIn(db, tag, tags);
    return (entry) => contains(entry) === (side === "until");
  }
  if (!isDate(text))
    throw new UsageError(
      `--${side}: "${text}" is neither a tag nor a date such as 2024-03-31`,
      didYouMean(text, tags.keys()),
    );
  return ({ change }) => (side === "since" ? change.date >= text : change.date.slice(0, text.length) <= text);
}

function containedIn(db: Database, tag: ReleaseRow, tags: ReadonlyMap<string, ReleaseRow>): Test {
  const { position } = tag;
  if (position !== null)
    return ({ change }) => (tags.get(change.release ?? "")?.position ?? Infinity) <= position;
  const last = db.prepare<[string], number>("SELECT id FROM changes WHERE hash = ?").pluck().get(tag.hash);
  return ({ id, time }) => (last === undefined ? time <= tag.time : id <= last);
}

function isDate(text: string): boolean {
  const time = /^\d{4}(-\d\d){0,2}$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function forProduct(db: Database, product: string): Test {
  const known = db
    .prepare<[], string>("SELECT name FROM products UNION SELECT name FROM touches WHERE kind = 'product'")
    .pluck()
    .all();
  if (!known.includes(product)) throw new UsageError(`no product "${product}"`, didYouMean(product, known));
  return ({ hits, change }) =>
    hits.some(
      (hit) => (!hit.shared || change.relation === "shared") && (hit.products?.includes(product) ?? true),
    );
}

export interface Search {
  /** The ids of the changes whose title or message matches. */
  readonly changes: ReadonlySet<number>;
  matches(text: string): boolean;
}

/** Every word must begin a word of the text. Each goes to FTS5 as a quoted string, so none is an operator. */
export function search(db: Database, text: string): Search {
  const words = text.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word));
  if (words.length === 0) throw new UsageError("--grep needs a letter or a digit to look for");
  const match = words.map((word) => `"${word.replaceAll('"', '""')}"*`).join(" ");
  const ids = db
    .prepare<[string], number>("SELECT rowid FROM changes_fts WHERE changes_fts MATCH ?")
    .pluck()
    .all(match);
  const tokens = (each: string): string =>
    ` ${
      each
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join(" ") ?? ""
    }`;
  return {
    changes: new Set(ids),
    matches: (other) => words.every((word) => tokens(other).includes(tokens(word))),
  };
}
