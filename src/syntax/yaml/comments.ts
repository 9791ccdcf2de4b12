/** Tells a comment from the rest of an unquoted value that has " #" in it. */
import type { Cursor } from "./cursor.ts";

const EVIDENT_COMMENT = /^#+(?:\s|todo|fixme|xxx|noqa|https?:)/i;
const PATTERN_OR_PATH = /^#\S*[\\$*+[|/]|^#[?(]/;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
/** A quotation, an escaped character, an opening quote without its closing one, or a bracket. */
const PAIRED = /(?<!\w)'[^']*'|"(?:[^"\\]|\\.)*"|\\.|(?<!\w)'|["()[\]{}]/g;

/** For a key that has turned out to have no value. */
export function checkEmptyValue(cursor: Cursor): void {
  if (cursor.text.startsWith(" #", cursor.previousEnd)) checkComment(cursor, "", cursor.previousEnd + 1);
}

/** For a plain scalar with nothing but white space between it and the `#` at `hash`. */
export function checkComment(cursor: Cursor, value: string, hash: number): void {
  const end = cursor.lineEnd(hash);
  const comment = cursor.text.slice(hash, end).trimEnd();
  if (continuesIn(value, comment)) cursor.slips.push({ kind: "cut-by-comment", start: hash, end });
}

/** True if the comment reads as the rest of the value. */
function continuesIn(value: string, comment: string): boolean {
  if (awaitedCloser(value) && !awaitedCloser(`${value} ${comment}`)) return true;
  if (value.startsWith("^") && !value.endsWith("$") && comment.endsWith("$")) return true;
  // People put a space after the "#" of a comment. Without one, it may be a part of a pattern or of a sentence.
  if (EVIDENT_COMMENT.test(comment)) return false;
  return value === "" || PATTERN_OR_PATH.test(comment) || (/^#\d/.test(comment) && value.includes(" "));
}

/** The quote or bracket that a text has opened and not closed. An apostrophe within a word opens nothing. */
function awaitedCloser(text: string): string | undefined {
  const awaited: string[] = [];
  for (const [token] of text.matchAll(PAIRED)) {
    if (token === "'" || token === '"') return token;
    if (token === awaited.at(-1)) awaited.pop();
    else if (CLOSERS[token]) awaited.push(CLOSERS[token]);
  }
  return awaited.at(-1);
}
