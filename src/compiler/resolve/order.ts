import { DEFAULT_ORDER } from "../../model/upstream/order.ts";
import type { TreeSummary } from "../load/tree-summary.ts";

type ListName = keyof typeof DEFAULT_ORDER;
export type Arrange = <Item extends { readonly id: string }>(
  list: ListName,
  items: readonly Item[],
) => Item[];

/** Puts the members of a group in document order, which is the order in which their fixes run. */
export function arranger({ order }: TreeSummary): Arrange {
  const lists = new Map(
    Object.entries({ ...DEFAULT_ORDER, ...order }).map(([name, list]) => [
      name,
      list.map((source) => new RegExp(source)),
    ]),
  );
  return (list, items) => {
    const patterns = [...(lists.get(list) ?? []), /^/];
    return items
      .map((item) => ({ item, rank: patterns.findIndex((pattern) => pattern.test(item.id)) }))
      .sort((a, b) => a.rank - b.rank || (a.item.id < b.item.id ? -1 : 1))
      .map(({ item }) => item);
  };
}
