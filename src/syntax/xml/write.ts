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

const CHUNK_LENGTH = 32_000;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

function escapeText(text: string): string {
  if (!/[&<>\r]/.test(text)) return text;
  return text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;").replace(/\r/g, "&#13;");
}

function escapeAttribute(text: string): string {
  return /[&<>"\t\n\r]/.test(text) ? text.replace(/[&<>"\t\n\r]/g, escapeCharacter) : text;
}

function openTag(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${escapeAttribute(value)}"`;
  }
  return tag;
}

function inline(node: XmlNode, margin = ""): string {
  if (typeof node === "string") return escapeText(node);
  if ("xml" in node) return node.xml;
  const tag = openTag(node.name, node.attributes);
  if ("texts" in node) {
    const [open, close] = [`${tag}>`, `</${node.name}>`];
    return open + node.texts.map(escapeText).join(close + margin + open) + close;
  }
  if (node.children.length === 0) return `${tag}/>`;
  let content = "";
  for (const child of node.children) content += inline(child);
  return `${tag}>${content}</${node.name}>`;
}

/** Mixed content, such as prose or a script, with no whitespace added. */
export function writeInline(...nodes: readonly XmlNode[]): Markup {
  return { xml: nodes.map((node) => inline(node)).join("") };
}

/**
 * An element with each child on a line of its own, down to those that hold text.
 * Never minify: OpenSCAP skips an element that follows its sibling with no whitespace between them.
 */
export function writeIndented(root: XmlElement, indent = ""): Markup {
  const parts: string[] = [];
  walk(root, `\n${indent}`, (part) => parts.push(part));
  return { xml: parts.join("") };
}

/**
 * Like `writeIndented`, but as UTF-8. It encodes in chunks, because one character beyond Latin-1 makes V8 store, and
 * encode, a whole string in its slower two-byte form.
 */
export function writeBytes(root: XmlElement): Buffer[] {
  const chunks: Buffer[] = [];
  let pending = "";
  walk(root, "\n", (part) => {
    pending += part;
    if (pending.length < CHUNK_LENGTH) return;
    chunks.push(Buffer.from(pending));
    pending = "";
  });
  return [...chunks, Buffer.from(pending)];
}

function walk(node: XmlNode, margin: string, write: (part: string) => void): void {
  if (typeof node === "string" || !("children" in node) || !holdsOnlyElements(node))
    return write(inline(node, margin));
  const inner = `${margin}  `;
  write(`${openTag(node.name, node.attributes)}>`);
  for (const child of node.children) {
    write(inner);
    walk(child, inner, write);
  }
  write(`${margin}</${node.name}>`);
}

function holdsOnlyElements({ children }: XmlElement): boolean {
  return children.length > 0 && children.every((child) => typeof child !== "string");
}
