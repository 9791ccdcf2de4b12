/** Python's two formatting languages: `"%5s" % x` and `"{:>5}".format(x)`. */
import { EvaluationError } from "../errors.ts";
import { checkCharacters } from "../limits.ts";
import { exponential, fixed, repeat, repr, str } from "./text.ts";
import {
  asDict,
  asInteger,
  asNumber,
  Float,
  type Keywords,
  lengthOf,
  Tuple,
  Undefined,
  type Value,
} from "./values.ts";

/** How to pad and round one value. Both languages are read into this form. */
interface FormatSpec {
  fill: string;
  /** "<", ">", "^", or "=" to pad between the sign and the digits. */
  align: string;
  /** What stands before a number that is not negative. */
  plus: string;
  /** Whether to write "0x" and its like. */
  prefixed: boolean;
  grouped: boolean;
  width: number;
  precision: number | undefined;
  type: string;
}

const RADIXES: Readonly<Record<string, number>> = { d: 10, x: 16, X: 16, o: 8, b: 2 };
const PERCENT = /%(?:\(([^)]*)\))?([-+ #0]*)(\d*)(?:\.(\d*))?([^]?)/g;
const FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rs]))?(?::([^{}]*))?\}|[{}]/g;
const SPECIFICATION = /^(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d*)(,)?(?:\.(\d+))?([sdxXobfeg])?$/su;

export function percentFormat(template: string, operand: Value): string {
  const args = operand instanceof Tuple ? operand.items : [operand];
  let used = 0;
  const text = substitute(template, PERCENT, ([whole, key, flags = "", width, precision, type = ""]) => {
    if (whole === "%%") return "%";
    if (!/^[srcdixXofeg]$/.test(type)) throw new EvaluationError(`unsupported format "${whole}"`);
    const value = key === undefined ? args[used++] : asDict(operand).get(key);
    if (value === undefined) throw new EvaluationError(`no value for "${whole}" in the format string`);

    const textual = "src".includes(type);
    const zeros = flags.includes("0") && !flags.includes("-") && !textual;
    const spec: FormatSpec = {
      fill: zeros ? "0" : " ",
      align: flags.includes("-") ? "<" : zeros ? "=" : ">",
      plus: flags.includes("+") ? "+" : flags.includes(" ") ? " " : "",
      prefixed: flags.includes("#"),
      grouped: false,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      type: type === "i" ? "d" : type,
    };
    if (type === "c" && typeof value === "number") return formatText(String.fromCodePoint(value), spec);
    if (textual) return formatText(type === "r" ? repr(value) : str(value), spec);
    return formatNumber(spec.type === "d" ? Math.trunc(asNumber(value)) + 0 : value, spec);
  });
  // Python lets anything that can be subscripted stand as a mapping, of which no key need be used.
  const mapping = operand instanceof Map || Array.isArray(operand) || operand instanceof Undefined;
  if (used < args.length && !mapping) throw new EvaluationError("too many values for the format string");
  return text;
}

export function braceFormat(template: string, args: readonly Value[], keywords: Keywords): string {
  let used = 0;
  return substitute(template, FIELD, ([whole, name, conversion, specification]) => {
    if (whole === "{{" || whole === "}}") return whole.charAt(0);
    if (name === undefined) throw new EvaluationError(`unmatched "${whole}" in the format string`);
    const found = /^\d*$/.test(name) ? args[name ? Number(name) : used++] : keywords?.get(name);
    if (found === undefined) throw new EvaluationError(`no value for "${whole}" in the format string`);
    const value = conversion === "r" ? repr(found) : conversion ? str(found) : found;
    return specification ? applySpecification(value, specification) : str(value);
  });
}

function substitute(template: string, pattern: RegExp, expand: (match: RegExpExecArray) => string): string {
  let text = "";
  let end = 0;
  for (const match of template.matchAll(pattern)) {
    text += template.slice(end, match.index) + expand(match);
    end = match.index + match[0].length;
    checkCharacters(text.length);
  }
  return text + template.slice(end);
}

function applySpecification(value: Value, specification: string): string {
  const match = SPECIFICATION.exec(specification);
  if (!match) throw new EvaluationError(`unsupported format "${specification}"`);
  const [, fill, align, sign = "-", prefixed, zeros, width, grouped, precision, type = ""] = match;
  const textual = typeof value === "string" && (type === "" || type === "s");
  const spec: FormatSpec = {
    fill: fill ?? zeros ?? " ",
    align: align ?? (textual ? "<" : zeros ? "=" : ">"),
    plus: sign === "-" ? "" : sign,
    prefixed: prefixed !== undefined,
    grouped: grouped !== undefined,
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    type: type || (value instanceof Float ? (precision ? "g" : "") : "d"),
  };
  return textual ? formatText(value, spec) : formatNumber(value, spec);
}

function formatText(text: string, spec: FormatSpec): string {
  return pad(
    "",
    spec.precision === undefined ? text : Array.from(text).slice(0, spec.precision).join(""),
    spec,
  );
}

function formatNumber(value: Value, spec: FormatSpec): string {
  const { type, precision } = spec;
  const radix = RADIXES[type];
  const number = radix ? asInteger(value) : asNumber(value);
  const size = Math.abs(number);
  let digits = radix
    ? size.toString(radix).padStart(precision ?? 0, "0")
    : floatDigits(size, type, precision ?? 6);
  if (type === "X") digits = digits.toUpperCase();
  if (spec.grouped) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  const sign = number < 0 || Object.is(number, -0) ? "-" : spec.plus;
  return pad(spec.prefixed && radix && radix !== 10 ? `${sign}0${type}` : sign, digits, spec);
}

function floatDigits(size: number, type: string, precision: number): string {
  if (type === "" || !Number.isFinite(size)) return repr(new Float(size));
  if (type === "f") return fixed(size, precision);
  if (type === "e") return exponential(size, precision);
  const decimals = Math.max(precision, 1) - 1;
  const scientific = exponential(size, decimals);
  const power = Number(scientific.split("e")[1]);
  const digits = power < -4 || power > decimals ? scientific : fixed(size, decimals - power);
  return digits.includes(".") ? digits.replace(/\.?0*(?=e|$)(?<!e.*)/, "") : digits;
}

function pad(sign: string, body: string, { fill, align, width }: FormatSpec): string {
  const gap = width && width - sign.length - lengthOf(body);
  if (align === "=") return sign + repeat(fill, gap) + body;
  const before = align === "<" ? 0 : align === "^" ? Math.floor(gap / 2) : gap;
  return repeat(fill, before) + sign + body + repeat(fill, gap - before);
}
