import type { Data } from "../../base/data.ts";
import { scalarValue } from "./data.ts";
import { parseDocument } from "./document.ts";
import { dereference, type SyntaxNode } from "./syntax-tree.ts";

/**
 * As `parseYaml`, but an unquoted `true` or `false` is a boolean, and every key is text. `yes`, `no`, `on` and
 * `off` stay text, as in YAML 1.2: they are the very words that configuration files want.
 */
export function parseTypedYaml(text: string): Data {
  return toData(parseDocument(text));
}

function toData(syntax: SyntaxNode): Data {
  const node = dereference(syntax);
  if (node.kind === "sequence") return node.items.map(toData);
  if (node.kind === "mapping")
    return Object.fromEntries(node.pairs.map(({ key, value }) => [key.text, toData(value)]));
  const isBoolean = node.plain && !node.tag && /^(true|True|TRUE|false|False|FALSE)$/.test(node.text);
  return isBoolean ? node.text.toLowerCase() === "true" : scalarValue(node);
}
