import { Verbatim, type YamlNode } from "./nodes.ts";
import { NEEDS_ESCAPE, quote } from "./quoting.ts";

const STEP = "  ";

/** A longer key is written after `?`, well before it reaches the length that readers refuse. */
const MAX_KEY_LENGTH = 250;

/**
 * Writes block style, laid out as PyYAML does it, but with no line folded and top-level items set apart.
 * With `indentLists`, a list is indented below its key, as yamllint wants it.
 */
export function dumpNodes(node: YamlNode, { indentLists = false } = {}): string {
  const dumper = new Dumper(indentLists ? STEP : "");
  if (Array.isArray(node) && node.length > 0) return node.map((item) => dumper.item(item, "")).join("\n");
  return node instanceof Map && node.size > 0 ? dumper.mapping(node, "") : dumpLeaf(node, STEP);
}

// In all that follows, the caller has written what precedes the node on its first line, `indent` is the
// margin of its other lines, and the result ends with a newline.

class Dumper {
  /** The tasks of a fix share one long list of tags, which is most of their lines. */
  readonly #lists = new Map<readonly YamlNode[], { indent: string; text: string }>();
  readonly #listIndent: string;

  constructor(listIndent: string) {
    this.#listIndent = listIndent;
  }

  item(item: YamlNode, indent: string): string {
    if (isEmpty(item)) return "-\n";
    const inner = indent + STEP;
    if (Array.isArray(item) && item.length > 0) return `- ${this.#list(item, inner)}`;
    return `- ${item instanceof Map && item.size > 0 ? this.mapping(item, inner) : dumpLeaf(item, inner)}`;
  }

  mapping(map: ReadonlyMap<string | Verbatim, YamlNode>, indent: string): string {
    let text = "";
    for (const [key, value] of map) {
      if (text !== "") text += indent;
      const name = typeof key === "string" ? quote(key) : key.text || "null";
      text += name.length > MAX_KEY_LENGTH ? `? ${name}\n${indent}:` : `${name}:`;
      text += this.#value(value, indent);
    }
    return text;
  }

  #list(items: readonly YamlNode[], indent: string): string {
    const known = this.#lists.get(items);
    if (known?.indent === indent) return known.text;
    const text = items.map((item) => this.item(item, indent)).join(indent);
    this.#lists.set(items, { indent, text });
    return text;
  }

  #value(value: YamlNode, indent: string): string {
    if (Array.isArray(value) && value.length > 0) {
      const margin = indent + this.#listIndent;
      return `\n${margin}${this.#list(value, margin)}`;
    }
    const inner = indent + STEP;
    if (value instanceof Map && value.size > 0) return `\n${inner}${this.mapping(value, inner)}`;
    return isEmpty(value) ? "\n" : ` ${dumpLeaf(value, inner)}`;
  }
}

function dumpLeaf(node: YamlNode, indent: string): string {
  if (typeof node === "string") return fitsLiteral(node) ? dumpLiteral(node, indent) : `${quote(node)}\n`;
  if (node instanceof Verbatim) return `${node.text}\n`;
  return Array.isArray(node) ? "[]\n" : "{}\n";
}

/** Blank lines at the end would take `|+`, which would also keep the blank line between two items. */
function fitsLiteral(text: string): boolean {
  return text.includes("\n") && text !== "\n" && !text.endsWith("\n\n") && !NEEDS_ESCAPE.test(text);
}

function dumpLiteral(text: string, indent: string): string {
  const margin = /^[ \t\n]/.test(text) ? STEP.length : "";
  const body = text.replace(/^(?=.)/gm, indent);
  return text.endsWith("\n") ? `|${margin}\n${body}` : `|${margin}-\n${body}\n`;
}

function isEmpty(node: YamlNode): boolean {
  return node instanceof Verbatim && node.text === "";
}
