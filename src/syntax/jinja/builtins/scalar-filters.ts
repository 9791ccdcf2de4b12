/** Filters on one string or number. */
import { EvaluationError } from "../errors.ts";
import { percentFormat } from "../python/format.ts";
import { type Method, method } from "../python/functions.ts";
import { withSign } from "../python/operators.ts";
import { sliceText } from "../python/slices.ts";
import { capitalize, center, replace, splitLines, strip } from "../python/string-methods.ts";
import { fixed, join, repeat, str } from "../python/text.ts";
import {
  asInteger,
  asNumber,
  asString,
  Float,
  integer,
  isTruthy,
  lengthOf,
  numberOf,
  Tuple,
  Undefined,
  type Value,
} from "../python/values.ts";

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const RADIX_PREFIXES: Readonly<Record<number, string>> = { 2: "0b", 8: "0o", 16: "0x" };

function indent(value: Value, width: Value = 4, first: Value = false, blank: Value = false): string {
  const margin = typeof width === "string" ? width : repeat(" ", asInteger(width));
  const [head = "", ...lines] = splitLines(`${asString(value)}\n`);
  const indentsBlank = isTruthy(blank);
  const tail = join(lines, "", (line) => (line || indentsBlank ? `\n${margin}${line}` : "\n"));
  return (isTruthy(first) ? margin : "") + head + tail;
}

function truncate(
  value: Value,
  length: Value = 255,
  killwords: Value = false,
  end: Value = "...",
  leeway: Value = 5,
): Value {
  const room = asInteger(length) - lengthOf(end);
  if (room < 0) throw new EvaluationError("the length leaves no room for the ending");
  if (lengthOf(value) <= asInteger(length) + asInteger(leeway)) return value;
  const kept = sliceText(asString(value), 0, room);
  const space = isTruthy(killwords) ? -1 : kept.lastIndexOf(" ");
  return (space < 0 ? kept : kept.slice(0, space)) + asString(end);
}

function numeral(text: string): string {
  return text.trim().replace(/(?<=\d)_(?=\d)/g, "");
}

function parseNumber(value: Value): number | undefined {
  if (value instanceof Undefined) throw value.toError();
  if (typeof value !== "string") return numberOf(value);
  return DECIMAL.test(numeral(value)) ? Number(numeral(value)) : undefined;
}

function parseInRadix(text: string, radix: number): number | undefined {
  const [, sign = "", body = ""] = /^([-+]?)(.*)$/s.exec(numeral(text).toLowerCase()) ?? [];
  const digits = body.slice(0, 2) === RADIX_PREFIXES[radix] ? body.slice(2) : body;
  const valid = digits !== "" && [...digits].every((digit) => parseInt(digit, 36) < radix);
  return valid ? parseInt(sign + digits, radix) : undefined;
}

function toInteger(value: Value, fallback: Value = 0, base: Value = 10): Value {
  const number =
    (typeof value === "string" ? parseInRadix(value, asInteger(base)) : undefined) ?? parseNumber(value);
  return number === undefined ? fallback : integer(Math.trunc(number));
}

function round(value: Value, precision: Value = 0, how: Value = "common"): Value {
  const [number, digits] = [asNumber(value), asInteger(precision)];
  const scale = 10 ** Math.abs(digits);
  if (how === "ceil" || how === "floor") {
    return new Float(
      digits < 0 ? (Math[how](number / scale) + 0) * scale : (Math[how](number * scale) + 0) / scale,
    );
  }
  if (how !== "common") throw new EvaluationError('the method must be "common", "ceil" or "floor"');
  const rounded = digits < 0 ? Number(fixed(number / scale, 0)) * scale : Number(fixed(number, digits));
  return value instanceof Float ? new Float(rounded) : integer(rounded);
}

const withDefault = method("default_value? boolean?", (value: Value, fallback = "", boolean = false) =>
  value instanceof Undefined || (isTruthy(boolean) && !isTruthy(value)) ? fallback : value,
);

const onText = (body: (text: string) => Value): Method => method("", (value: Value) => body(str(value)));

export const SCALAR_FILTERS: Record<string, Method> = {
  default: withDefault,
  d: withDefault,
  string: method("", str),
  safe: method("", str),
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  capitalize: onText(capitalize),
  title: onText((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  wordcount: onText((text) => text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0),
  trim: method("chars?", (value, characters = null) => strip(str(value), characters, "both")),
  center: method("width?", (value, width = 80) => center(str(value), asInteger(width), " ")),
  indent: method("width? first? blank?", indent),
  truncate: method("length? killwords? end? leeway?", truncate),
  replace: method("old new count?", (value, old, replacement, count = null) =>
    replace(str(value), str(old), str(replacement), asInteger(count ?? -1)),
  ),
  format: (value, args, keywords) => {
    if (keywords && args.length > 0)
      throw new EvaluationError("takes positional or keyword arguments, but not both");
    return percentFormat(str(value), keywords ? new Map(keywords) : new Tuple(args));
  },
  int: method("default? base?", toInteger),
  float: method("default?", (value, fallback = new Float(0)) => {
    const number = parseNumber(value);
    return number === undefined ? fallback : new Float(number);
  }),
  abs: method("", (value) => withSign(value, asNumber(value) < 0 || Object.is(asNumber(value), -0) ? -1 : 1)),
  round: method("precision? method?", round),
};
