import { declarations, OVAL_NAMESPACES, OVAL_PREFIXES } from "../../../model/namespaces.ts";
import type { ParsedElement } from "../../../syntax/xml/fragment.ts";
import { localName, type XmlElement } from "../../../syntax/xml/nodes.ts";

const PREFIX_OF = new Map(
  Object.entries(declarations(...OVAL_PREFIXES)).map(([key, uri]) => [uri, key.slice("xmlns:".length)]),
);

/** For each prefix that is declared, the output's prefix for its namespace, if it has one. "" is the default namespace. */
type Renaming = ReadonlyMap<string, string | undefined>;

const declaredPrefix = (attribute: string): string => attribute.slice("xmlns:".length);

const PREDEFINED: Renaming = new Map(
  Object.entries(OVAL_NAMESPACES).map(([key, uri]) => [declaredPrefix(key), PREFIX_OF.get(uri)]),
);

/**
 * The element with the prefixes that the output uses, whichever its author chose. A namespace for which the output has
 * no prefix keeps its declaration.
 */
export function withOutputPrefixes(node: ParsedElement, renaming = PREDEFINED): XmlElement {
  let { attributes } = node;
  for (const key in node.attributes) {
    if (key !== "xmlns" && !key.startsWith("xmlns:")) continue;
    const ours = PREFIX_OF.get(node.attributes[key] ?? "");
    renaming = new Map(renaming).set(declaredPrefix(key), ours);
    // An attribute such as xsi:nil keeps its author's prefix, and so needs the declaration.
    if (ours !== undefined && ours !== "xsi") attributes = { ...attributes, [key]: undefined };
  }
  const written = node.name.slice(0, Math.max(node.name.indexOf(":"), 0));
  const prefix = renaming.get(written);
  return {
    name: prefix && prefix !== written ? `${prefix}:${localName(node)}` : node.name,
    attributes,
    children: node.children.map((child) =>
      typeof child === "string" ? child : withOutputPrefixes(child, renaming),
    ),
  };
}
