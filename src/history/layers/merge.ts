// Shows the indexes of several layers as one, and copies none of their rows. One connection attaches all the files,
// and gets temporary views that are named like the tables, such as `changes` and `touches`. SQLite
// looks a name up among the temporary ones first, so the same SQL serves a tree with layers and a tree without.
//
// Each index numbers its changes from 1. The views number them anew, in the order of order.ts.
import type { Database } from "better-sqlite3";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { COUNTED_KINDS } from "../schema.ts";
import type { OpenLayer } from "./open.ts";
import { changesInOrder, type LayerChange } from "./order.ts";

/** SQLite attaches at most ten files to the one that it has open. */
const MAX_LAYERS = 11;

/** A layer that has a history. */
export interface AttachedLayer {
  readonly name: string;
  /** Its position among all layers, from 0 for the lowest. */
  readonly position: number;
  /** The name by which SQL finds this layer's own tables, as in `layer0.releases`. */
  readonly schema: string;
}

export interface MergedLayers {
  /** The lowest first. */
  readonly layers: readonly AttachedLayer[];
  /** The layers that a change touched, the lowest first. */
  layersOf(change: number): readonly AttachedLayer[];
}

/** `db` is the connection of one of the layers, and holds the tables of the working tree. */
export async function mergeLayers(db: Database, all: readonly OpenLayer[]): Promise<MergedLayers> {
  const withHistory = all.filter(({ head }) => head !== undefined).map(({ name }) => name);
  if (withHistory.length > MAX_LAYERS)
    throw new UsageError(
      `this tree has ${withHistory.length} layers with a git history, and at most ${MAX_LAYERS} can be read together`,
      [`they are: ${withHistory.join(", ")}`],
    );
  const layers = all.flatMap((layer, position): AttachedLayer | [] => {
    if (layer.db === db) return { name: layer.name, position, schema: "main" };
    if (layer.head === undefined) return [];
    db.prepare(`ATTACH ? AS layer${position}`).run(layer.db.name);
    return { name: layer.name, position, schema: `layer${position}` };
  });
  const changes = await changesInOrder(all);
  storeIds(db, changes);
  createViews(db, layers);
  recountAcrossLayers(db, changes);
  return {
    layers,
    layersOf: (change) =>
      layers.filter(({ position }) => changes[change - 1]?.some(({ layer }) => layer === position)),
  };
}

function storeIds(db: Database, changes: readonly (readonly LayerChange[])[]): void {
  db.pragma("temp_store = MEMORY");
  db.exec(`
    CREATE TEMP TABLE merged_ids (
      layer      INTEGER,
      own_id     INTEGER,      -- the change's id in the index of that layer
      id         INTEGER,      -- its id in the views
      is_first   INTEGER,      -- 1 for one of the layers that it touched, whose row the view "changes" shows
      things     INTEGER,      -- this and the next replace the layer's own counts, if it touched several layers
      selections INTEGER,
      PRIMARY KEY (layer, own_id)
    ) WITHOUT ROWID`);
  const insert = db.prepare("INSERT INTO merged_ids VALUES (?, ?, ?, ?, NULL, NULL)");
  db.transaction(() => {
    for (const [index, rows] of changes.entries())
      for (const row of rows) insert.run(row.layer, row.id, index + 1, Number(row === rows[0]));
  })();
  db.exec("CREATE INDEX temp.merged_ids_by_id ON merged_ids (id, layer)");
}

function createViews(db: Database, layers: readonly AttachedLayer[]): void {
  const createView = (name: string, rowsOf: (layer: AttachedLayer) => string): void => {
    db.exec(`CREATE TEMP VIEW ${name} AS ${layers.map(rowsOf).join(" UNION ALL ")}`);
  };
  const withIds = ({ schema, position }: AttachedLayer, table: string, idColumn: string): string =>
    `${schema}.${table} AS own JOIN merged_ids AS ids ON ids.layer = ${position} AND ids.own_id = own.${idColumn}`;

  createView(
    "changes",
    (layer) => `
      SELECT ids.id, hash, pr, title, message, date, time, authors, link, release,
             ifnull(ids.things, own.things) AS things, ifnull(ids.selections, own.selections) AS selections
      FROM ${withIds(layer, "changes", "id")} WHERE is_first`,
  );
  createView(
    "touches",
    (layer) => `
      SELECT ids.id AS change, kind, name, product, source, ${actionIn(layer)} AS action, parts, inferred
      FROM ${withIds(layer, "touches", "change")}`,
  );
  createView(
    "successions",
    (layer) => `
      SELECT ids.id AS change, kind, old, new, inferred, evidence FROM ${withIds(layer, "successions", "change")}`,
  );
  createView(
    "terms",
    (layer) => `SELECT ids.id AS change, added, removed, kept FROM ${withIds(layer, "terms", "change")}`,
  );
  createView("term_counts", ({ schema }) => `SELECT * FROM ${schema}.term_counts`);
  createView("releases", ({ schema }) => `SELECT * FROM ${schema}.releases`);
}

/** To add or remove a file that overrides a rule of a lower layer is to modify that rule. */
function actionIn({ position }: AttachedLayer): string {
  return `iif(
    kind = 'rule' AND action IN ('added', 'removed')
      AND EXISTS (SELECT 1 FROM rule_layers WHERE rule = own.name AND layer < ${position}),
    'modified', action)`;
}

/** Whether a change is a sweep depends on how much it touched in all layers together. */
function recountAcrossLayers(db: Database, changes: readonly (readonly LayerChange[])[]): void {
  // The plus sign keeps SQLite from searching by kind, which would read the touches of every change.
  const countNames = (kinds: readonly string[]): string =>
    `SELECT count(DISTINCT name) FROM touches WHERE change = :id AND +kind IN ('${kinds.join("', '")}')`;
  const recount = db.prepare(
    `UPDATE merged_ids SET things = (${countNames(COUNTED_KINDS)}), selections = (${countNames(["selection"])})
     WHERE id = :id`,
  );
  db.transaction(() => {
    for (const [index, rows] of changes.entries()) if (rows.length > 1) recount.run({ id: index + 1 });
  })();
}
