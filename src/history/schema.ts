/**
 * The format of the tables below. An index of format 3, which released versions write, must be opened and added to,
 * not rebuilt. So new data goes into new tables, and new rows must agree with stored ones. Only an index of an earlier
 * format is rebuilt.
 */
export const SCHEMA_VERSION = 3;

/** "cchg". It marks the file as a change index, so that nobody's own database is ever rebuilt. */
export const APPLICATION_ID = 0x63636867;

export type ItemKind =
  | "rule"
  | "variable"
  | "group"
  | "template"
  | "macro"
  | "property"
  | "selection"
  | "profile"
  | "policy"
  | "component"
  | "platform"
  | "check"
  | "product"
  | "other";

/** The kinds of item that `changes.things` counts. */
export const COUNTED_KINDS: readonly ItemKind[] = [
  "rule",
  "variable",
  "group",
  "template",
  "macro",
  "check",
  "property",
];

export type Action = "added" | "removed" | "modified" | "moved";

export interface ChangeRow {
  readonly id: number;
  readonly hash: string;
  readonly pr: number | null;
  readonly title: string;
  readonly message: string;
  readonly date: string;
  readonly time: number;
  readonly authors: string;
  readonly link: string | null;
  readonly release: string | null;
  readonly things: number;
  readonly selections: number;
  readonly commits: number;
  readonly files: number;
  readonly arrival: string;
}

export interface TouchRow {
  readonly change: number;
  readonly kind: ItemKind;
  readonly name: string;
  readonly product: string | null;
  readonly source: string | null;
  readonly action: Action;
  readonly parts: string | null;
  readonly inferred: 0 | 1;
}

export interface SuccessionRow {
  readonly change: number;
  readonly kind: "rename" | "split";
  readonly old: string;
  readonly new: string;
  readonly inferred: 0 | 1;
  readonly evidence: string;
}

export interface ReleaseRow {
  readonly tag: string;
  readonly hash: string;
  readonly date: string;
  readonly time: number;
  readonly position: number | null;
}

/** The tables that hold history. Bringing the history up to date leaves any other table in the file alone. */
export const HISTORY_TABLES = [
  "changes_fts",
  "touches",
  "successions",
  "changes",
  "releases",
  "released",
  "meta",
];

export const SCHEMA = `
-- A pull request, or a commit that belongs to none.
CREATE TABLE changes (
  id      INTEGER PRIMARY KEY, -- rises with ancestry, so the newest is the highest; a rebuild may renumber
  hash    TEXT NOT NULL UNIQUE, -- the merge, squash or direct commit
  pr      INTEGER,
  title   TEXT NOT NULL,       -- the pull request's own title, not "Merge pull request ..."
  message TEXT NOT NULL,       -- the rest of the message, and the messages of the merged commits
  date    TEXT NOT NULL,       -- YYYY-MM-DD in UTC, when it was committed or merged
  time    INTEGER NOT NULL,    -- the same in seconds since 1970
  authors TEXT NOT NULL,       -- JSON list of names
  link    TEXT,                -- always http(s); NULL when the remote is not on the web
  release TEXT,                -- the first release that contains it; NULL while unreleased
  things  INTEGER NOT NULL,    -- how many rules, variables, groups, templates, macros, checks and properties it touched
  selections INTEGER NOT NULL, -- how many rules and variables it selected, dropped or set
  commits INTEGER NOT NULL,
  files   INTEGER NOT NULL,    -- how many files of the tree it changed
  arrival TEXT NOT NULL        -- the commit with which it reached the first-parent line of HEAD
);

-- What a change did to one item, under the name that the item had then.
--   rule, variable, group, template, component, platform: its id
--   macro      the one macro whose text changed
--   property   a key whose value changed in a product.yml (product is set) or in a shared property file
--   selection  a rule or variable whose line changed in a profile or policy (source is set)
--   profile, policy, product: its id
--   check      a shared OVAL file; it may bear the name of a rule
--   other      the top folder of any other file
CREATE TABLE touches (
  change   INTEGER NOT NULL REFERENCES changes (id),
  kind     TEXT NOT NULL,
  name     TEXT NOT NULL,
  product  TEXT,               -- set when only that product's files changed
  source   TEXT,               -- for a selection: "profile:<id>" or "policy:<id>"
  action   TEXT NOT NULL,      -- added, removed, modified, or moved (same content at another path)
  parts    TEXT,               -- for a rule or template, comma-separated: definition, oval, bash, tests, ...
  inferred INTEGER NOT NULL    -- 1 when only the name of a file in an older layout says whose it is
);

-- The rule "new" continues the rule "old". After a rename "old" is gone; after a split it may live on.
CREATE TABLE successions (
  change   INTEGER NOT NULL REFERENCES changes (id),
  kind     TEXT NOT NULL,      -- rename or split
  old      TEXT NOT NULL,
  new      TEXT NOT NULL,
  inferred INTEGER NOT NULL,   -- 0 only when the definition moved byte for byte, or names "old" in formerly
  evidence TEXT NOT NULL
);

-- Every tag of a commit.
CREATE TABLE releases (
  tag      TEXT PRIMARY KEY,
  hash     TEXT NOT NULL,
  date     TEXT NOT NULL,      -- of the tagged commit
  time     INTEGER NOT NULL,
  position INTEGER             -- the order of releases, from 1; NULL for a tag that is not a plain version
);

-- The first release of every released commit, on any branch. With it, a new commit needs no walk from the tags.
CREATE TABLE released (hash TEXT PRIMARY KEY, tag TEXT NOT NULL) WITHOUT ROWID;

-- Its rowid is changes.id.
CREATE VIRTUAL TABLE changes_fts USING fts5 (title, message, content = 'changes', content_rowid = 'id');

-- What the rows were made from.
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
`;

/** Made after the first rows are in, which is several times faster than keeping them sorted on the way. */
export const INDEXES = `
CREATE INDEX IF NOT EXISTS changes_by_pr ON changes (pr);
CREATE INDEX IF NOT EXISTS changes_by_arrival ON changes (arrival);
CREATE INDEX IF NOT EXISTS touches_by_name ON touches (kind, name, change, action, inferred, product);
CREATE INDEX IF NOT EXISTS touches_by_change ON touches (change);
CREATE INDEX IF NOT EXISTS successions_by_new ON successions (new);
`;
