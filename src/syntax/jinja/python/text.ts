import { checkCharacters, limitedText } from "../limits.ts";
import { Float, Tuple, Undefined, type Value } from "./values.ts";

const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Python's `str()`. */
export function str(value: Value): string {
  if (typeof value === "string") return value;
  return value instanceof Undefined ? "" : repr(value);
}

export function repr(value: Value): string {
  if (typeof value === "string") return reprString(value);
  if (typeof value === "number") return Math.abs(value) < 1e21 ? String(value) : String(BigInt(value));
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (value instanceof Float) return reprFloat(value.value);
  return reprObject(value, new Map());
}

/** A list may hold another many times over. Each is spelt once, so that the size limit is reached at once. */
function reprObject(value: Exclude<Extract<Value, object>, Float>, known: Map<Value, string>): string {
  const show = (item: Value): string => {
    if (item === null || typeof item !== "object" || item instanceof Float) return repr(item);
    const text = known.get(item) ?? reprObject(item, known);
    known.set(item, text);
    return text;
  };
  if (Array.isArray(value)) return `[${join(value, ", ", show)}]`;
  if (value instanceof Tuple)
    return `(${join(value.items, ", ", show)}${value.items.length === 1 ? "," : ""})`;
  if (value instanceof Map)
    return `{${join([...value], ", ", ([key, item]) => `${show(key)}: ${show(item)}`)}}`;
  return value instanceof Undefined ? "Undefined" : `<${value.type}>`;
}

/** Joins within the size limit, which is checked before the memory is spent. */
export function join<Item>(items: readonly Item[], separator: string, show: (item: Item) => string): string {
  let text = "";
  for (const [index, item] of items.entries())
    text = limitedText(text + (index ? separator : "") + show(item));
  return text;
}

export function repeat(text: string, count: number): string {
  checkCharacters(text.length * count);
  return text.repeat(Math.max(count, 0));
}

export function hex(code: number, width: number): string {
  return code.toString(16).padStart(width, "0");
}

function reprString(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(/[\\']|[^ -~]/gu, (character) => {
    if (character === "'") return quote === "'" ? "\\'" : character;
    return ESCAPES[character] ?? (/[\p{C}\p{Z}]/u.test(character) ? escapeCode(character) : character);
  });
  return quote + body + quote;
}

function escapeCode(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return code <= 0xff ? `\\x${hex(code, 2)}` : code <= 0xffff ? `\\u${hex(code, 4)}` : `\\U${hex(code, 8)}`;
}

function reprFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return exponential(value);
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Python writes at least two digits of exponent. */
export function exponential(value: number, digits?: number): string {
  return value.toExponential(digits).replace(/(?<=e[-+])\d$/, "0$&");
}

/** `toFixed`, except that an exact tie goes to the even digit. */
export function fixed(value: number, digits: number): string {
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}${digits ? "." : ""}${"0".repeat(digits)}`;
  const exact = value.toFixed(100);
  const cut = exact.indexOf(".") + 1 + digits;
  const truncated = exact.slice(0, digits ? cut : cut - 1);
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(truncated) ? truncated : value.toFixed(digits);
}
