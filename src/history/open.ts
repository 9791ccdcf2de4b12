import type { Database } from "better-sqlite3";
import { type MergedLayers, mergeLayers } from "./layers/merge.ts";
import { type OpenLayer, openLayers } from "./layers/open.ts";
import { refreshTree } from "./ownership/refresh.ts";
import { listComponents } from "./query/subject.ts";
import type { IndexOptions } from "./update.ts";

/** All that a query reads: the history of every layer, and the tables of the working tree. */
export interface ChangeIndex extends MergedLayers {
  /** The caller closes it. */
  readonly db: Database;
  /** Whether the tree extends another. */
  readonly isLayered: boolean;
  /** For the user: why history is missing, or why an index was rebuilt. */
  readonly notices: readonly string[];
  /** Whether the rows cover the whole history of every layer. */
  readonly complete: boolean;
}

export interface IndexUse {
  /** With this, the index is good only for queries about that name. */
  readonly focus?: string;
  /** With this, the tables of the working tree may be stale or missing. */
  readonly historyOnly?: boolean;
}

/** Opens the index, and brings it up to date. */
export async function openQueryIndex(
  options: IndexOptions,
  { focus, historyOnly }: IndexUse = {},
): Promise<ChangeIndex> {
  const layers = await openLayers(options);
  const { db } = hostOf(layers);
  try {
    // A query reads rows that lie all over the file. Once it is mapped into memory, they cost no system call each.
    db.pragma(`mmap_size = ${2 ** 30}`);
    const isLayered = layers.length > 1;
    // The views that merge layers read those tables.
    if (isLayered || !historyOnly)
      await refreshTree(db, {
        root: options.root,
        heads: layers.flatMap(({ head }) => head ?? []).join(" "),
        rulesInFocus: () => listComponents(db).find(({ name }) => name === focus)?.rules,
      });
    const merged = isLayered ? await mergeLayers(db, layers) : singleLayer();
    // One transaction for all that follows takes the file's lock once, and sees no half of another run's update.
    db.exec("BEGIN");
    return {
      ...merged,
      db,
      isLayered,
      notices: layers.flatMap(({ notices }) => notices),
      complete: layers.every(({ complete }) => complete),
    };
  } catch (cause) {
    db.close();
    throw cause;
  } finally {
    for (const layer of layers) if (layer.db !== db) layer.db.close();
  }
}

/** The layer whose index also holds the tables of the working tree. One with no history has no file to keep them in. */
function hostOf(layers: readonly OpenLayer[]): OpenLayer {
  return layers.reduce((host, higher) => (higher.head === undefined ? host : higher));
}

function singleLayer(): MergedLayers {
  const layers = [{ name: ".", position: 0, schema: "main" }];
  return { layers, layersOf: () => layers };
}
