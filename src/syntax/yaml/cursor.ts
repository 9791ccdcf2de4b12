import { YamlError } from "./error.ts";
import type { Slip } from "./syntax-tree.ts";

export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const SPACE = 0x20;
const HASH = 0x23;
const BYTE_ORDER_MARK = 0xfeff;

export const TAB_INDENTATION = "a tab cannot indent YAML: use spaces";

/** The column of the end of the text and of `---` and `...`, which close every block. */
export const OUTSIDE = -1;

/** A place in the text. Between the steps of the parser it rests on the first character of a token. */
export class Cursor {
  readonly text: string;
  readonly slips: Slip[];
  offset = 0;
  /** The character at `offset`; empty at the end of the text. */
  char = "";
  column = 0;
  lineStart = 0;
  /** Whether only indentation precedes the token, so that a block entry may start. `- ` counts as such. */
  indented = true;
  /** Where the previous token ended. */
  previousEnd = 0;
  /** Inside brackets, where indentation means nothing. */
  inFlow = false;

  constructor(text: string, slips: Slip[] = []) {
    this.slips = slips;
    this.text = text;
    if (text.charCodeAt(0) === BYTE_ORDER_MARK) this.lineStart = 1;
    this.seek(this.lineStart, true);
  }

  /** Ends the current token at `end` and moves to the next. */
  advance(end: number, indented = false): void {
    this.previousEnd = end;
    this.seek(end, indented);
  }

  /** Moves to the first token at or after `offset`, past white space and comments. */
  seek(offset: number, indented: boolean): void {
    const { text } = this;
    for (; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === SPACE) continue;
      if (code === NEWLINE) {
        this.lineStart = offset + 1;
        indented = true;
      } else if (code === HASH) offset = this.lineEnd(offset) - 1;
      else if (code !== TAB) break;
      else if (indented && !this.inFlow) this.fail(TAB_INDENTATION, offset);
    }
    const ended = offset === text.length;
    const outside = ended || (offset === this.lineStart && this.isDocumentMarker(offset));
    this.offset = offset;
    this.char = ended ? "" : text.charAt(offset);
    this.column = outside ? OUTSIDE : offset - this.lineStart;
    this.indented = indented || ended;
  }

  /** Whether the token is `-`, `?` or `:` on its own, as opposed to the start of a word. */
  atIndicator(indicator: "-" | "?" | ":"): boolean {
    return this.char === indicator && this.isSeparator(this.offset + 1);
  }

  atMarker(marker: "---" | "..."): boolean {
    return this.column === OUTSIDE && this.text.startsWith(marker, this.offset);
  }

  isSeparator(offset: number): boolean {
    if (offset >= this.text.length) return true;
    const code = this.text.charCodeAt(offset);
    return code === SPACE || code === NEWLINE || code === TAB;
  }

  /** `offset` must be the start of a line. */
  isDocumentMarker(offset: number): boolean {
    const char = this.text.charAt(offset);
    if (char !== "-" && char !== ".") return false;
    return this.text.startsWith(char === "-" ? "---" : "...", offset) && this.isSeparator(offset + 3);
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** Matches a sticky pattern at the token, without moving. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text);
  }

  fail(message: string, offset = this.offset): never {
    throw new YamlError(message, offset);
  }
}
