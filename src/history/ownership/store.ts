import type { Database } from "better-sqlite3";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { Component } from "../../model/content.ts";
import { Files, type FileSource } from "../../tree/files.ts";
import { readsOfRules, type RuleReads } from "./reads.ts";
import { stampOf } from "./refresh.ts";
import { type Scan, scanSource } from "./scan.ts";
import { MAP_TABLES, TREE_SCHEMA, TREE_TABLES, TREE_VERSION } from "./tables.ts";
import { findSources, type Source } from "./walk.ts";

type Found = Scan & { readonly component?: Component };

interface ScanRow {
  readonly path: string;
  readonly stamp: number;
  readonly found: string;
}

/** File systems round their times, so a file this young may change again and keep its stamp. */
const UNSETTLED_MS = 2000;
const UNSETTLED = -1;

/** Maps the working tree. With `reuse`, files that have not changed since the last time are not read. */
export async function storeTree(
  db: Database,
  root: string,
  reuse: boolean,
  head: string | null,
): Promise<void> {
  const files = new Files(root);
  const stamps = new Map<string, number>();
  // A stamp is taken before its path is read, so that an edit in between shows the next time.
  const stamp = (path: string): number => {
    const time = stamps.get(path) ?? stampOf(root, path);
    const settled = Math.abs(Date.now() - time) < UNSETTLED_MS ? UNSETTLED : time;
    stamps.set(path, settled);
    return settled;
  };
  const watched: FileSource = {
    text: (path) => (stamp(path), files.text(path)),
    list: (dir) => (stamp(dir), files.list(dir)),
  };

  const rows = reuse ? db.prepare<[], ScanRow>("SELECT * FROM scans").all() : [];
  const before = new Map(rows.map((row) => [row.path, row]));
  const sources = findSources(watched);
  const fresh: ScanRow[] = [];
  const found = new Map<Source, string>();
  let differs = !reuse;
  for (const source of sources) {
    const { path } = source;
    const [now, old] = [stamp(path), before.get(path)];
    before.delete(path);
    const row =
      old?.stamp === now && now !== UNSETTLED
        ? old
        : { path, stamp: now, found: JSON.stringify(await read(files, source)) };
    if (row !== old) fresh.push(row);
    differs ||= row.found !== old?.found;
    found.set(source, row.found);
  }

  db.transaction(() => {
    if (!reuse) db.exec(TREE_TABLES.map((table) => `DROP TABLE IF EXISTS ${table};`).join("") + TREE_SCHEMA);
    const forget = db.prepare("DELETE FROM scans WHERE path = ?");
    for (const path of before.keys()) forget.run(path);
    const remember = db.prepare("INSERT OR REPLACE INTO scans VALUES (:path, :stamp, :found)");
    for (const row of fresh) remember.run(row);
    // Most edits change nothing of what a file names.
    if (differs || before.size > 0)
      storeMap(
        db,
        [...found].map(([source, json]) => [source, JSON.parse(json) as Found]),
      );
    storeStamps(db, sources, stamps);
    db.exec("DELETE FROM tree");
    db.prepare("INSERT INTO tree VALUES (?, ?, ?)").run(TREE_VERSION, root, head);
  }).immediate();
}

function storeMap(db: Database, scans: [Source, Found][]): void {
  const components = scans.flatMap(([, { component }]) => component ?? []);
  checkNames(components);
  db.exec(MAP_TABLES.map((table) => `DELETE FROM ${table};`).join(""));
  insertComponents(db, components);
  insertRules(db, readsOfRules(scans));
  const addProduct = db.prepare("INSERT INTO products VALUES (?)");
  for (const [{ kind, name }] of scans) if (kind === "product") addProduct.run(name);
}

function storeStamps(db: Database, sources: readonly Source[], stamps: ReadonlyMap<string, number>): void {
  const ruleOf = new Map<string, string>();
  for (const { kind, path, name } of sources) {
    if (kind === "rule") ruleOf.set(path, name).set(path.slice(0, path.lastIndexOf("/")), name);
  }
  const byRule = new Map<string, [string, number][]>();
  for (const entry of stamps) {
    const rule = ruleOf.get(entry[0]) ?? "";
    if (!byRule.get(rule)?.push(entry)) byRule.set(rule, [entry]);
  }
  db.exec("DELETE FROM stamps");
  const insert = db.prepare("INSERT INTO stamps VALUES (?, ?)");
  for (const [rule, entries] of byRule) insert.run(rule, JSON.stringify(entries));
}

async function read(files: Files, source: Source): Promise<Found> {
  if (source.kind === "variable") return {};
  if (source.kind === "component") {
    const { readComponent } = await import("./component.ts");
    return { component: readComponent(files.root, source.path) };
  }
  try {
    return scanSource(source, files.text(source.path) ?? "");
  } catch (cause) {
    // A picture beside a rule names nothing.
    if (cause instanceof ContentError && cause.diagnostics[0]?.code === "encoding") return {};
    throw cause;
  }
}

function checkNames(components: readonly Component[]): void {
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

function insertRules(db: Database, rules: readonly RuleReads[]): void {
  const insert = db.prepare("INSERT INTO rules VALUES (?, ?, ?, ?)");
  const readers = new Map<string, number>();
  for (const { id, formerly, reads, guesses } of rules) {
    insert.run(id, ...[formerly, reads, guesses].map((list) => JSON.stringify(list)));
    for (const key of reads) readers.set(key, (readers.get(key) ?? 0) + 1);
  }
  const count = db.prepare("INSERT INTO readers VALUES (?, ?)");
  for (const [key, amount] of readers) count.run(key, amount);
}
