import { type Bytes, toBytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import { LETTER_ESCAPES } from "./literals.ts";
import { charactersOf } from "./values.ts";

const HTML_ESCAPES: Readonly<Record<string, Bytes>> = {
  '"': "&#34;",
  "'": "&#39;",
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  "\0": toBytes("\ufffd"),
};

const ESCAPE_LETTERS = new Map([...LETTER_ESCAPES].map(([letter, character]) => [character, letter]));

/**
 * Go escapes the characters that its version of Unicode lacks, and Node.js may have another version. These ranges
 * are the same in all versions from 13 on: European scripts, punctuation, common symbols, CJK and the first emoji.
 */
const SETTLED_RANGES = [
  [0x0000, 0x052f],
  [0x1e00, 0x20bf],
  [0x2100, 0x23ff],
  [0x2500, 0x27ff],
  [0x3000, 0x30ff],
  [0x4e00, 0x9ffc],
  [0xac00, 0xd7a3],
  [0xfe00, 0xfe6f],
  [0xfeff, 0xffff],
  [0x1f300, 0x1f64f],
] as const;

/** Go's `url.PathEscape`. */
export function pathEscape(bytes: Bytes): Bytes {
  return bytes.replace(/[^\w.~$&+:=@-]/g, percentEscape);
}

/** Go's `url.QueryEscape`. */
export function queryEscape(bytes: Bytes): Bytes {
  return bytes.replace(/[^\w.~ -]/g, percentEscape).replaceAll(" ", "+");
}

/** Go's `url.QueryUnescape`. It fails if a "%" lacks its two digits. */
export function queryUnescape(bytes: Bytes): Bytes | undefined {
  if (/%(?![\da-f]{2})/i.test(bytes)) return undefined;
  return bytes
    .replaceAll("+", " ")
    .replace(/%(..)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/** Go's `template.HTMLEscapeString`. */
export function htmlEscape(bytes: Bytes): Bytes {
  return bytes.replace(/["'&<>\0]/g, (character) => HTML_ESCAPES[character] ?? character);
}

/** Go's `template.JSEscapeString`. */
export function jsEscape(bytes: Bytes): Bytes {
  const escaped = charactersOf(bytes).map((character) => {
    if ("\\'\"".includes(character)) return `\\${character}`;
    const isKept = character === "\x7f" || (isPrintable(character) && !"<>&=".includes(character));
    return isKept ? character : `\\u${hexOf(character, 4).toUpperCase()}`;
  });
  return toBytes(escaped.join(""));
}

/** Go's `strconv.Quote`. */
export function quote(bytes: Bytes): Bytes {
  const escaped = charactersOf(bytes).map((character) => {
    const letter = character === '"' ? character : ESCAPE_LETTERS.get(character);
    if (letter) return `\\${letter}`;
    if (isPrintable(character)) return character;
    return character <= "\x7f" ? `\\x${hexOf(character, 2)}` : `\\u${hexOf(character, 4)}`;
  });
  return toBytes(`"${escaped.join("")}"`);
}

/** Go's `unicode.IsPrint`. */
function isPrintable(character: string): boolean {
  const code = character.codePointAt(0) ?? 0;
  if (!SETTLED_RANGES.some(([first, last]) => first <= code && code <= last))
    throw new ActionError(`escaping U+${hexOf(character, 4).toUpperCase()} is not supported`);
  return /[\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(character);
}

function percentEscape(byte: Bytes): Bytes {
  return `%${hexOf(byte, 2).toUpperCase()}`;
}

function hexOf(character: string, digits: number): string {
  return (character.codePointAt(0) ?? 0).toString(16).padStart(digits, "0");
}
