import { type Bytes, toBytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import { quote } from "./escape.ts";
import { charactersOf, isList, unsupportedUse, type Value, Variables } from "./values.ts";

/** A "%" and everything up to its verb. */
const DIRECTIVE = /%[^a-zA-Z%]*[a-zA-Z%]?/g;
const SUPPORTED_DIRECTIVE = /^%([-+0]*)([1-9]\d{0,2})?(?:\.(\d{1,3}))?([bdoqstvxX])$/;
const RADIX_OF_VERB: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, v: 10, x: 16, X: 16 };

interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly verb: string;
}

/** A value as an action or `%v` prints it. */
export function format(value: Value): Bytes {
  if (value instanceof Variables) throw unsupportedUse("printing", value);
  if (isList(value)) return `[${value.join(" ")}]`;
  return typeof value === "number" ? formatFloat(value) : String(value);
}

/** Go's `fmt.Sprint`, which puts a space between two values if neither is a string. */
export function print(values: readonly Value[]): Bytes {
  const isSpaced = (index: number): boolean =>
    index > 0 && typeof values[index - 1] !== "string" && typeof values[index] !== "string";
  return values.map((value, index) => (isSpaced(index) ? " " : "") + format(value)).join("");
}

/** Go's `fmt.Sprintln`. */
export function println(values: readonly Value[]): Bytes {
  return `${values.map(format).join(" ")}\n`;
}

/** Go's `fmt.Sprintf`. Where Go would print a complaint into the fix, such as `%!d(string=4)`, this refuses. */
export function printf(pattern: Bytes, values: readonly Value[]): Bytes {
  let used = 0;
  const printed = pattern.replace(DIRECTIVE, (written) => {
    if (written === "%%") return "%";
    const directive = readDirective(written);
    const value = values[used++];
    if (value === undefined) throw new ActionError(`printf has no value for ${written}`);
    const text = formatAs(directive, value);
    if (text === undefined) throw unsupportedUse(`printf's ${written}`, value);
    return text;
  });
  if (used < values.length) throw new ActionError("printf has more values than verbs");
  return printed;
}

function readDirective(written: Bytes): Directive {
  const [, flags = "", width = "0", precision, verb] = SUPPORTED_DIRECTIVE.exec(written) ?? [];
  if (!verb) throw new ActionError(`printf's ${written} is not supported`);
  return { flags, width: Number(width), precision: precision ? Number(precision) : undefined, verb };
}

function formatAs(directive: Directive, value: Value): Bytes | undefined {
  const { flags, verb, precision } = directive;
  if (typeof value === "bigint") return formatInteger(directive, value);
  if (/[+0]/.test(flags)) return undefined;
  if (typeof value === "string") return formatString(directive, value);
  if (isList(value)) {
    // A width is for each item, so one verb could make a thousand times the text that it was given.
    if (directive.width > 0) return undefined;
    const items = value.map((item) => formatString(directive, item));
    return items.includes(undefined) ? undefined : format(items as Bytes[]);
  }
  const fitsVerb = verb === "v" || (verb === "t" && typeof value === "boolean");
  return fitsVerb && precision === undefined ? pad(directive, format(value)) : undefined;
}

function formatInteger(directive: Directive, integer: bigint): Bytes | undefined {
  const { flags, width, precision, verb } = directive;
  const radix = RADIX_OF_VERB[verb];
  if (!radix || precision !== undefined) return undefined;
  const plus = flags.includes("+") && verb !== "v" ? "+" : "";
  const sign = integer < 0n ? "-" : plus;
  const digits = inCaseOf(verb, (integer < 0n ? -integer : integer).toString(radix));
  const padsWithZeros = flags.includes("0") && !flags.includes("-");
  return pad(directive, sign + (padsWithZeros ? digits.padStart(width - sign.length, "0") : digits));
}

function formatString(directive: Directive, bytes: Bytes): Bytes | undefined {
  const { precision, verb } = directive;
  if ("xX".includes(verb))
    return pad(directive, inCaseOf(verb, Buffer.from(bytes.slice(0, precision), "latin1").toString("hex")));
  if (!"svq".includes(verb)) return undefined;
  const cut = precision === undefined ? bytes : toBytes(charactersOf(bytes).slice(0, precision).join(""));
  return pad(directive, verb === "q" ? quote(cut) : cut);
}

/** The fewest digits that identify the number, with an exponent if that is below -4 or above 5. */
function formatFloat(float: number): Bytes {
  if (Object.is(float, -0)) return "-0";
  const scientific = float.toExponential();
  const exponent = Number(scientific.split("e")[1]);
  return exponent < -4 || exponent > 5 ? scientific.replace(/(?<=e[+-])\d$/, "0$&") : String(float);
}

function inCaseOf(verb: string, digits: string): string {
  return verb === "X" ? digits.toUpperCase() : digits;
}

/** A width counts characters. */
function pad({ flags, width }: Directive, text: Bytes): Bytes {
  if (width === 0) return text;
  const padding = " ".repeat(Math.max(0, width - charactersOf(text).length));
  return flags.includes("-") ? text + padding : padding + text;
}
