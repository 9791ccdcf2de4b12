// The tables about the text of changes, which an index of format 3 may lack. They are filled on first use, and the
// history's own rows stay as they are.
//
// They count only while the table `meta` has their version. A release that knows nothing of them empties `meta`
// whenever it writes history, so tables that it has left behind are never trusted.

/** Raise it when one of these tables changes, or when the same history would give other rows. */
export const TEXT_VERSION = "1";

/** The tables with a column `change`. */
export const TEXT_TABLES_BY_CHANGE = ["edits", "moves", "terms", "authorships"];
export const TEXT_TABLES = [...TEXT_TABLES_BY_CHANGE, "term_counts", "people"];

export const TEXT_SCHEMA = `
-- The lines that a change added to and removed from a content file, without the white space around them.
CREATE TABLE edits (
  change  INTEGER NOT NULL,
  interim INTEGER NOT NULL,    -- 1 for lines that only single commits of a pull request edited
  path    TEXT NOT NULL,
  added   TEXT NOT NULL,
  removed TEXT NOT NULL
);

-- A content file that a change moved.
CREATE TABLE moves (change INTEGER NOT NULL, source TEXT NOT NULL, target TEXT NOT NULL);

-- The names in a change's edited lines that it may be about, each list with spaces between.
CREATE TABLE terms (
  change  INTEGER PRIMARY KEY,
  added   TEXT NOT NULL,       -- those that the files hold more often afterwards
  removed TEXT NOT NULL,       -- less often
  kept    TEXT NOT NULL,       -- as often
  quoted  TEXT NOT NULL        -- the names that its prose sets in code type
);

-- Each name of "terms", in lower case.
CREATE TABLE term_counts (
  term   TEXT PRIMARY KEY,
  edited INTEGER NOT NULL,     -- by how many changes
  quoted INTEGER NOT NULL,
  since  INTEGER NOT NULL      -- the time of the first of them
) WITHOUT ROWID;

-- Each author as commits spell them, with the name that .mailmap gives.
CREATE TABLE people (
  id     INTEGER PRIMARY KEY,
  name   TEXT NOT NULL,
  email  TEXT NOT NULL,
  mapped TEXT NOT NULL,
  UNIQUE (name, email)
);

-- The authors of each change, in the order of their commits.
CREATE TABLE authorships (change INTEGER NOT NULL, person INTEGER NOT NULL, UNIQUE (change, person));
`;

/** Made after the first rows are in. */
export const TEXT_INDEXES = `
CREATE INDEX IF NOT EXISTS edits_by_change ON edits (change);
CREATE INDEX IF NOT EXISTS moves_by_source ON moves (source, change);
`;
