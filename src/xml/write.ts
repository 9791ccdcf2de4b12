import type { Attributes, Markup, XmlElement, XmlNode } from "./nodes.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const escapeCharacter = (character: string): string => ESCAPES[character] ?? character;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

function escapeText(text: string): string {
  return /[&<>\r]/.test(text) ? text.replace(/[&<>\r]/g, escapeCharacter) : text;
}

function openTag(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${value.replace(/[&<>"\t\n\r]/g, escapeCharacter)}"`;
  }
  return tag;
}

function inline(node: XmlNode): string {
  if (typeof node === "string") return escapeText(node);
  if ("xml" in node) return node.xml;
  const tag = openTag(node.name, node.attributes);
  return node.children.length === 0
    ? `${tag}/>`
    : `${tag}>${node.children.map(inline).join("")}</${node.name}>`;
}

/** Mixed content, such as prose or a script, with no whitespace added. */
export function writeInline(...nodes: readonly XmlNode[]): Markup {
  return { xml: nodes.map(inline).join("") };
}

/**
 * An element with each child on a line of its own, down to those that hold text.
 * Never minify: OpenSCAP skips an element that follows its sibling with no whitespace between them.
 */
export function writeIndented(root: XmlElement, indent = ""): Markup {
  const parts: string[] = [];
  const write = (node: XmlNode, margin: string): void => {
    if (typeof node === "string" || "xml" in node || !holdsOnlyElements(node)) {
      parts.push(inline(node));
      return;
    }
    const inner = `${margin}  `;
    parts.push(`${openTag(node.name, node.attributes)}>`);
    for (const child of node.children) {
      parts.push(inner);
      write(child, inner);
    }
    parts.push(`${margin}</${node.name}>`);
  };
  write(root, `\n${indent}`);
  return { xml: parts.join("") };
}

function holdsOnlyElements({ children }: XmlElement): boolean {
  return children.length > 0 && children.every((child) => typeof child !== "string");
}
