/** How a change bears on a component, the closest first. */
export const RELATIONS = [
  "rule",
  "variable",
  "template",
  "property",
  "selection",
  "shared",
  "sweep",
] as const;
export type Relation = (typeof RELATIONS)[number];

/** True for a change to the component itself. The default view shows these, and only counts the others. */
export function isNews({ relation }: { readonly relation: Relation }): boolean {
  return RELATIONS.indexOf(relation) < RELATIONS.indexOf("selection");
}

export interface Filters {
  /** A date (YYYY, YYYY-MM or YYYY-MM-DD), which is included, or a tag, whose own changes are not. */
  readonly since?: string;
  /** A date or a tag; both are included. */
  readonly until?: string;
  readonly rule?: string;
  readonly product?: string;
  /** A relation, or the kind of a declared change. */
  readonly kind?: string;
  readonly grep?: string;
  /** The topic of an episode. The result then has that episode, and only its changes. */
  readonly episode?: string;
  readonly limit?: number;
}

export interface Change {
  readonly pr: number | null;
  readonly title: string;
  readonly date: string;
  readonly commit: string;
  readonly release: string | null;
  readonly relation: Relation;
  /** The rules that it bears on, by today's ids. */
  readonly rules: readonly string[];
  /** The rules that it added. */
  readonly added: readonly string[];
  /** The component's other items that it touched, as `kind:name`. A rule here is a predecessor of one of today's. */
  readonly via: readonly string[];
  readonly link: string | null;
  readonly authors: readonly string[];
  /** Whether only a guess ties it to the component: an old file name, a likeness, or a naming convention. */
  readonly inferred: boolean;
  /** Only in a tree with layers: those that it touched, the lowest first. "." is the top layer. */
  readonly layers?: readonly string[];
}

/** The weakest evidence: it also fits a commit that was made long before the change was declared. */
export const EDITED_TOGETHER = "changes its rule and the component's file together";

export interface Reaction extends Change {
  /** Why it counts as a reaction. Only a message that names the record's id is not `inferred`. */
  readonly evidence: string;
}

/** An entry of a component's changelog. A plain sentence has only a summary. */
export interface Declared {
  readonly id: string | null;
  readonly version: string | null;
  readonly kind: string | null;
  readonly summary: string;
  readonly rules: readonly string[];
  readonly reactions: readonly Reaction[];
}

/** A change whose details are worked out only if it is shown. */
export interface PendingChange extends Pick<Change, "pr" | "commit" | "relation"> {
  describe(): Change;
}

/** A stretch of a component's history in which changes were about one topic. */
export interface Episode<Entry = Change> {
  /** An option, a path or a tool, as the edits spell it. */
  readonly topic: string;
  /** Its other spellings, and the names that were mostly edited with it. */
  readonly related: readonly string[];
  /** Whether the topic came into the rules, was mostly taken out of them, or was there before. */
  readonly trend: "entered" | "left" | "reworked";
  /** Always true: no one has declared an episode. */
  readonly inferred: boolean;
  /** The dates of its first and its last change. */
  readonly began: string;
  readonly ended: string;
  /** Oldest first. */
  readonly changes: readonly Entry[];
}

export interface QueryResult<Entry = Change> {
  /** When a package or rule belongs to several, their names with commas between. Null if a rule is in none. */
  readonly component: string | null;
  /** The rule that the result is narrowed to. */
  readonly rule?: string;
  /** Whether the whole history was there to read. */
  readonly complete: boolean;
  /** The most telling first. */
  readonly episodes: readonly Episode<Entry>[];
  readonly declared: readonly Declared[];
  /** Newest first. */
  readonly changes: readonly Entry[];
}
