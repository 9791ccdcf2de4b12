/**
 * Finds the Jinja tags of a text without parsing it, for code that reads or edits a source file as it is written.
 * In a valid template these are the tags that the lexer reads. Nothing here throws: a malformed tag is marked.
 * This file imports nothing, so that a command can use it without loading the template engine.
 */
export interface Tag {
  /** `{{{ expression }}}`, `{{% statement %}}` or `{{# comment #}}`. */
  readonly kind: "expression" | "statement" | "comment";
  /** From its opening delimiter to just past its closing one. */
  readonly start: number;
  readonly end: number;
  /** What stands between the delimiters, without the `-` or `+` markers and the spaces around it. */
  readonly code: string;
  readonly codeStart: number;
  /** The first word of a statement, such as `if` or `endfor`. Other tags have "". */
  readonly keyword: string;
  /** What a statement does to a Jinja block: `if` opens one, `else` continues it and `endif` closes it. */
  readonly nesting: "opens" | "continues" | "closes" | undefined;
  /**
   * True if the lexer would not find its end. It then ends at the first closing delimiter before the next tag,
   * or else with its line, so that one mistake does not hide the tags after it.
   */
  readonly malformed: boolean;
}

export const STRING_PATTERN = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'`;
export const RAW_START = /\{\{%[-+]?\s*raw\s*(?:-%\}\}\s*|%\}\})/y;
export const RAW_END = /\{\{%([-+]?)\s*endraw\s*(?:-%\}\}\s*|\+?%\}\})/g;

const CLOSERS = { expression: "}}}", statement: "%}}", comment: "#}}" };
const STRING = new RegExp(STRING_PATTERN, "y");
/** What bears on where code ends: quotes, braces, `%`, and the characters that code never holds. */
const SIGNIFICANT_CHARACTER = /["'{}%#$&;?@\\^`]/g;
const KEYWORD = /^\w*/;
const OPENERS = new Set(["if", "for", "macro", "call", "filter", "with", "block", "raw"]);
/** A `set` without `=` takes the text up to `endset` as its value. */
const SET_BLOCK = /^[^=|]*(?:\||$)/;

/** The tags of a text, in order. A raw block gives its `raw` and its `endraw`, and nothing between them. */
export function tagsIn(text: string): Tag[] {
  const tags: Tag[] = [];
  // Once the search for an end has failed, it would fail for every later tag too, and take as long.
  let commentsCanEnd = true;
  let rawCanEnd = true;
  for (let start = nextTagStart(text, 0); start >= 0;) {
    let tag: Tag = readTag(text, start, commentsCanEnd);
    let next = tag.end;
    if (tag.kind === "comment") commentsCanEnd = !tag.malformed;
    if (tag.keyword === "raw" && matchAt(RAW_START, text, start)) {
      const endraw: RegExpExecArray | null = rawCanEnd ? matchAt(RAW_END, text, tag.end) : null;
      rawCanEnd = endraw !== null;
      if (endraw) next = endraw.index;
      else tag = { ...tag, malformed: true };
    }
    tags.push(tag);
    start = nextTagStart(text, next);
  }
  return tags;
}

/** The tag that starts at an offset, if one does. What comes before the offset is not looked at. */
export function tagAt(text: string, offset: number): Tag | undefined {
  return startsTag(text, offset) ? readTag(text, offset, true) : undefined;
}

/** The offset of the next `{{{`, `{{%` or `{{#`, or -1. */
export function nextTagStart(text: string, from: number): number {
  for (let at = text.indexOf("{{", from); at >= 0; at = text.indexOf("{{", at + 1)) {
    if (kindOf(text[at + 2])) return at;
  }
  return -1;
}

/** False for text that Jinja leaves as it is, such as Ansible's own `{{ name }}`. */
export function hasTags(text: string): boolean {
  return nextTagStart(text, 0) >= 0;
}

/** The text with each tag replaced. `written` is the tag's own text. */
export function replaceTags(text: string, replacement: (tag: Tag, written: string) => string): string {
  let result = "";
  let done = 0;
  for (const tag of tagsIn(text)) {
    result += text.slice(done, tag.start) + replacement(tag, text.slice(tag.start, tag.end));
    done = tag.end;
  }
  return result + text.slice(done);
}

/**
 * The text with its statements and comments turned to spaces, and its expressions to the character `filler`.
 * Every offset and every line break stays where it was.
 */
export function maskTags(text: string, filler: string): string {
  return replaceTags(text, ({ kind }, written) =>
    written.replace(/[^\n]/g, kind === "expression" ? filler : " "),
  );
}

function kindOf(thirdCharacter: string | undefined): Tag["kind"] | undefined {
  if (thirdCharacter === "{") return "expression";
  if (thirdCharacter === "%") return "statement";
  return thirdCharacter === "#" ? "comment" : undefined;
}

function startsTag(text: string, offset: number): boolean {
  return text.startsWith("{{", offset) && kindOf(text[offset + 2]) !== undefined;
}

function readTag(text: string, start: number, commentsCanEnd: boolean): Tag {
  const kind = kindOf(text[start + 2]) ?? "comment";
  const closer = CLOSERS[kind];
  const inside = start + (text[start + 3] === "-" || text[start + 3] === "+" ? 4 : 3);
  let close = -1;
  if (kind !== "comment") close = endOfCode(text, inside, closer);
  else if (commentsCanEnd) close = text.indexOf(closer, inside);

  const malformed = close < 0;
  if (malformed) close = guessEnd(text, inside, closer);
  const isClosed = text.startsWith(closer, close);
  const last = isClosed && close > inside ? text[close - 1] : "";
  const hasMarker = last === "-" || (last === "+" && kind !== "expression");
  const padded = text.slice(inside, hasMarker ? close - 1 : close).trimEnd();
  const code = padded.trimStart();
  const keyword = kind === "statement" ? (KEYWORD.exec(code)?.[0] ?? "") : "";
  return {
    kind,
    start,
    end: isClosed ? close + closer.length : close,
    code,
    codeStart: inside + padded.length - code.length,
    keyword,
    nesting: nestingOf(keyword, code),
    malformed,
  };
}

/** The offset of the delimiter that closes code, or -1. One inside a string or a dict literal closes nothing. */
function endOfCode(text: string, from: number, closer: string): number {
  let openBraces = 0;
  SIGNIFICANT_CHARACTER.lastIndex = from;
  while (SIGNIFICANT_CHARACTER.test(text)) {
    const at = SIGNIFICANT_CHARACTER.lastIndex - 1;
    const character = text[at];
    if ((openBraces === 0 || character === "%") && text.startsWith(closer, at)) return at;
    if (character === "{" && !startsTag(text, at)) openBraces++;
    else if (character === "}" && openBraces > 0) openBraces--;
    else if (matchAt(STRING, text, at)) SIGNIFICANT_CHARACTER.lastIndex = STRING.lastIndex;
    else if (character !== "%") break;
  }
  return -1;
}

function guessEnd(text: string, from: number, closer: string): number {
  const next = nextTagStart(text, from);
  const rest = text.slice(from, next < 0 ? text.length : next);
  const close = rest.indexOf(closer);
  return from + (close >= 0 ? close : rest.search(/\n|$/));
}

function nestingOf(keyword: string, code: string): Tag["nesting"] {
  if (OPENERS.has(keyword) || (keyword === "set" && SET_BLOCK.test(code))) return "opens";
  if (keyword === "elif" || keyword === "else") return "continues";
  return keyword.startsWith("end") ? "closes" : undefined;
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
