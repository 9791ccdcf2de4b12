/** What follows a backslash, inside and outside a character class. */
import { nearest } from "../../base/diagnostics/suggest.ts";
import type { Cursor } from "./cursor.ts";
import type { Atom, Node } from "./nodes.ts";
import { PROPERTIES } from "./properties.ts";
import { CLOSERS, LARGEST_NUMBER, readNumber, readRequiredName } from "./references.ts";

export const COUNTED_REPEAT = /\{(\d+)(,?)(\d*)\}/y;

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
/** The letters that stand for something other than one given character. */
const SPECIAL_LETTERS = "ABCDEGHKNPQRSVWXZbdhkpsvwz";
const ANCHOR_LETTERS = "ABGKZbz";
const DIGITS = /\d+/y;
const OCTAL = /[0-7]{1,3}/y;
const HEX = /[\da-f]{0,2}/iy;
const BRACED_OCTAL = /\{([0-7]+)\}/y;
const BRACED_HEX = /\{([\da-f]+)\}/iy;
const PROPERTY = /\{\^?([^}]*)\}|([^{])/y;
const BRACED_NUMBER = /\{[\d-]*(?:\}|$)/y;
const UNSIGNED_OR_NEGATIVE = /-?\d/y;

/** Reads an escape outside a class, from its backslash. The caller deals with `\Q` and `\E`. */
export function readEscape(cursor: Cursor): Node {
  const offset = cursor.at;
  if (cursor.take("\\g")) return readGroupEscape(cursor, offset);
  const target = readBackReferenceNumber(cursor);
  if (target !== undefined) return { kind: "backReference", offset, target };

  const escape = readCharacterEscape(cursor);
  if (typeof escape === "number") return literal(offset, escape);
  if (escape === "k") {
    const closer =
      CLOSERS[cursor.peek()] ?? cursor.fail(offset, '"\\k" needs a group name, as in "\\k<name>"');
    cursor.at++;
    return { kind: "backReference", offset, target: readRequiredName(cursor, offset, closer) };
  }
  if (escape === "p" || escape === "P") readProperty(cursor, offset);
  if (escape === "N" && cursor.sees("{") && !cursor.seesMatch(COUNTED_REPEAT))
    cursor.fail(offset, 'PCRE has no characters by name, "\\N{...}"; write "\\x{...}"');
  if (escape === "C") return { kind: "byte", offset, size: 1 };
  if (escape === "R" || escape === "X") return { kind: "characters", offset, size: 1 };
  return { kind: ANCHOR_LETTERS.includes(escape) ? "marker" : "character", offset, size: 1 };
}

export function literal(offset: number, code: number): Atom {
  const utf8Bytes = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  return { kind: "character", offset, size: 1 + utf8Bytes };
}

/** Reads an escape from its backslash. Returns the code of its character, or its letter if it is special. */
export function readCharacterEscape(cursor: Cursor): number | string {
  const start = cursor.at++;
  if (cursor.done) cursor.fail(start, 'the pattern ends in a "\\" that escapes nothing');
  const letter = cursor.peek();
  if (letter >= "0" && letter <= "7") return parseInt(cursor.takeMatch(OCTAL)?.[0] ?? "", 8);
  const code = cursor.takeCodePoint();
  if (!/[a-z]/i.test(letter)) return code;
  if (SPECIAL_LETTERS.includes(letter)) return letter;
  switch (letter) {
    case "x":
      if (cursor.sees("{")) return readBracedCode(cursor, start, 16);
      return parseInt(cursor.takeMatch(HEX)?.[0] || "0", 16);
    case "o":
      return readBracedCode(cursor, start, 8);
    case "c":
      return readControl(cursor, start);
    case "u":
      return cursor.fail(start, 'PCRE has no escape "\\u"; write a character\'s code as "\\x{...}"');
    case "l":
    case "L":
    case "U":
      return cursor.fail(start, `PCRE has no escape "\\${letter}"`);
    case "g":
      return code;
  }
  return CONTROLS[letter] ?? meaninglessEscape(cursor, start, "");
}

/** PCRE reads a letter that it has no use for as that letter, unless `(?X)` is set. */
export function meaninglessEscape(cursor: Cursor, start: number, where: string): number {
  const message = `${cursor.quoteFrom(start)} has no meaning${where}`;
  if (cursor.options.strictEscapes) cursor.fail(start, message);
  cursor.notInPcre2(start, message);
  return cursor.text.charCodeAt(start + 1);
}

/** Reads the name after `\p` or `\P`. */
export function readProperty(cursor: Cursor, start: number): void {
  const match =
    cursor.takeMatch(PROPERTY) ??
    cursor.fail(start, `${cursor.quoteFrom(start)} needs a property, as in "\\p{Lu}"`);
  const name = match[1] ?? match[2] ?? "";
  if (PROPERTIES.has(name)) return;
  const meant = nearest(name, PROPERTIES);
  cursor.fail(start, `no Unicode property "${name}"${meant ? `; did you mean "${meant}"?` : ""}`);
}

function readBracedCode(cursor: Cursor, start: number, radix: 8 | 16): number {
  const digits =
    cursor.takeMatch(radix === 8 ? BRACED_OCTAL : BRACED_HEX)?.[1] ??
    cursor.fail(
      start,
      `${cursor.quoteFrom(start)} needs ${radix === 8 ? "octal" : "hex"} digits between "{" and "}"`,
    );
  const code = parseInt(digits, radix);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
    cursor.fail(start, `${cursor.quoteFrom(start)} is not a Unicode character`);
  return code;
}

function readControl(cursor: Cursor, start: number): number {
  const character = cursor.peek();
  if (cursor.done || cursor.takeCodePoint() > 127)
    cursor.fail(start, '"\\c" needs an ASCII character after it');
  if (character < " " || character > "~")
    cursor.notInPcre2(start, '"\\c" needs a printable character after it');
  return character.toUpperCase().charCodeAt(0) ^ 0x40;
}

/** From 8 on, digits refer to a group only if so many have been opened. Otherwise they spell a character. */
function readBackReferenceNumber(cursor: Cursor): number | undefined {
  const first = cursor.peek(1);
  if (first < "1" || first > "9") return undefined;
  const start = cursor.at++;
  const number = Number(cursor.takeMatch(DIGITS)?.[0]);
  if (number > LARGEST_NUMBER) cursor.fail(start, `the number in ${cursor.quoteFrom(start)} is too large`);
  if (number < 8 || number <= cursor.lastGroup) return number;
  if (first >= "8") cursor.notInPcre2(start, `no group ${number} comes before ${cursor.quoteFrom(start)}`);
  cursor.at = start;
  return undefined;
}

/** After `\g`, angle brackets and quotes make a call, and braces or bare digits a back reference. */
function readGroupEscape(cursor: Cursor, offset: number): Node {
  const opener = cursor.peek();
  const closer = CLOSERS[opener] ?? "";
  const numbered = closer === "" || cursor.seesMatch(BRACED_NUMBER);
  if (closer) cursor.at++;
  if (closer && opener !== "{") {
    const target = readNumber(cursor, offset, closer) ?? readRequiredName(cursor, offset, closer);
    return { kind: "call", offset, target };
  }
  if (!numbered) return { kind: "backReference", offset, target: readRequiredName(cursor, offset, closer) };
  const target = cursor.seesMatch(UNSIGNED_OR_NEGATIVE) && readNumber(cursor, offset, closer);
  if (!target) cursor.fail(offset, '"\\g" needs a group\'s name, or its number from 1 on, as in "\\g{1}"');
  return { kind: "backReference", offset, target };
}
