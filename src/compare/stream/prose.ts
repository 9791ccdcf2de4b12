import type { DocumentElement, DocumentNode } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { attributesOf, childrenOf, requiredAttribute, shortName } from "./document.ts";
import type { XccdfEntity } from "./model.ts";

const PROSE = new Set(["title", "description", "rationale", "warning", "fixtext"]);

export function readEntity(element: DocumentElement): XccdfEntity {
  const id = requiredAttribute(element, "id");
  return {
    id,
    name: shortName(id),
    title: textOf(childrenOf(element, "title")[0] ?? "")
      .replace(/\s+/g, " ")
      .trim(),
    prose: () =>
      childrenOf(element)
        .filter((child) => PROSE.has(localName(child)))
        .map(paragraphOf),
  };
}

function paragraphOf(element: DocumentElement): string {
  const { category } = element.attributes;
  const text = element.children
    .map(markupOf)
    .join("")
    .replace(/\s+/g, " ")
    .replace(/ ?([<>]) ?/g, "$1");
  return `${localName(element)}${category ? ` (${category})` : ""}: ${text.trim()}`;
}

function markupOf(node: DocumentNode): string {
  if (typeof node === "string") return node;
  const attributes = attributesOf(node).map(([key, value]) => ` ${key}="${value}"`);
  const start = `<${localName(node)}${attributes.join("")}`;
  return node.children.length === 0
    ? `${start}/>`
    : `${start}>${node.children.map(markupOf).join("")}</${localName(node)}>`;
}
