import type { Change, Filters } from "../query/result.ts";

/**
 * Where a change holds the text: in the lines that it edited, in those that only single commits of it edited, in its
 * title or messages, or in files and lines that it moved and left as they were.
 */
export type Place = "edits" | "commits" | "message" | "moved";

export type Milestone = "check" | "fix";

export type SearchFilters = Pick<Filters, "since" | "until">;

export interface FoundChange extends Pick<
  Change,
  "pr" | "title" | "date" | "commit" | "release" | "link" | "authors" | "layers"
> {
  readonly found: readonly Place[];
  /** What the text entered here for the first time. */
  readonly first: readonly Milestone[];
  /** How many lines with the text it added, and how many it removed. */
  readonly added: number;
  readonly removed: number;
  /** Whose files have those lines, as `kind:name` under the name of the time. */
  readonly items: readonly string[];
}

export interface SearchResult {
  readonly text: string;
  /** Whether the whole history was there to read. */
  readonly complete: boolean;
  /** Oldest first. */
  readonly changes: readonly FoundChange[];
}
