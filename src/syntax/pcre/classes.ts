/** Character classes: `[a-z]`, `[^[:space:]#]`. */
import { nearest } from "../../base/diagnostics/suggest.ts";
import type { Cursor } from "./cursor.ts";
import { meaninglessEscape, readCharacterEscape, readProperty } from "./escapes.ts";
import type { Atom } from "./nodes.ts";

const POSIX_NAMES =
  "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit".split(" ");
/** `[:name:]`, `[.name.]` or `[=name=]`. With a bare "]" or a second opening inside, it is ordinary text. */
const POSIX_ITEM = /\[([:.=])((?:\\[\\\]]|(?!\\[\\\]]|\[\1)[^\]])*?)\1\]/y;
const OPENING = /\[(?:\\E|\\Q\\E)*(?:\^(?:\\E|\\Q\\E)*)?/y;
const SET_LETTERS = "DHPSVWdhpsvw";
const BACKSPACE = 8;
/** An operation code and one bit for each of the first 256 characters. */
const BITMAP_SIZE = 33;

/** Reads a class from its "[". */
export function readClass(cursor: Cursor): Atom {
  const offset = cursor.at;
  if (cursor.takeMatch(POSIX_ITEM)) {
    const item = cursor.text.slice(offset, cursor.at);
    if (item[1] !== ":") failOnCollation(cursor, offset);
    cursor.fail(offset, `"${item}" works only inside a character class; write "[${item}]"`);
  }
  cursor.takeMatch(OPENING);
  // A "]" that comes first is a member.
  let first = true;
  while (first || cursor.quoting || !cursor.take("]")) {
    if (cursor.done) cursor.fail(offset, 'this "[" has no closing "]"');
    if (!takeQuoteMark(cursor)) readMember(cursor);
    first = false;
  }
  return { kind: "character", offset, size: leastSize(cursor.text.slice(offset, cursor.at)) };
}

/** Reads `\Q` or `\E`, if one is next. */
export function takeQuoteMark(cursor: Cursor): boolean {
  if (cursor.take("\\E")) cursor.quoting = false;
  else if (!cursor.quoting && cursor.take("\\Q")) cursor.quoting = true;
  else return false;
  return true;
}

/** Reads one character, one range, or one set such as `\d`. */
function readMember(cursor: Cursor): void {
  const start = cursor.at;
  const low = readCharacterOrSet(cursor);
  if (low === "set") {
    if (cursor.sees("-") && !cursor.sees("-]"))
      cursor.notInPcre2(start, `a range cannot start at ${cursor.quoteFrom(start)}; write the "-" as "\\-"`);
    return;
  }
  while (cursor.take("\\E")) cursor.quoting = false;
  if (cursor.quoting || !cursor.take("-")) return;
  while (cursor.take("\\E"));
  while (cursor.take("\\Q\\E"));
  cursor.quoting = cursor.take("\\Q");
  if (cursor.done || (!cursor.quoting && cursor.sees("]"))) return;

  const high = readRangeEnd(cursor);
  const advice = 'for a plain "-", write "\\-"';
  if (high === undefined)
    cursor.fail(start, `the range ${cursor.quoteFrom(start)} does not end in a character; ${advice}`);
  if (high < low) cursor.fail(start, `the range ${cursor.quoteFrom(start)} runs backwards; ${advice}`);
}

function readCharacterOrSet(cursor: Cursor): number | "set" {
  const start = cursor.at;
  if (cursor.quoting) return cursor.takeCodePoint();
  if (cursor.sees("[") && takePosixClass(cursor)) return "set";
  if (!cursor.sees("\\")) return cursor.takeCodePoint();
  const escape = readCharacterEscape(cursor);
  if (typeof escape === "number") return escape;
  if (escape === "b") return BACKSPACE;
  if (escape === "N") cursor.fail(start, '"\\N" cannot be used in a character class');
  if (escape === "p" || escape === "P") readProperty(cursor, start);
  return SET_LETTERS.includes(escape) ? "set" : meaninglessEscape(cursor, start, " in a character class");
}

function readRangeEnd(cursor: Cursor): number | undefined {
  if (cursor.quoting) return cursor.takeCodePoint();
  if (cursor.takeMatch(POSIX_ITEM)) return undefined;
  if (!cursor.sees("\\")) return cursor.takeCodePoint();
  const escape = readCharacterEscape(cursor);
  if (typeof escape === "number") return escape;
  return escape === "b" ? BACKSPACE : undefined;
}

function takePosixClass(cursor: Cursor): boolean {
  const start = cursor.at;
  const match = cursor.takeMatch(POSIX_ITEM);
  if (!match) return false;
  if (match[1] !== ":") failOnCollation(cursor, start);
  const name = (match[2] ?? "").replace(/^\^/, "");
  if (POSIX_NAMES.includes(name)) return true;
  const meant = nearest(name, POSIX_NAMES);
  return cursor.fail(start, `no POSIX class "${name}"${meant ? `; did you mean "${meant}"?` : ""}`);
}

function failOnCollation(cursor: Cursor, start: number): never {
  return cursor.fail(
    start,
    `${cursor.quoteFrom(start)} reads as a POSIX collating element, which PCRE lacks`,
  );
}

/** A class of one character, or of properties and wide characters alone, is compiled without a bitmap. */
function leastSize(source: string): number {
  const surelyBitmap = /^\[\^?(?:\w\w|(\w)-(?!\1)\w|\\[dsw])/.test(source);
  return surelyBitmap ? BITMAP_SIZE : 2;
}
