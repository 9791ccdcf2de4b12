import type { OpenLayer } from "./open.ts";

export interface IndexSummary {
  /** Null, like `head`, when there was no history to index. */
  readonly file: string | null;
  readonly head: string | null;
  readonly changes: number;
  readonly pullRequests: number;
  readonly releases: number;
}

/** Layers may share a repository, so each commit and release counts once. `file` and `head` are the highest layer's. */
export function summaryOf(layers: readonly OpenLayer[]): IndexSummary {
  const highest = layers.findLast(({ head }) => head !== undefined);
  const countDistinct = (sql: string): number =>
    new Set(layers.flatMap(({ db }) => db.prepare(sql).pluck().all())).size;
  return {
    file: highest?.db.name ?? null,
    head: highest?.head ?? null,
    changes: countDistinct("SELECT hash FROM changes"),
    pullRequests: countDistinct("SELECT hash FROM changes WHERE pr IS NOT NULL"),
    releases: countDistinct("SELECT hash || tag FROM releases WHERE position IS NOT NULL"),
  };
}
