/** Filters that make text safe for another language. */
import { createHash } from "node:crypto";
import { EvaluationError } from "../errors.ts";
import { sorted } from "../python/comparison.ts";
import { method, type Method } from "../python/functions.ts";
import { strip } from "../python/string-methods.ts";
import { hex, join, repeat, repr, str } from "../python/text.ts";
import {
  asDict,
  asInteger,
  asString,
  Float,
  isTruthy,
  itemsOf,
  Tuple,
  typeName,
  Undefined,
  unpack,
  wrongTypeError,
  type Value,
} from "../python/values.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};

function escapeMarkup(value: Value): string {
  return str(value).replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

function xmlAttributes(attributes: Value, autospace: Value = true): string {
  const present = [...asDict(attributes)].filter(
    ([, value]) => value !== null && !(value instanceof Undefined),
  );
  const text = join(present, " ", ([name, value]) => {
    if (/[\s/>=]/.test(str(name))) throw new EvaluationError(`${repr(name)} is not the name of an attribute`);
    return `${escapeMarkup(name)}="${escapeMarkup(value)}"`;
  });
  return text && isTruthy(autospace) ? ` ${text}` : text;
}

/** Percent-encodes everything but the unreserved characters and "/". */
export function quoteUrl(text: string): string {
  // A lone surrogate has no UTF-8, and becomes U+FFFD on its way through a Buffer.
  return encodeURIComponent(Buffer.from(text).toString())
    .replaceAll("%2F", "/")
    .replace(/[!'()*]/g, (mark) => `%${hex(mark.charCodeAt(0), 2).toUpperCase()}`);
}

function urlencode(value: Value): string {
  const pairs = value instanceof Map ? [...value] : typeof value === "string" ? undefined : itemsOf(value);
  if (!pairs) return quoteUrl(str(value));
  const field = (part: Value): string => quoteUrl(str(part)).replaceAll("/", "%2F").replaceAll("%20", "+");
  return join<Value>(pairs, "&", (pair) => join(unpack(pair, 2), "=", field));
}

/** As Jinja writes it: keys sorted, ASCII only, and safe inside HTML. */
function json(value: Value, indent: string | undefined, margin = "\n"): string {
  if (typeof value === "string") {
    return JSON.stringify(value).replace(/[<>&'\x7f-\uffff]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
  }
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number" || value instanceof Float) return repr(value);

  const inner = margin + (indent ?? "");
  const members = (items: readonly Value[], show: (item: Value) => string): string =>
    indent === undefined || items.length === 0
      ? join(items, ", ", show)
      : inner + join(items, `,${inner}`, show) + margin;
  if (value instanceof Map) {
    const member = (key: Value): string =>
      `${json(typeof key === "string" ? key : json(key, undefined), undefined)}: ${json(value.get(key) ?? null, indent, inner)}`;
    return `{${members(
      sorted([...value.keys()], (key) => key, false),
      member,
    )}}`;
  }
  const items = value instanceof Tuple ? value.items : Array.isArray(value) ? value : undefined;
  if (!items) throw wrongTypeError(`cannot write ${typeName(value)} as JSON`, value);
  return `[${members(items, (item) => json(item, indent, inner))}]`;
}

/** Escapes the characters that ComplianceAsCode's filter does: braces and backslashes are left alone. */
function escapeRegex(text: string): string {
  return text.replace(/[-#$&()*+.:?[\]^`|~]/g, "\\$&");
}

function bannerPattern(banner: string): string {
  return escapeRegex(banner).replace(/[ \n]/g, (space) =>
    space === " " ? String.raw`[\s\n]+` : String.raw`(?:[\n]+|(?:\\n)+)`,
  );
}

function shellWord(value: Value): string {
  const text = isTruthy(value) ? asString(value) : "";
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;
}

const onText = (body: (text: string) => string): Method =>
  method("", (value: Value) => body(asString(value)));

export const ENCODING_FILTERS: Record<string, Method> = {
  escape: method("", escapeMarkup),
  e: method("", escapeMarkup),
  forceescape: method("", escapeMarkup),
  xmlattr: method("autospace?", xmlAttributes),
  urlencode: method("", urlencode),
  tojson: method("indent?", (value, indent = null) =>
    json(
      value,
      indent === null ? undefined : typeof indent === "string" ? indent : repeat(" ", asInteger(indent)),
    ),
  ),

  // The rest are ComplianceAsCode's.
  banner_anchor_wrap: onText((text) => `^${text}$`),
  banner_regexify: onText(bannerPattern),
  escape_id: onText((text) => strip(text.replace(/[^\p{L}\p{N}_]+/gu, "_"), "_", "both")),
  escape_regex: onText(escapeRegex),
  escape_yaml_key: onText((text) => text.replace(/[A-Z^]/g, "^$&").toLowerCase()),
  quote: method("", shellWord),
  sha256: onText((text) => createHash("sha256").update(text).digest("hex")),
};
