import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { AttachedLayer } from "../layers/merge.ts";
import type { ChangeIndex } from "../open.ts";
import type { ReleaseRow } from "../schema.ts";
import type { RelevantChange } from "./changes.ts";
import { productFinder } from "./edits.ts";
import type { Filters } from "./result.ts";

type ChangeFilter = (entry: RelevantChange) => boolean;
type TimeFilter = (entry: Pick<RelevantChange, "id" | "date" | "time" | "release">) => boolean;

/** The filters that apply to reactions as well as to the history: when, and for which product. */
export function scopeFilter(index: ChangeIndex, wanted: Filters): ChangeFilter {
  const filters: ChangeFilter[] = timeFilters(index, wanted);
  if (wanted.product !== undefined) filters.push(productFilter(index, wanted.product));
  return (entry) => filters.every((filter) => filter(entry));
}

export function timeFilters(index: ChangeIndex, wanted: Pick<Filters, "since" | "until">): TimeFilter[] {
  return (["since", "until"] as const).flatMap((option) => {
    const text = wanted[option];
    return text === undefined ? [] : timeFilter(index, option, text);
  });
}

function timeFilter(index: ChangeIndex, option: "since" | "until", text: string): TimeFilter {
  const isInTag = tagFilter(index, text);
  if (isInTag) return (entry) => isInTag(entry) === (option === "until");
  if (!isDate(text))
    throw new UsageError(
      `--${option}: "${text}" is neither a tag nor a date such as 2024-03-31`,
      didYouMean(text, index.db.prepare<[], string>("SELECT DISTINCT tag FROM releases").pluck().all()),
    );
  if (option === "since") return ({ date }) => date >= text;
  return ({ date }) => date.slice(0, text.length) <= text;
}

/**
 * Keeps the changes that a tag contains. In a layer whose repository has no such tag, those are the changes that are
 * no newer than the tagged commit. Undefined if no layer has the tag.
 */
function tagFilter(index: ChangeIndex, name: string): TimeFilter | undefined {
  const byLayer = new Map<AttachedLayer | undefined, TimeFilter>();
  let taggedAt: number | undefined;
  for (const layer of index.layers) {
    const tags = index.db.prepare<[], ReleaseRow>(`SELECT * FROM ${layer.schema}.releases`).all();
    const tag = tags.find((each) => each.tag === name);
    if (!tag) continue;
    byLayer.set(layer, containedIn(index, tag, tags));
    taggedAt = tag.time;
  }
  if (taggedAt === undefined) return undefined;
  return (entry) => byLayer.get(index.layersOf(entry.id)[0])?.(entry) ?? entry.time <= taggedAt;
}

/** Keeps the changes that one of a repository's tags contains. */
function containedIn({ db }: ChangeIndex, tag: ReleaseRow, tags: readonly ReleaseRow[]): TimeFilter {
  const { position } = tag;
  if (position !== null) {
    const releases = tags.filter((each) => each.position !== null && each.position <= position);
    const names = new Set<string | null>(releases.map((each) => each.tag));
    return ({ release }) => names.has(release);
  }
  // The tag is no release, so the index does not record which commits it contains.
  const last = db.prepare<[string], number>("SELECT id FROM changes WHERE hash = ?").pluck().get(tag.hash);
  return ({ id, time }) => (last === undefined ? time <= tag.time : id <= last);
}

function isDate(text: string): boolean {
  const time = /^\d{4}(-\d\d){0,2}$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function productFilter({ db }: ChangeIndex, product: string): ChangeFilter {
  const known = db
    .prepare<[], string>("SELECT name FROM products UNION SELECT name FROM touches WHERE kind = 'product'")
    .pluck()
    .all();
  if (!known.includes(product)) throw new UsageError(`no product "${product}"`, didYouMean(product, known));
  const productsOf = productFinder(db);
  return ({ id, edits, relation }) =>
    edits.some(
      ({ shared, touchedKind, name }) =>
        (!shared || relation === "shared") && (productsOf(id, touchedKind, name)?.includes(product) ?? true),
    );
}

export interface WordSearch {
  /** The commits of the changes whose title or message has the words. */
  readonly commits: ReadonlySet<string>;
  /** Whether some other text has them. */
  matches(text: string): boolean;
}

/** Every word must begin a word of the text. Each goes to FTS5 as a quoted string, so none is an operator. */
export function searchWords({ db, layers }: ChangeIndex, text: string): WordSearch {
  const words = text.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word));
  if (words.length === 0) throw new UsageError("--grep needs a letter or a digit to look for");
  const match = words.map((word) => `"${word.replaceAll('"', '""')}"*`).join(" ");
  const commits = layers.flatMap(({ schema }) =>
    db
      .prepare<[string], string>(
        `SELECT hash FROM ${schema}.changes
         WHERE id IN (SELECT rowid FROM ${schema}.changes_fts WHERE changes_fts MATCH ?)`,
      )
      .pluck()
      .all(match),
  );
  return {
    commits: new Set(commits),
    matches: (other) => words.every((word) => spacedWords(other).includes(spacedWords(word))),
  };
}

/** The words of a text in lower case, each after one space, with no punctuation. */
function spacedWords(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return ` ${words.join(" ")}`;
}
