import { limitedText } from "../limits.ts";
import type { TemplateSource } from "../source.ts";

/** The place in a template that some output comes from. */
export interface TemplatePlace {
  source: TemplateSource;
  offset: number;
  /** Whether the output is a copy of the text at `offset`, and not computed there. */
  literal: boolean;
}

/** What one call of a macro gave. */
export interface MacroOutput {
  name: string;
  output: Output;
}

/** A range of the rendered text, with the place and the macro that wrote it. */
export interface OutputSpan {
  place: TemplatePlace;
  macro: MacroOutput | undefined;
  start: number;
  end: number;
}

/** Collects the rendered text, within the size limit. */
export class Output {
  text = "";
  readonly spans: OutputSpan[] | undefined;

  /** With `spans`, every write is recorded there. */
  constructor(spans?: OutputSpan[]) {
    this.spans = spans;
  }

  write(text: string, place: TemplatePlace, macro?: MacroOutput): void {
    const start = this.text.length;
    try {
      this.text = limitedText(this.text + text);
    } catch (error) {
      throw place.source.locate(error, place.offset);
    }
    if (this.spans && text) this.spans.push({ place, macro, start, end: this.text.length });
  }
}
