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

/** Text is encoded at this length, because one character beyond Latin-1 puts a whole string into V8's slower form. */
const MAX_PENDING = 32_000;
const BLOCK_BYTES = 1 << 19;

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
export function writeIndented(root: XmlNode, indent = ""): Markup {
  const parts: string[] = [];
  walk(root, `\n${indent}`, { write: (part) => void parts.push(part) });
  return { xml: parts.join("") };
}

/** Where a labelled node is in the bytes, and by how many spaces its line is indented. */
export interface Span {
  readonly label: string;
  readonly start: number;
  readonly end: number;
  readonly indent: number;
}

/** Like `writeIndented`, but as a `ByteSource` of UTF-8. Gives the place of each labelled node, counted from `start`. */
export function writeBytes(root: XmlElement, write: (block: Buffer) => void, start = 0): Span[] {
  const sink = new ByteSink(write, start);
  walk(root, "\n", sink);
  return sink.finish();
}

interface Sink {
  write(part: string): void;
  /** Runs `write`, which writes one labelled node. */
  mark?(label: string, indent: number, write: () => void): void;
}

class ByteSink implements Sink {
  readonly #writeBlock: (block: Buffer) => void;
  readonly #spans: Span[] = [];
  #block = Buffer.allocUnsafe(BLOCK_BYTES);
  #usedOfBlock = 0;
  #length: number;
  #pending = "";

  constructor(writeBlock: (block: Buffer) => void, start: number) {
    this.#writeBlock = writeBlock;
    this.#length = start;
  }

  write(part: string): void {
    this.#pending += part;
    if (this.#pending.length > MAX_PENDING) this.#encode();
  }

  mark(label: string, indent: number, write: () => void): void {
    const start = this.#encode();
    write();
    this.#spans.push({ label, start, end: this.#encode(), indent });
  }

  finish(): Span[] {
    this.#encode();
    this.#flush();
    return this.#spans;
  }

  #flush(): void {
    this.#writeBlock(this.#block.subarray(0, this.#usedOfBlock));
    this.#usedOfBlock = 0;
  }

  /** Returns the number of bytes so far. */
  #encode(): number {
    const most = this.#pending.length * 3;
    if (this.#usedOfBlock + most > this.#block.length) this.#flush();
    if (most > this.#block.length) this.#block = Buffer.allocUnsafe(most);
    const written = this.#block.write(this.#pending, this.#usedOfBlock);
    this.#usedOfBlock += written;
    this.#pending = "";
    return (this.#length += written);
  }
}

function walk(node: XmlNode, margin: string, sink: Sink): void {
  const label = typeof node === "string" || "texts" in node ? undefined : node.label;
  if (label === undefined || !sink.mark) writeNode(node, margin, sink);
  else sink.mark(label, margin.length - 1, () => writeNode(node, margin, sink));
}

function writeNode(node: XmlNode, margin: string, sink: Sink): void {
  if (typeof node === "string" || !("children" in node) || !holdsOnlyElements(node))
    return sink.write(inline(node, margin));
  const inner = `${margin}  `;
  sink.write(`${openTag(node.name, node.attributes)}>`);
  for (const child of node.children) {
    sink.write(inner);
    walk(child, inner, sink);
  }
  sink.write(`${margin}</${node.name}>`);
}

function holdsOnlyElements({ children }: XmlElement): boolean {
  return children.length > 0 && children.every((child) => typeof child !== "string");
}
