import { Verbatim, type YamlNode } from "./nodes.ts";
import { NEEDS_ESCAPE, quote } from "./quoting.ts";

const STEP = "  ";

/** A longer key is written after `?`, well before it reaches the length that readers refuse. */
const MAX_KEY_LENGTH = 250;

/** Writes block style, laid out as PyYAML does it, but with no line folded and top-level items set apart. */
export function dumpNodes(node: YamlNode): string {
  if (Array.isArray(node) && node.length > 0) return node.map((item) => dumpItem(item, "")).join("\n");
  return node instanceof Map && node.size > 0 ? dumpMapping(node, "") : dumpLeaf(node, STEP);
}

// In all that follows, the caller has written what precedes the node on its first line, `indent` is the
// margin of its other lines, and the result ends with a newline.

function dumpItem(item: YamlNode, indent: string): string {
  return isEmpty(item) ? "-\n" : `- ${dump(item, indent + STEP)}`;
}

function dump(node: YamlNode, indent: string): string {
  if (Array.isArray(node) && node.length > 0) return node.map((item) => dumpItem(item, indent)).join(indent);
  return node instanceof Map && node.size > 0 ? dumpMapping(node, indent) : dumpLeaf(node, indent);
}

function dumpMapping(map: ReadonlyMap<string | Verbatim, YamlNode>, indent: string): string {
  let text = "";
  for (const [key, value] of map) {
    if (text !== "") text += indent;
    const name = typeof key === "string" ? quote(key) : key.text || "null";
    text += name.length > MAX_KEY_LENGTH ? `? ${name}\n${indent}:` : `${name}:`;
    text += dumpValue(value, indent);
  }
  return text;
}

function dumpValue(value: YamlNode, indent: string): string {
  if (Array.isArray(value) && value.length > 0) return `\n${indent}${dump(value, indent)}`;
  const inner = indent + STEP;
  if (value instanceof Map && value.size > 0) return `\n${inner}${dumpMapping(value, inner)}`;
  return isEmpty(value) ? "\n" : ` ${dumpLeaf(value, inner)}`;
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
