import type { DocumentElement, DocumentNode } from "../../../syntax/xml/document.ts";
import { localName } from "../../../syntax/xml/nodes.ts";
import { shortName } from "../../stream/document.ts";

const BLOCKS = new Set(["p", "pre", "ul"]);
const BOLD = new Set(["b", "strong"]);

/**
 * The plain text that the Compliance Operator makes of prose (pkg/utils/xml2text.go, and the html2text library), as
 * far as white space decides it. Outside `<pre>`, it trims each piece of text and puts one space between pieces, so
 * the space around tags does not count there. Headings, links and tables are left undecorated.
 */
export function operatorText(prose: DocumentElement): string {
  let text = "";
  // As in html2text, the end of a nested <pre> ends the outer one too, and bold text is never preformatted.
  let inPre = false;
  const add = (piece: string): void => {
    text += /\S$/.test(text.slice(-1)) && /^[^\s.]/.test(piece) ? ` ${piece}` : piece;
  };
  const visit = (parent: DocumentElement): void => {
    for (const [index, node] of withValuesAsText(parent.children).entries()) {
      if (typeof node === "string") {
        // HTML ignores a line break that directly follows <pre>.
        const opensPre = index === 0 && localName(parent) === "pre";
        add(inPre ? node.replace(/^\n/, opensPre ? "" : "\n") : node.replace(/\s+/g, " ").trim());
        continue;
      }
      const name = localName(node);
      if (BLOCKS.has(name)) add("\n\n");
      const wasInPre = inPre;
      if (name === "pre" || BOLD.has(name)) inPre = name === "pre";
      visit(node);
      if (name === "pre" || BOLD.has(name)) inPre = name !== "pre" && wasInPre;
      if (BLOCKS.has(name)) add("\n\n");
      else if (name === "br" || name === "li") add("\n");
    }
  };
  visit(prose);
  return text.replaceAll("\n ", "\n").replace(/\n\n+/g, "\n\n").trim();
}

/** A `<sub>` becomes a Go template, which is one piece with the text around it. */
function withValuesAsText(nodes: readonly DocumentNode[]): DocumentNode[] {
  const joined: DocumentNode[] = [];
  for (const node of nodes) {
    const isValue = typeof node !== "string" && localName(node) === "sub";
    const piece = isValue ? ` {{.${shortName(node.attributes.idref ?? "")}}} ` : node;
    const last = joined.at(-1);
    if (typeof piece === "string" && typeof last === "string") joined[joined.length - 1] = last + piece;
    else joined.push(piece);
  }
  return joined;
}
