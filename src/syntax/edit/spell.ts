import { type Data, entriesOf, isList, isMapping } from "../../base/data.ts";
import { hasTags } from "../jinja/tags.ts";
import { doubleQuote, quote } from "../yaml/quoting.ts";

/** Between brackets, only a single word without punctuation that YAML might act on goes without quotes. */
const NEEDS_QUOTES_IN_FLOW = /[\s,[\]{}:?]/;

/**
 * A value on one line, such that it reads back the same although Jinja sees the file first.
 * `inFlow` says that it will stand between brackets or braces.
 */
export function spell(value: Data, inFlow = false): string {
  if (isList(value)) return `[${value.map((item) => spell(item, true)).join(", ")}]`;
  if (isMapping(value)) {
    const entries = entriesOf(value).map(([key, inner]) => `${spell(key, true)}: ${spell(inner, true)}`);
    return `{${entries.join(", ")}}`;
  }
  if (typeof value !== "string") return JSON.stringify(value);
  if (hasTags(value)) return doubleQuote(value).replace(/(?<=\{)\{/g, "\\u007B");
  const spelled = quote(value);
  return inFlow && spelled === value && NEEDS_QUOTES_IN_FLOW.test(value) ? doubleQuote(value) : spelled;
}
