import { append } from "../../../base/multimap.ts";
import type { Product } from "../../../model/content.ts";
import type { ProductCondition } from "./conditions.ts";

/** Conditions that pick the same products, however they are written. */
export interface ConditionGroup {
  readonly picked: readonly string[];
  readonly others: readonly string[];
  /** In the order of their files and lines. */
  readonly conditions: readonly [ProductCondition, ...ProductCondition[]];
}

/** The largest first. */
export function groupsOf(
  conditions: readonly ProductCondition[],
  products: readonly Product[],
): ConditionGroup[] {
  const bySet = new Map<string, ProductCondition[]>();
  const inOrder = conditions.toSorted((a, b) =>
    a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1,
  );
  for (const condition of inOrder) append(bySet, String(condition.picked), condition);
  return [...bySet.values()]
    .flatMap(([first, ...rest]): ConditionGroup[] => {
      if (!first) return [];
      const others = products.map(({ id }) => id).filter((id) => !first.picked.includes(id));
      return [{ picked: first.picked, others, conditions: [first, ...rest] }];
    })
    .sort((a, b) => b.conditions.length - a.conditions.length);
}

/** False for conditions that go the same way for every product. */
export function dividesProducts({ picked, others }: ConditionGroup): boolean {
  return picked.length > 0 && others.length > 0;
}

export function describeProducts({ picked, others }: ConditionGroup): string {
  if (picked.length === 0) return "no product";
  if (others.length === 0) return "every product";
  return others.length < picked.length / 2 ? `all but ${others.join(", ")}` : picked.join(", ");
}
