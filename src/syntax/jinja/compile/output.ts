import { limitedText } from "../limits.ts";
import type { Source } from "../source.ts";

/** The place in a template that a piece of output comes from. */
export interface Site {
  source: Source;
  offset: number;
  /** Whether the output is a copy of the text at `offset`, and not computed there. */
  literal: boolean;
}

export interface Piece {
  site: Site;
  macro: string | undefined;
  start: number;
  end: number;
}

export class Output {
  text = "";
  readonly #pieces: Piece[] | undefined;

  /** With `pieces`, every write is recorded there. */
  constructor(pieces?: Piece[]) {
    this.#pieces = pieces;
  }

  write(text: string, site: Site, macro?: string): void {
    const start = this.text.length;
    try {
      this.text = limitedText(this.text + text);
    } catch (error) {
      throw site.source.locate(error, site.offset);
    }
    if (this.#pieces && text) this.#pieces.push({ site, macro, start, end: this.text.length });
  }
}
