import { repr } from "../python/text.ts";
import type { Expression } from "../syntax/tree.ts";

/** How a message names an expression, if it is a name with any attributes, items and filters. Filters are left out. */
export function spell(node: Expression): string | undefined {
  if (node.typename === "Symbol") return node.name;
  if (node.typename === "Filter") return spell(node.target);
  if (node.typename !== "Attribute" && node.typename !== "Item") return undefined;
  const target = spell(node.target);
  if (target === undefined) return undefined;
  if (node.typename === "Attribute") return `${target}.${node.name}`;
  return `${target}[${node.key.typename === "Literal" ? repr(node.key.value) : (spell(node.key) ?? "...")}]`;
}

/** The offset at which an expression begins. The `colno` of an item is that of its bracket. */
export function startOf(node: Expression): number {
  return node.typename === "Item" || node.typename === "Attribute" || node.typename === "Filter"
    ? startOf(node.target)
    : node.colno;
}
