import { Cursor, OUTSIDE } from "./cursor.ts";
import { YamlError } from "./error.ts";
import { Parser } from "./parser.ts";
import { PropertyReader } from "./properties.ts";
import type { Slip, SyntaxNode } from "./syntax-tree.ts";
import { readDirectives } from "./tags.ts";

// The characters that YAML forbids, and every line break but LF. libyaml breaks lines at those, so reading them as
// text would silently give another result.
const FORBIDDEN = /[^\t\n -~\xa0-\u2027\u202a-\ufffd]/;

/** Parses a text that holds one document, or none. Adds its slips to `slips`. */
export function parseDocument(text: string, slips?: Slip[]): SyntaxNode {
  checkCharacters(text);
  const cursor = new Cursor(text, slips);
  const parser = new Parser(cursor, new PropertyReader(cursor, readDirectives(cursor)));
  if (cursor.atMarker("...")) cursor.fail('"..." ends a document, but none has started');
  if (cursor.atMarker("---")) cursor.advance(cursor.offset + 3);

  const root = parser.block(OUTSIDE, false);
  parser.expectNextLine(OUTSIDE);
  while (cursor.atMarker("...")) cursor.advance(cursor.offset + 3);
  if (cursor.offset < text.length) cursor.fail("a second document starts here, but a file may hold only one");
  return root;
}

function checkCharacters(text: string): void {
  // libyaml skips a byte order mark at the start of any line, where PyYAML's own scanner reads it as text.
  const strayMark = text.includes("\ufeff", 1) ? text.search(/(?<=\n|^\ufeff)\ufeff/) : -1;
  const offset = strayMark < 0 ? text.search(FORBIDDEN) : strayMark;
  if (offset < 0) return;
  const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0");
  throw new YamlError(
    `the character U+${code} is not allowed: remove it, or write "\\u${code}" in double quotes`,
    offset,
  );
}
