/** The ways to write a string on one line. */
import { SPELLS_NON_STRING } from "./spelling.ts";

/** What only an escape can write: control characters, line breaks other than LF, the byte order mark. */
export const NEEDS_ESCAPE =
  /[^\t\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;

const ESCAPED = new RegExp(String.raw`["\\\t\n]|${NEEDS_ESCAPE.source}`, "gu");
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
};

// PyYAML, unlike libyaml, takes no tab in a plain scalar.
const BREAKS_PLAIN = /^(?:$|[ ,[\]{}#&*!|>'"%@`]|[-?:](?: |$)|---|\.\.\.)|: | #|\t|[ :]$/;

/** The plainest spelling that reads back as the string `text`. */
export function quote(text: string): string {
  if (text.includes("\n") || NEEDS_ESCAPE.test(text)) return doubleQuote(text);
  return BREAKS_PLAIN.test(text) || SPELLS_NON_STRING.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

export function doubleQuote(text: string): string {
  const escape = (char: string): string =>
    SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return `"${text.replace(ESCAPED, escape)}"`;
}
