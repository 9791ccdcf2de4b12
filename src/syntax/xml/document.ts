// Reads a whole XML document, such as a data stream or a tailoring, with fast-xml-parser. The library accepts some
// things that XML or our limits forbid, and gives no place for others, so those are checked here.
import { XMLParser, XMLValidator } from "fast-xml-parser";
import {
  checkCharacters,
  checkDepth,
  decodeReferences,
  parseFragment,
  XmlError,
  type ParsedElement,
} from "./fragment.ts";
import { element, type XmlElement, type XmlNode } from "./nodes.ts";

/** Offsets count in the text as it was given, with any carriage returns. */
export interface DocumentElement extends ParsedElement {
  readonly children: readonly DocumentNode[];
  /** The offset just after its end tag. */
  readonly end: number;
}

export type DocumentNode = DocumentElement | string;

/** The library's form of a node: its content is under its name, its attributes under ":@", its place under a symbol. */
type LibraryNode = Readonly<Record<string | symbol, unknown>>;

const PLACE = XMLParser.getMetaDataSymbol() as unknown as symbol;
const TEXT = "#text";
const CDATA = "#cdata";

/** A comment, CDATA or instruction; the start of other such markup; or any reference but the five usual ones. */
const SPECIAL_MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[!?]|&(?!(?:amp|lt|gt|quot|apos);)#?\w*;?/gs;
const ALLOWED_OUTSIDE_ROOT = /\s+|<!--.*?-->|<\?.*?\?>/gsy;

const parser = new XMLParser({
  preserveOrder: true,
  trimValues: false,
  parseTagValue: false,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  ignorePiTags: true,
  captureMetaData: true,
  cdataPropName: CDATA,
  // XML turns a line break in an attribute into a space, but not "&#10;". Once decoded, the two look the same.
  processEntities: false,
  // `checkDepth` applies the limit, and names the place.
  maxNestedTags: Infinity,
  // Saves building a path for every element.
  jPath: false,
});

/** The root of a well-formed document without a DOCTYPE. Comments are dropped, and adjacent text is joined. */
export function parseDocument(text: string): DocumentElement {
  checkCharacters(text);
  const screened = screenMarkup(text);
  validate(screened);
  const [root, second] = toNodes(parse(screened), 1).filter((node) => typeof node !== "string");
  if (!root) throw new XmlError("this is not XML: it has no element", 0);
  if (second) throw new XmlError(`<${second.name}> is a second root element`, second.offset);
  refuseTextBetween(text, 0, root.offset);
  refuseTextBetween(text, root.end, text.length);
  return root;
}

/** What parsing would give for an element that has not been written. Without a text, all offsets are 0. */
export function asDocument({ name, attributes, children }: XmlElement): DocumentElement {
  const given: Record<string, string> = {};
  for (const key in attributes) if (attributes[key] !== undefined) given[key] = attributes[key];
  const nodes: DocumentNode[] = [];
  const add = (node: XmlNode): void => {
    if (typeof node === "string") nodes.push(node);
    else if ("xml" in node) parseFragment(node.xml).forEach(add);
    else if ("texts" in node) for (const text of node.texts) add(element(node.name, node.attributes, text));
    else nodes.push(asDocument(node));
  };
  children.forEach(add);
  return { name, attributes: given, children: nodes, offset: 0, end: 0 };
}

/** Refuses declarations and unknown entities before the library sees them. The result has the same offsets. */
function screenMarkup(text: string): string {
  let hasOpenQuote = false;
  for (const { 0: markup, index } of text.matchAll(SPECIAL_MARKUP)) {
    if (markup.startsWith("&")) decodeReferences(markup, index);
    else if (markup === "<?") throw new XmlError('"<?" is never closed with "?>"', index);
    else if (markup === "<!") throw new XmlError(declarationProblem(text.slice(index)), index);
    else if (markup.startsWith("<?")) hasOpenQuote ||= /["']/.test(markup.replace(/"[^"]*"|'[^']*'/g, ""));
  }
  if (!hasOpenQuote) return text;
  // In `<?note it's?>` the library would take the quote for the start of a value, and read on past the end.
  return text.replace(SPECIAL_MARKUP, (markup) =>
    markup.startsWith("<?") ? markup.replace(/["']/g, " ") : markup,
  );
}

function declarationProblem(markup: string): string {
  if (markup.startsWith("<!--")) return '"<!--" is never closed with "-->"';
  if (markup.startsWith("<![CDATA[")) return '"<![CDATA[" is never closed with "]]>"';
  return "a DOCTYPE or other declaration is not allowed";
}

/** The library's parser compares no end tag with its start tag, and checks no attribute. Its validator does. */
function validate(text: string): void {
  const result = XMLValidator.validate(text);
  if (result === true) return;
  const { msg, line, col = 1 } = result.err as { msg: string; line: number; col?: number };
  if (msg === "Start tag expected.") throw new XmlError("this is not XML: it has no element", 0);
  // For a file that was cut short, the library lists every open element and points at the first line.
  if (msg.startsWith("Invalid '["))
    throw new XmlError("the file ends before its elements are closed", text.trimEnd().length);
  const lineStart = text.split("\n", line - 1).reduce((offset, { length }) => offset + length + 1, 0);
  throw new XmlError(`this is not well-formed XML: ${msg.replace(/\.$/, "")}`, lineStart + col - 1);
}

function parse(text: string): LibraryNode[] {
  try {
    return parser.parse(text) as LibraryNode[];
  } catch (cause) {
    // It refuses a few names, such as "constructor", and does not say where.
    throw new XmlError(`this XML cannot be read: ${(cause as Error).message}`, 0);
  }
}

function toNodes(libraryNodes: readonly LibraryNode[], depth: number): DocumentNode[] {
  const nodes: DocumentNode[] = [];
  for (const libraryNode of libraryNodes) {
    const node = toNode(libraryNode, depth);
    const last = nodes.at(-1);
    if (typeof node === "string" && typeof last === "string") nodes[nodes.length - 1] = last + node;
    else if (node !== "") nodes.push(node);
  }
  return nodes;
}

function toNode(node: LibraryNode, depth: number): DocumentNode {
  const [name = ""] = Object.keys(node);
  if (name === TEXT) return decodeReferences(node[TEXT] as string, 0);
  const content = node[name] as LibraryNode[];
  if (name === CDATA) return content[0]?.[TEXT] as string;

  const { startIndex: offset, endIndex: end } = node[PLACE] as { startIndex: number; endIndex: number };
  checkDepth(depth, offset);
  const attributes = (node[":@"] ?? {}) as Record<string, string>;
  for (const [key, value] of Object.entries(attributes)) {
    if (value.includes("<")) throw new XmlError(`the "${key}" of <${name}> cannot hold "<"`, offset);
    attributes[key] = decodeReferences(value.replace(/[\t\n]/g, " "), offset);
  }
  return { name, attributes, children: toNodes(content, depth + 1), offset, end };
}

function refuseTextBetween(text: string, start: number, end: number): void {
  const rest = text.slice(start, end).replace(ALLOWED_OUTSIDE_ROOT, "");
  if (rest !== "") throw new XmlError("there is text outside the root element", end - rest.length);
}
