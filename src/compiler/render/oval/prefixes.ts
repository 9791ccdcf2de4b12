import { declarations, OVAL_NAMESPACES, OVAL_PREFIXES } from "../../../model/namespaces.ts";
import type { ParsedElement } from "../../../syntax/xml/fragment.ts";
import { localName, type Attributes, type XmlElement } from "../../../syntax/xml/nodes.ts";

const PREFIX_OF = new Map(
  Object.entries(declarations(...OVAL_PREFIXES)).map(([key, uri]) => [uri, key.slice("xmlns:".length)]),
);

/**
 * The element with the prefixes that the output uses, whichever its author chose. A namespace for which the output has
 * no prefix keeps its declaration. `scope` holds the declarations in force, by the names of their attributes.
 */
export function withOutputPrefixes(node: ParsedElement, scope: Attributes = OVAL_NAMESPACES): XmlElement {
  let { attributes } = node;
  for (const key in node.attributes) {
    if (key !== "xmlns" && !key.startsWith("xmlns:")) continue;
    const uri = node.attributes[key] ?? "";
    scope = { ...scope, [key]: uri };
    // An attribute such as xsi:nil keeps its author's prefix, and so needs the declaration.
    if (PREFIX_OF.has(uri) && PREFIX_OF.get(uri) !== "xsi") attributes = { ...attributes, [key]: undefined };
  }
  const colon = node.name.indexOf(":");
  const prefix = PREFIX_OF.get(scope[colon < 0 ? "xmlns" : `xmlns:${node.name.slice(0, colon)}`] ?? "");
  return {
    name: prefix ? `${prefix}:${localName(node)}` : node.name,
    attributes,
    children: node.children.map((child) =>
      typeof child === "string" ? child : withOutputPrefixes(child, scope),
    ),
  };
}
