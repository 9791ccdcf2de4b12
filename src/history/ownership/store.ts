import type { Database } from "better-sqlite3";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { append } from "../../base/multimap.ts";
import { TrackedFiles, type PathState } from "../../compiler/cache/tracked-files.ts";
import { foldersOfRule, type Component } from "../../model/content.ts";
import { textToSearch } from "../../tree/files.ts";
import { allComponents, allRules, askIndex, successorsIn, type IndexedRule } from "../../tree/index.ts";
import { layerOf } from "../../tree/layers.ts";
import { productIds } from "../../tree/layout.ts";
import { Reader } from "../../tree/reader.ts";
import { Tree } from "../../tree/tree.ts";
import { namesInFile, type NamesInFile } from "./names.ts";
import { readsOfRules, type RuleReads } from "./reads.ts";
import { ownedFiles } from "./sources.ts";
import { DERIVED_TABLES, TREE_SCHEMA, TREE_TABLES, TREE_VERSION } from "./tables.ts";

interface ScanRow {
  readonly path: string;
  readonly fingerprint: string;
  /** The `NamesInFile`, as JSON. */
  readonly found: string;
}

/** Fills the tables from the working tree, in all its layers. With `reuse`, files that have not changed are not scanned again. */
export function storeTree(db: Database, files: TrackedFiles, reuse: boolean, heads: string): void {
  if (reuse)
    for (const stamps of db.prepare<[], string>("SELECT stamps FROM stamps").pluck().all())
      files.learn(JSON.parse(stamps) as PathState[]);
  const rows = reuse ? db.prepare<[], ScanRow>("SELECT * FROM scans").all() : [];
  const earlier = new Map(rows.map((row) => [row.path, row]));

  const tree = new Tree(files, { python: false });
  const components = askIndex(tree, allComponents);
  checkUniqueNames(components);
  // The history is still worth showing while a product or a rule is broken, so their mistakes are left to the build.
  const reader = new Reader({ tree });
  const scans = ownedFiles(reader).map((file) => {
    const { path, kind } = file;
    // Only the existence of a variable matters here, so its file is not read.
    const fingerprint = kind === "variable" ? "" : files.fingerprint(`file:${path}`);
    const known = earlier.get(path);
    if (known?.fingerprint === fingerprint) return { file, row: known };
    const names = kind === "variable" ? {} : namesInFile(file, textToSearch(files, path));
    return { file, row: { path, fingerprint, found: JSON.stringify(names) } };
  });
  const rules = readsOfRules(
    scans.map(({ file, row }) => ({ file, names: JSON.parse(row.found) as NamesInFile })),
  );
  const formerIds = formerIdsByRule(reader);
  const products = productIds(reader, reader.layers);

  db.transaction(() => {
    if (!reuse) db.exec(TREE_TABLES.map((table) => `DROP TABLE IF EXISTS ${table};`).join("") + TREE_SCHEMA);
    storeScans(
      db,
      earlier,
      scans.map(({ row }) => row),
    );
    db.exec(DERIVED_TABLES.map((table) => `DELETE FROM ${table};`).join(""));
    insertComponents(db, components);
    insertRules(db, rules, formerIds);
    insertRuleLayers(db, reader);
    const addProduct = db.prepare("INSERT INTO products VALUES (?)");
    for (const id of products) addProduct.run(id);
    storeStamps(db, allRules(reader), files.usedStates());
    db.exec("DELETE FROM tree");
    // Without this row, the next run starts afresh.
    if (!files.changedInUse)
      db.prepare("INSERT INTO tree VALUES (?, ?, ?)").run(TREE_VERSION, files.root, heads);
  }).immediate();
}

function formerIdsByRule(reader: Reader): Map<string, string[]> {
  const { migrations, renames } = successorsIn(reader);
  const formerIds = new Map<string, string[]>();
  for (const from of new Set(migrations.filter(({ kind }) => kind === "rule").map(({ from }) => from)))
    for (const successor of renames.rules(from)) append(formerIds, successor, from);
  return formerIds;
}

function storeScans(db: Database, earlier: ReadonlyMap<string, ScanRow>, rows: readonly ScanRow[]): void {
  const paths = new Set(rows.map(({ path }) => path));
  const forget = db.prepare("DELETE FROM scans WHERE path = ?");
  for (const path of earlier.keys()) if (!paths.has(path)) forget.run(path);
  const remember = db.prepare("INSERT OR REPLACE INTO scans VALUES (:path, :fingerprint, :found)");
  for (const row of rows) if (row !== earlier.get(row.path)) remember.run(row);
}

/** Paths are filed under the rule whose folder holds them, so that a query can pass over other components' rules. */
function storeStamps(db: Database, rules: readonly IndexedRule[], states: readonly PathState[]): void {
  const owners = new Map(rules.flatMap((rule) => foldersOfRule(rule).map((dir) => [dir, rule.id])));
  const ownerOf = (path: string): string =>
    owners.get(path) ?? (path.includes("/") ? ownerOf(path.slice(0, path.lastIndexOf("/"))) : "");
  const byRule = new Map<string, PathState[]>();
  for (const state of states) append(byRule, ownerOf(state.read.slice(state.read.indexOf(":") + 1)), state);

  db.exec("DELETE FROM stamps");
  const insert = db.prepare("INSERT INTO stamps VALUES (?, ?)");
  for (const [rule, own] of byRule) insert.run(rule, JSON.stringify(own));
}

function checkUniqueNames(components: readonly Component[]): void {
  const files = new Map<string, string>();
  for (const { name, origin } of components) {
    const other = files.get(name);
    if (other)
      throw new ContentError(
        error("duplicate-id", `the component "${name}" is defined twice`, startOf(origin.file), [
          `the other is ${other}`,
        ]),
      );
    files.set(name, origin.file);
  }
}

function insertComponents(db: Database, components: readonly Component[]): void {
  const insert = db.prepare("INSERT INTO components VALUES (?, ?, ?, ?, ?, ?)");
  const declare = db.prepare("INSERT INTO declared VALUES (?, ?, ?, ?, ?, ?, ?)");
  for (const { name, origin, packages, rules, groups, templates, changelog } of components) {
    insert.run(
      name,
      origin.file,
      ...[packages, rules, groups, templates].map((list) => JSON.stringify(list)),
    );
    changelog.forEach((entry, position) => {
      if (typeof entry === "string") declare.run(name, position, null, null, null, entry, "[]");
      else
        declare.run(
          name,
          position,
          entry.id,
          entry.version,
          entry.kind,
          entry.summary,
          JSON.stringify(entry.rules),
        );
    });
  }
}

function insertRuleLayers(db: Database, reader: Reader): void {
  const insert = db.prepare("INSERT OR IGNORE INTO rule_layers VALUES (?, ?)");
  for (const { id, file } of allRules(reader)) {
    const layer = layerOf(reader.layers, file);
    if (layer) insert.run(id, reader.layers.indexOf(layer));
  }
}

function insertRules(
  db: Database,
  rules: readonly RuleReads[],
  formerIds: ReadonlyMap<string, readonly string[]>,
): void {
  const insert = db.prepare("INSERT INTO rules VALUES (?, ?, ?, ?)");
  const readers = new Map<string, number>();
  for (const { id, reads, guesses } of rules) {
    insert.run(id, ...[formerIds.get(id) ?? [], reads, guesses].map((list) => JSON.stringify(list)));
    for (const key of reads) readers.set(key, (readers.get(key) ?? 0) + 1);
  }
  const count = db.prepare("INSERT INTO readers VALUES (?, ?)");
  for (const [key, amount] of readers) count.run(key, amount);
}
