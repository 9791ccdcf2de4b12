import { append } from "../../../base/multimap.ts";

/** This many entries of one kind become one. */
export const FOLD_FROM = 5;

export type Several<Item> = readonly [Item, ...Item[]];

/** In the order of each group's first item. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Several<Item>[] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}
