import { append } from "../../base/multimap.ts";
import { runGit } from "../../base/git/run.ts";
import type { ChangeRow } from "../schema.ts";
import type { OpenLayer } from "./open.ts";

/** A row of `changes` in the index of one layer. */
export interface LayerChange extends Pick<ChangeRow, "id" | "hash" | "time" | "arrival"> {
  /** The layer's position, from 0 for the lowest. */
  readonly layer: number;
}

/**
 * The changes of all layers, oldest first. Each is a list of rows, as one commit may touch several layers.
 * Within a repository the order is that of ancestry. Between repositories, only the time can tell.
 */
export async function changesInOrder(layers: readonly OpenLayer[]): Promise<LayerChange[][]> {
  const timed: { row: LayerChange; time: number }[] = [];
  for (const head of new Set(layers.map((layer) => layer.head))) {
    if (head === undefined) continue;
    // A commit counts as no older than those before it, so that sorting by time keeps the order of ancestry.
    let time = -Infinity;
    for (const row of await changesUpTo(head, layers)) {
      time = Math.max(time, row.time);
      timed.push({ row, time });
    }
  }
  const byCommit = new Map<string, LayerChange[]>();
  for (const { row } of timed.sort((a, b) => a.time - b.time)) append(byCommit, row.hash, row);
  return [...byCommit.values()];
}

/** The rows of the layers whose repository is at this commit, oldest first. */
async function changesUpTo(head: string, layers: readonly OpenLayer[]): Promise<LayerChange[]> {
  const sharing = layers.filter((layer) => layer.head === head);
  const rows = sharing.flatMap((layer) =>
    layer.db
      .prepare<[number], LayerChange>("SELECT ? AS layer, id, hash, time, arrival FROM changes ORDER BY id")
      .all(layers.indexOf(layer)),
  );
  const [first, second] = sharing;
  if (!first || !second) return rows;

  const mainline = await runGit(first.folder, ["rev-list", "--first-parent", "--reverse", head, "--"]);
  const positions = new Map(mainline.map((hash, position) => [hash, position]));
  const positionOf = ({ arrival }: LayerChange): number => positions.get(arrival) ?? 0;
  return rows.sort((a, b) => positionOf(a) - positionOf(b));
}
