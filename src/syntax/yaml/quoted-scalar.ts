import type { Cursor } from "./cursor.ts";
import { type Scalar, scalar } from "./syntax-tree.ts";

// The lookbehind keeps a long run of spaces from being rescanned at each of them.
const LINE_BREAK = /(?<![ \t]{2})[ \t]*\n[ \t\n]*/g;
const ESCAPE = /\\(?:\n[ \t\n]*|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}|.)/u;
const ESCAPE_OR_LINE_BREAK = new RegExp(`${ESCAPE.source}|${LINE_BREAK.source}`, "gu");
const DOCUMENT_MARKER = /\n(?:---|\.\.\.)[ \t\n]/;

const ESCAPES: Readonly<Record<string, string>> = {
  "0": "\0",
  a: "\x07",
  b: "\b",
  t: "\t",
  "\t": "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
  " ": " ",
  '"': '"',
  "/": "/",
  "\\": "\\",
  N: "\x85",
  _: "\xa0",
  L: "\u2028",
  P: "\u2029",
};

/** Reads a scalar in single or double quotes. As in libyaml, its later lines may have any indentation. */
export function readQuoted(cursor: Cursor): Scalar {
  const { text, offset: start } = cursor;
  const single = cursor.char === "'";
  const close = single ? closingSingleQuote(text, start) : closingDoubleQuote(text, start);
  if (close < 0) cursor.fail("this quote is never closed");

  let value = text.slice(start + 1, close);
  const multiline = value.includes("\n");
  if (multiline) {
    if (DOCUMENT_MARKER.test(value)) cursor.fail("this quote is not closed before the document ends");
    cursor.lineStart = text.lastIndexOf("\n", close) + 1;
  }
  if (!single && value.includes("\\")) {
    value = value.replace(ESCAPE_OR_LINE_BREAK, (match, index: number) =>
      match.startsWith("\\") ? unescape(cursor, match, start + 1 + index) : fold(match),
    );
  } else if (multiline) value = value.replace(LINE_BREAK, fold);
  if (single && value.includes("''")) value = value.replaceAll("''", "'");

  cursor.advance(close + 1);
  return scalar(value, false, start, close + 1);
}

function closingSingleQuote(text: string, open: number): number {
  let quote = text.indexOf("'", open + 1);
  while (quote >= 0 && text.startsWith("'", quote + 1)) quote = text.indexOf("'", quote + 2);
  return quote;
}

function closingDoubleQuote(text: string, open: number): number {
  for (let quote = text.indexOf('"', open + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return -1;
}

function fold(whiteSpace: string): string {
  return blankLines(whiteSpace) || " ";
}

/** A newline for each line break but the first. */
function blankLines(whiteSpace: string): string {
  return whiteSpace.slice(whiteSpace.indexOf("\n") + 1).replace(/[ \t]+/g, "");
}

function unescape(cursor: Cursor, escape: string, offset: number): string {
  const letter = escape.charAt(1);
  if (letter === "\n") return blankLines(escape);
  if (!"xuU".includes(letter) || escape.length === 2) {
    return (
      ESCAPES[letter] ??
      cursor.fail(`"${escape}" is not a valid escape: double the backslash or use single quotes`, offset)
    );
  }
  const code = Number.parseInt(escape.slice(2), 16);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    cursor.fail(`"${escape}" is not a Unicode character`, offset);
  }
  return String.fromCodePoint(code);
}
