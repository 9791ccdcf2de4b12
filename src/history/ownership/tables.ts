/** Raise it when one of these tables changes, or when the same files would give other rows. The history is kept. */
export const TREE_VERSION = 7;

/** What a rule can read. The names are those of `touches.kind`. */
export type ReadKind = "variable" | "template" | "macro" | "check" | "property";

/** An item's kind and name, such as `macro:oval_sshd_config`. */
export type ItemKey = `${string}:${string}`;

export const TREE_SCHEMA = `
-- The working tree, with its uncommitted edits.
CREATE TABLE components (
  name      TEXT PRIMARY KEY,
  file      TEXT NOT NULL,
  packages  TEXT NOT NULL,     -- this and the next three are JSON lists
  rules     TEXT NOT NULL,
  groups    TEXT NOT NULL,
  templates TEXT NOT NULL
);

-- A component's changelog. A plain sentence has only a summary.
CREATE TABLE declared (
  component TEXT NOT NULL,
  position  INTEGER NOT NULL,
  id        TEXT,
  version   TEXT,              -- a version, or a whole platform expression
  kind      TEXT,
  summary   TEXT NOT NULL,
  rules     TEXT NOT NULL,     -- JSON list
  PRIMARY KEY (component, position)
);

CREATE TABLE rules (
  id       TEXT PRIMARY KEY,
  formerly TEXT NOT NULL,      -- JSON list of its former ids, from "formerly" and from migrations.yml
  reads    TEXT NOT NULL,      -- JSON list of "kind:name", also through templates and macros
  guesses  TEXT NOT NULL       -- those of them that only a naming convention suggests
);

-- The layer that defines each rule, from 0 for the lowest. Files in higher layers only override it.
CREATE TABLE rule_layers (rule TEXT, layer INTEGER, PRIMARY KEY (rule, layer)) WITHOUT ROWID;

CREATE TABLE products (name TEXT PRIMARY KEY);

-- How many rules read each "kind:name".
CREATE TABLE readers (key TEXT PRIMARY KEY, rules INTEGER NOT NULL);

-- What was found in each file, so that only files that changed are read again.
CREATE TABLE scans (path TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, found TEXT NOT NULL);

-- Every file and folder that the tables were made from, by the rule that holds it: "" for none.
CREATE TABLE stamps (rule TEXT PRIMARY KEY, stamps TEXT NOT NULL); -- JSON list of PathState

-- One row. "head" has the commit of each layer at the time when all the stamps were last compared.
CREATE TABLE tree (version INTEGER NOT NULL, root TEXT NOT NULL, head TEXT);
`;

/** The tables that are filled anew whenever a file has changed. */
export const DERIVED_TABLES = ["components", "declared", "rules", "rule_layers", "products", "readers"];
export const TREE_TABLES = [...DERIVED_TABLES, "scans", "stamps", "tree"];
