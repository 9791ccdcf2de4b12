import type { TemplateSource } from "../source.ts";
import { NAME_PATTERN } from "../tag-code.ts";
import { nextTagStart, RAW_END, RAW_START, STRING_PATTERN } from "../tags.ts";

/** A token as nunjucks's parser reads it. `colno` is an offset: the whole file counts as line 0. */
export interface Token {
  type:
    | "data"
    | "raw"
    | "runaway-comment"
    | "block-start"
    | "block-end"
    | "variable-start"
    | "variable-end"
    | "symbol"
    | "string"
    | "int"
    | "float"
    | "operator"
    | "end";
  value: string;
  lineno: 0;
  colno: number;
}

const BLOCK_END = /-%\}\}\s*|\+?%\}\}/y;
const VARIABLE_END = /-\}\}\}\s*|\}\}\}/y;
const SPACE = /\s*/y;
const NAME = new RegExp(NAME_PATTERN, "y");
const STRING = new RegExp(STRING_PATTERN, "y");
const FLOAT = /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[-+]?\d+|\.\d+(?:_\d+)*)/iy;
const INT = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const OPERATOR = /\*\*|\/\/|[=!<>]=|[-+*/%~[\](){}<>=.:|,]/y;
const ESCAPE = /\\(?:[0-7]{1,3}|x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8}|[^])/g;

const ESCAPED: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/**
 * Stands in for nunjucks's tokenizer, which reads a character at a time and differs from Jinja on
 * strings, numbers, raw blocks and braces. Comments and whitespace control never reach the parser.
 */
export class Lexer {
  readonly #source: TemplateSource;
  readonly #text: string;
  readonly #end: number;
  #at: number;
  /** The token that opened the tag being read. */
  #tag: Token | undefined;
  /** Inside a dict literal, "}}}" closes dicts and not the tag. */
  #openBraces = 0;

  constructor(source: TemplateSource, start: number, end: number) {
    this.#source = source;
    this.#text = source.text;
    this.#at = start;
    this.#end = end;
  }

  nextToken(): Token {
    return this.#tag ? this.#inTag(this.#tag) : this.#inText();
  }

  /** For a bare expression, which is code from its first character to its last. */
  enterCode(): void {
    this.#tag = token("end", "", this.#at);
  }

  #inText(): Token {
    const text = this.#text;
    while (this.#at < this.#end) {
      const start = this.#at;
      const found = nextTagStart(text, start);
      const tag = found < 0 || found > this.#end ? this.#end : found;
      if (tag > start) {
        this.#at = tag;
        const data = text.slice(start, tag);
        return token("data", tag === found && text[tag + 3] === "-" ? data.trimEnd() : data, start);
      }

      const kind = text[tag + 2];
      if (kind === "%" && this.#take(RAW_START)) return this.#raw(tag);
      this.#at = tag + (text[tag + 3] === "-" || text[tag + 3] === "+" ? 4 : 3);
      if (kind === "#") {
        this.#skipComment(tag);
        if (isRunaway(text.slice(tag + 3, this.#at))) return token("runaway-comment", "", tag);
        continue;
      }
      this.#tag = kind === "%" ? token("block-start", "{{%", tag) : token("variable-start", "{{{", tag);
      return this.#tag;
    }
    return token("end", "", this.#end);
  }

  #skipComment(tag: number): void {
    const close = this.#text.indexOf("#}}", this.#at);
    if (close < 0) throw this.#source.error('this comment has no "#}}"', tag);
    const trims = close > this.#at && this.#text[close - 1] === "-";
    this.#at = close + 3;
    if (trims) this.#take(SPACE);
  }

  #raw(tag: number): Token {
    const start = this.#at;
    RAW_END.lastIndex = start;
    const close = RAW_END.exec(this.#text);
    if (!close) throw this.#source.error('this "raw" has no "endraw"', tag);
    this.#at = RAW_END.lastIndex;
    const data = this.#text.slice(start, close.index);
    return token("raw", close[1] === "-" ? data.trimEnd() : data, start);
  }

  #inTag(tag: Token): Token {
    const text = this.#text;
    if (text[this.#at] === " ") this.#at++;
    const code = text.charCodeAt(this.#at);
    if (code <= 32 || code > 126) this.#take(SPACE);

    const start = this.#at;
    if (start >= this.#end) {
      if (tag.type === "end") return token("end", "", start);
      throw this.#source.error(`this "${tag.value}" is never closed`, tag.colno);
    }

    const first = text.charAt(start);
    if (first >= "A" && this.#take(NAME)) return token("symbol", text.slice(start, this.#at), start);
    if (first === '"' || first === "'") return this.#string();
    if (first >= "0" && first <= "9") {
      const type = this.#take(FLOAT) ? "float" : "int";
      if (type === "int") this.#take(INT);
      return token(type, text.slice(start, this.#at).replaceAll("_", ""), start);
    }

    const inBlock = tag.type === "block-start";
    if ((inBlock || this.#openBraces === 0) && this.#take(inBlock ? BLOCK_END : VARIABLE_END)) {
      this.#tag = undefined;
      return inBlock ? token("block-end", "%}}", start) : token("variable-end", "}}}", start);
    }
    if (!this.#take(OPERATOR)) throw this.#source.error(`unexpected character "${first}"`, start);
    if (first === "{") this.#openBraces++;
    else if (first === "}") this.#openBraces--;
    return token("operator", text.slice(start, this.#at), start);
  }

  #string(): Token {
    const start = this.#at;
    if (!this.#take(STRING)) throw this.#source.error("this string is never closed", start);
    const body = this.#text.slice(start + 1, this.#at - 1);
    if (!body.includes("\\")) return token("string", body, start);
    const value = body.replace(ESCAPE, (escape: string, at: number) => this.#decode(escape, start + 1 + at));
    return token("string", value, start);
  }

  /** Python keeps the backslash of an escape it does not know, which regular expressions rely on. */
  #decode(escape: string, offset: number): string {
    const kind = escape.charAt(1);
    if (kind >= "0" && kind <= "7") return String.fromCharCode(parseInt(escape.slice(1), 8));
    if (!"xuUN".includes(kind)) return ESCAPED[kind] ?? escape;
    const code = parseInt(escape.slice(2), 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    throw this.#source.error(`invalid escape "${escape}"; write a backslash as "\\\\"`, offset);
  }

  #take(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }
}

/** True if a comment holds the start of another, after what was meant as its own end. */
function isRunaway(comment: string): boolean {
  const next = comment.indexOf("{{#");
  return next >= 0 && /#\}|[^#]\}\}/.test(comment.slice(0, next).replace(/\{\{[^]*?\}\}\}?/g, ""));
}

function token(type: Token["type"], value: string, colno: number): Token {
  return { type, value, lineno: 0, colno };
}
