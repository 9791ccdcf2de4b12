import { XMLParser } from "fast-xml-parser";
import type { ParsedElement, ParsedNode } from "../../syntax/xml/fragment.ts";

type LibraryNode = Readonly<Record<string | symbol, unknown>>;

const PLACE = XMLParser.getMetaDataSymbol() as unknown as symbol;

/** The tree that fast-xml-parser reads from well-formed text with line feeds, in the shape of `parseFragment`. */
export function parseWithLibrary(text: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    // Without this, references such as "&#10;" stay as they are written.
    htmlEntities: true,
  });
  return (parser.parse(text) as LibraryNode[]).map(convert);
}

function convert(node: LibraryNode): ParsedNode {
  const name = Object.keys(node).find((key) => key !== ":@") ?? "";
  if (name === "#text") return node[name] as string;
  return {
    name,
    attributes: { ...(node[":@"] as ParsedElement["attributes"] | undefined) },
    children: (node[name] as LibraryNode[]).map(convert),
    offset: (node[PLACE] as { startIndex: number }).startIndex,
  };
}
