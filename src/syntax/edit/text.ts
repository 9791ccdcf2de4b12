/**
 * Edits to an author's file replace ranges of its text and never write it out anew, so that comments, layout and
 * Jinja stay. Every function of this folder is pure: it takes text, and returns text or throws `EditRefused`.
 *
 * - `blocks.ts` and `members.ts` find keys and items. Their offsets hold only for the text they were found in.
 * - `spell.ts` writes a value.
 * - `collections.ts` adds, replaces and removes keys and items.
 */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends Span {
  readonly replacement: string;
}

/** The text is written in a way that the edit could damage. `offset` is a place in the text before the edit. */
export class EditRefused extends Error {
  readonly offset: number;
  /** What the author can do about it. */
  readonly notes: readonly string[];

  constructor(offset: number, message: string, notes: readonly string[] = []) {
    super(message);
    this.offset = offset;
    this.notes = notes;
  }
}

export function splice(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

/** Applies edits that do not overlap. Their offsets are all in `text` as it is given. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, { start, end, replacement }) => splice(result, start, end, replacement), text);
}

/** Adds whole lines at an offset that starts a line or ends the text. */
export function insertLines(text: string, offset: number, lines: readonly string[]): string {
  const unfinished = offset > 0 && text[offset - 1] !== "\n";
  return splice(text, offset, offset, `${unfinished ? "\n" : ""}${lines.join("\n")}\n`);
}

export function indented(columns: number, lines: readonly string[]): string[] {
  return lines.map((line) => " ".repeat(columns) + line);
}

/** Moves every line but the first to the right, or with a negative number to the left. */
export function shifted(text: string, columns: number): string {
  if (columns >= 0) return text.replace(/\n(?=.)/g, `\n${" ".repeat(columns)}`);
  return text.replace(new RegExp(`\\n {1,${-columns}}`, "g"), "\n");
}

/** The offset at which the line that holds `offset` starts. */
export function lineStartOf(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset of the line break that ends the line, or of the end of the text. */
export function lineEndOf(text: string, offset: number): number {
  const lineBreak = text.indexOf("\n", offset);
  return lineBreak < 0 ? text.length : lineBreak;
}
