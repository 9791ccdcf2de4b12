import { type Bytes, toBytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import { charactersOf } from "./values.ts";

/** What each letter stands for after a backslash. */
export const LETTER_ESCAPES: ReadonlyMap<string, string> = new Map([
  ["a", "\x07"],
  ["b", "\b"],
  ["f", "\f"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["v", "\v"],
  ["\\", "\\"],
]);

/** An escape, or else one character. */
const STRING_UNIT = /\\(?:[0-3][0-7]{2}|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}|.)|./gsu;
const INTEGER = /^[+-]?(?:0x(?:_?[\da-f])+|0b(?:_?[01])+|0o?(?:_?[0-7])+|0|[1-9](?:_?\d)*)$/i;
const FLOAT = /^[+-]?(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[+-]?\d+)?$/i;

/** A number, and whether it stands for one byte or for a character. */
interface Unit {
  readonly code: number;
  readonly isByte: boolean;
}

/** The value of `"text"` or of the same in backquotes. */
export function readString(literal: Bytes): Bytes {
  if (literal.startsWith("`")) return literal.slice(1, -1).replaceAll("\r", "");
  return unitsOf(literal)
    .map(({ code, isByte }) => (isByte ? String.fromCharCode(code) : toBytes(String.fromCodePoint(code))))
    .join("");
}

/** The value of `'c'`, which is the character's number. */
export function readCharacter(literal: Bytes): bigint {
  const [unit, ...more] = unitsOf(literal);
  if (!unit || more.length > 0) throw new ActionError(`${literal} is not one character`);
  return BigInt(unit.code);
}

/** Complex numbers are left out, and so are floating-point ones in hexadecimal or with a "_". */
export function readNumber(literal: Bytes): bigint | number {
  if (FLOAT.test(literal) && Number.isFinite(Number(literal))) return Number(literal);
  // Go takes the "e" of -0x1e for an exponent, and makes a float64 of it.
  if (!INTEGER.test(literal) || /^[+-].*e/i.test(literal))
    throw new ActionError(`the number ${literal} is not supported`);
  const magnitude = BigInt(literal.replace(/[_+-]/g, "").replace(/^0(?=\d)/, "0o"));
  const integer = literal.startsWith("-") ? -magnitude : magnitude;
  if (integer !== BigInt.asIntN(64, integer)) throw new ActionError(`${literal} does not fit in 64 bits`);
  return integer;
}

function unitsOf(literal: Bytes): Unit[] {
  const units = charactersOf(literal.slice(1, -1)).join("").match(STRING_UNIT) ?? [];
  return units.map((unit) => readUnit(unit, literal.charAt(0)));
}

function readUnit(unit: string, quoteMark: string): Unit {
  if (!unit.startsWith("\\")) return { code: unit.codePointAt(0) ?? 0, isByte: false };
  const escape = unit.slice(1);
  const plain = escape === quoteMark ? quoteMark : LETTER_ESCAPES.get(escape);
  if (plain) return { code: plain.charCodeAt(0), isByte: true };
  if (/^\d{3}/.test(escape)) return { code: parseInt(escape, 8), isByte: true };
  const code = /^[xuU]./.test(escape) ? parseInt(escape.slice(1), 16) : undefined;
  if (code === undefined || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
    throw new ActionError(`${toBytes(unit)} is not a valid escape`);
  return { code, isByte: escape.startsWith("x") };
}
