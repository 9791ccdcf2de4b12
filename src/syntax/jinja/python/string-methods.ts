import { EvaluationError } from "../errors.ts";
import { checkCharacters, checkItems } from "../limits.ts";
import { braceFormat } from "./format.ts";
import { type Method, method, nameTable } from "./functions.ts";
import { sliceText } from "./slices.ts";
import { join, repeat } from "./text.ts";
import { asInteger, asString, isTruthy, iterate, lengthOf, Tuple, type Value } from "./values.ts";

/** What `str.isspace` accepts, which is not quite JavaScript's `\s`. */
const WHITESPACE =
  " \n\t\r\v\f\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000";
// eslint-disable-next-line no-control-regex -- Python ends a line at these separators too.
const LINE_BREAK = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;
const LINE_BREAK_KEPT = new RegExp(`(${LINE_BREAK.source})`);
const WORD = new RegExp(`[^${WHITESPACE}]+`, "g");

export function strip(text: string, characters: Value, sides: "left" | "right" | "both"): string {
  const unwanted = characters === null ? WHITESPACE : asString(characters);
  let [start, end] = [0, text.length];
  while (sides !== "right" && start < end && unwanted.includes(text.charAt(start))) start++;
  while (sides !== "left" && start < end && unwanted.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export function splitLines(text: string): string[] {
  const lines = text.split(LINE_BREAK);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function splitLinesKeepingEnds(text: string): string[] {
  const parts = text.split(LINE_BREAK_KEPT);
  const lines: string[] = [];
  // The split gives each line, and then its line break.
  for (let index = 0; index < parts.length; index += 2) lines.push(parts.slice(index, index + 2).join(""));
  return lines.filter(Boolean);
}

export function replace(text: string, old: string, replacement: string, count: number): string {
  const parts = old ? text.split(old) : ["", ...text, ""];
  const replaced = count < 0 ? parts.length - 1 : Math.min(count, parts.length - 1);
  checkCharacters(text.length + replaced * (replacement.length - old.length));
  if (replaced === parts.length - 1) return parts.join(replacement);
  return parts.slice(0, replaced + 1).join(replacement) + old + parts.slice(replaced + 1).join(old);
}

export function capitalize(text: string): string {
  const [first = ""] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

export function center(text: string, width: number, fill: string): string {
  const gap = Math.max(width - lengthOf(text), 0);
  const before = Math.floor(gap / 2) + (gap & width & 1);
  return repeat(fill, before) + text + repeat(fill, gap - before);
}

function separatorOf(value: Value): string {
  if (value === "") throw new EvaluationError("the separator is empty");
  return asString(value);
}

function split(text: string, separator: Value = null, maxsplit: Value = -1): string[] {
  const limit = asInteger(maxsplit);
  const parts = separator === null ? (text.match(WORD) ?? []) : text.split(separatorOf(separator));
  checkItems(parts.length);
  if (limit < 0 || parts.length <= limit) return [...parts];
  const rest =
    separator === null
      ? text.slice([...text.matchAll(WORD)][limit]?.index)
      : parts.slice(limit).join(asString(separator));
  return [...parts.slice(0, limit), rest];
}

function splitFromRight(text: string, separator: Value = null, maxsplit: Value = -1): string[] {
  const mirror = (part: string): string => sliceText(part, null, null, -1);
  return split(mirror(text), separator === null ? null : mirror(asString(separator)), maxsplit)
    .map(mirror)
    .reverse();
}

function partition(text: string, separator: string, at: number): Tuple {
  return new Tuple([text.slice(0, at), separator, text.slice(at + separator.length)]);
}

function affixTest(test: (text: string, affix: string) => boolean): Method<string> {
  return method("affix start? end?", (text: string, affix, start = null, end = null) => {
    const part = start === null && end === null ? text : sliceText(text, start, end);
    return (affix instanceof Tuple ? affix.items : [affix]).some((one) => test(part, asString(one)));
  });
}

function search(direction: "indexOf" | "lastIndexOf", required: boolean): Method<string> {
  return method("sub start? end?", (text: string, sub, start = null, end = null) => {
    const part = sliceText(text, start, end);
    const at = part[direction](asString(sub));
    if (at >= 0) return lengthOf(sliceText(text, 0, start ?? 0) + part.slice(0, at));
    if (required) throw new EvaluationError("the substring is not there");
    return -1;
  });
}

const plain = (body: (text: string) => Value): Method<string> => method("", body);

export const STRING_METHODS = nameTable<Method<string>>({
  lower: plain((text) => text.toLowerCase()),
  upper: plain((text) => text.toUpperCase()),
  capitalize: plain(capitalize),
  title: plain((text) => text.replace(/\p{Cased}+/gu, capitalize)),
  isalnum: plain((text) => /^[\p{L}\p{N}]+$/u.test(text)),
  isalpha: plain((text) => /^\p{L}+$/u.test(text)),
  isdecimal: plain((text) => /^\p{Nd}+$/u.test(text)),
  isdigit: plain((text) => /^\p{Nd}+$/u.test(text)),
  isnumeric: plain((text) => /^\p{N}+$/u.test(text)),
  islower: plain(isLower),
  isupper: plain(isUpper),
  isspace: plain((text) => text !== "" && strip(text, null, "left") === ""),
  strip: method("chars?", (text, characters = null) => strip(text, characters, "both")),
  lstrip: method("chars?", (text, characters = null) => strip(text, characters, "left")),
  rstrip: method("chars?", (text, characters = null) => strip(text, characters, "right")),
  removeprefix: method("prefix", (text, prefix) =>
    text.startsWith(asString(prefix)) ? text.slice(asString(prefix).length) : text,
  ),
  removesuffix: method("suffix", (text, suffix) =>
    text.endsWith(asString(suffix)) ? text.slice(0, text.length - asString(suffix).length) : text,
  ),
  startswith: affixTest((text, affix) => text.startsWith(affix)),
  endswith: affixTest((text, affix) => text.endsWith(affix)),
  find: search("indexOf", false),
  rfind: search("lastIndexOf", false),
  index: search("indexOf", true),
  rindex: search("lastIndexOf", true),
  count: method("sub", (text, sub) =>
    sub === "" ? lengthOf(text) + 1 : text.split(asString(sub)).length - 1,
  ),
  replace: method("old new count?", (text, old, replacement, count = -1) =>
    replace(text, asString(old), asString(replacement), asInteger(count)),
  ),
  split: method("sep? maxsplit?", split),
  rsplit: method("sep? maxsplit?", splitFromRight),
  splitlines: method("keepends?", (text, keep = false) =>
    (isTruthy(keep) ? splitLinesKeepingEnds : splitLines)(text),
  ),
  partition: method("sep", (text, separator) => {
    const at = text.indexOf(separatorOf(separator));
    return at < 0 ? new Tuple([text, "", ""]) : partition(text, asString(separator), at);
  }),
  rpartition: method("sep", (text, separator) => {
    const at = text.lastIndexOf(separatorOf(separator));
    return at < 0 ? new Tuple(["", "", text]) : partition(text, asString(separator), at);
  }),
  join: method("iterable", (text, items) => join(iterate(items), text, asString)),
  format: braceFormat,
  center: method("width fill?", (text, width, fill = " ") => center(text, asInteger(width), asString(fill))),
  ljust: method("width fill?", (text, width, fill = " ") => text + padding(text, width, fill)),
  rjust: method("width fill?", (text, width, fill = " ") => padding(text, width, fill) + text),
  zfill: method("width", (text, width) => text.replace(/^[-+]?/, (sign) => sign + padding(text, width, "0"))),
});

function padding(text: string, width: Value, fill: Value): string {
  return repeat(asString(fill), asInteger(width) - lengthOf(text));
}

export function isLower(text: string): boolean {
  return text === text.toLowerCase() && text !== text.toUpperCase();
}

export function isUpper(text: string): boolean {
  return text === text.toUpperCase() && text !== text.toLowerCase();
}
