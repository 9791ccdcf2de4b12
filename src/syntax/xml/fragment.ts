import type { XmlElement } from "./nodes.ts";

/** An element as an author wrote it, with its place. Comments are gone, and adjacent text is joined. */
export interface ParsedElement extends XmlElement {
  readonly children: readonly ParsedNode[];
  readonly offset: number;
}

export type ParsedNode = ParsedElement | string;

interface OpenElement extends Omit<ParsedElement, "children"> {
  /** Where its children start in the parser's list of finished nodes. */
  readonly firstChild: number;
}

export class XmlError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

const MAX_DEPTH = 200;
const START_TAG = /<[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?/y;
const ATTRIBUTE = /\s+[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?\s*=\s*(?:"[^"<]*"|'[^'<]*')/y;
const TAG_END = /\s*\/?>/y;
const END_TAG = /<\/[^\s>]*\s*>/y;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
// eslint-disable-next-line no-control-regex
const FORBIDDEN_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

/** XML 1.0 cannot carry most control characters, not even escaped. */
export function forbiddenCharacter(text: string): XmlError | undefined {
  const offset = text.search(FORBIDDEN_CHARACTER);
  if (offset < 0) return undefined;
  const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0");
  return new XmlError(`the character U+${code} cannot be written in XML`, offset);
}

export function checkCharacters(text: string): void {
  const problem = forbiddenCharacter(text);
  if (problem) throw problem;
}

/** The root is at depth 1. */
export function checkDepth(depth: number, offset: number): void {
  if (depth > MAX_DEPTH) throw new XmlError(`elements are nested more than ${MAX_DEPTH} deep`, offset);
}

/**
 * Reads the XML that authors write: prose and OVAL shorthand. It has any number of roots, and must be
 * well-formed, since it is copied into the output. Prefixes are left as they are.
 * This is on the build's hot path. Whole documents are read by the library, in document.ts.
 */
export function parseFragment(text: string): ParsedNode[] {
  checkCharacters(text);
  // The finished nodes of all open elements, outermost first. An element takes its own out when it is closed.
  const nodes: ParsedNode[] = [];
  const open: OpenElement[] = [];
  let at = 0;

  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const addText = (value: string): void => {
    const last = nodes.length > (open.at(-1)?.firstChild ?? 0) ? nodes.at(-1) : undefined;
    if (typeof last === "string") nodes[nodes.length - 1] = last + value;
    else if (value !== "") nodes.push(value);
  };
  const readBetween = (opener: string, closer: string): string => {
    const end = text.indexOf(closer, at + opener.length);
    if (end < 0) throw new XmlError(`"${opener}" is never closed with "${closer}"`, at);
    const inside = text.slice(at + opener.length, end);
    at = end + closer.length;
    return inside;
  };
  const readStartTag = (): void => {
    const offset = at;
    if (!skip(START_TAG)) throw new XmlError('"<" starts no tag; write "&lt;" for the character', offset);
    const name = text.slice(offset + 1, at);
    const attributes: Record<string, string> = {};
    for (let start = at; skip(ATTRIBUTE); start = at) {
      const key = text.slice(start + 1, text.indexOf("=", start)).trim();
      const valueStart = text.indexOf(text.charAt(at - 1), start) + 1;
      if (Object.hasOwn(attributes, key)) throw new XmlError(`<${name}> has "${key}" twice`, offset);
      attributes[key] = decodeReferences(text.slice(valueStart, at - 1).replace(/[\t\n]/g, " "), valueStart);
    }
    if (!skip(TAG_END))
      throw new XmlError(`<${name}> needs name="value" or ">" here; a value cannot hold "<"`, at);
    if (text[at - 2] === "/") nodes.push({ name, attributes, children: [], offset });
    else checkDepth(open.push({ name, attributes, offset, firstChild: nodes.length }), offset);
  };
  const readEndTag = (): void => {
    const offset = at;
    const name = skip(END_TAG) ? text.slice(offset + 2, at - 1).trimEnd() : "";
    const innermost = open.pop();
    if (!innermost) throw new XmlError(`</${name}> closes nothing`, offset);
    if (innermost.name !== name)
      throw new XmlError(`expected </${innermost.name}>, found </${name}>`, offset);
    const children = nodes.splice(innermost.firstChild);
    nodes.push({
      name: innermost.name,
      attributes: innermost.attributes,
      children,
      offset: innermost.offset,
    });
  };

  while (at < text.length) {
    const next = text.indexOf("<", at);
    const end = next < 0 ? text.length : next;
    if (end > at) addText(decodeReferences(text.slice(at, end), at));
    at = end;
    if (next < 0) break;
    const kind = text[at + 1];
    if (kind === "/") readEndTag();
    else if (kind === "?") readBetween("<?", "?>");
    else if (kind !== "!") readStartTag();
    else if (text.startsWith("<!--", at)) readBetween("<!--", "-->");
    else if (text.startsWith("<![CDATA[", at)) addText(readBetween("<![CDATA[", "]]>"));
    else throw new XmlError("a DOCTYPE or other declaration is not allowed", at);
  }
  const unclosed = open.pop();
  if (unclosed) throw new XmlError(`<${unclosed.name}> is never closed`, unclosed.offset);
  return nodes;
}

/** Replaces XML's five entities and character references. `offset` is where the text starts, for errors. */
export function decodeReferences(text: string, offset: number): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:(\w+);|#(\d+|x[\da-fA-F]+);)?/g,
    (whole, name?: string, number?: string, index = 0) => {
      const character = number === undefined ? ENTITIES.get(name ?? "") : characterOf(Number(`0${number}`));
      if (character !== undefined) return character;
      const problem = whole === "&" ? '"&" starts no entity; write "&amp;"' : `XML has no entity "${whole}"`;
      throw new XmlError(problem, offset + index);
    },
  );
}

function characterOf(code: number): string | undefined {
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN_CHARACTER.test(character) ? undefined : character;
}

/** The child elements, or those with one local name. */
export function elementsOf<Element extends ParsedElement>(
  nodes: readonly (Element | string)[],
  name?: string,
): Element[] {
  return nodes.filter(
    (node): node is Element => typeof node !== "string" && (name === undefined || hasLocalName(node, name)),
  );
}

function hasLocalName({ name }: ParsedElement, local: string): boolean {
  return name === local || (name.endsWith(local) && name[name.length - local.length - 1] === ":");
}

export function textOf(node: ParsedNode): string {
  return typeof node === "string" ? node : node.children.map(textOf).join("");
}
