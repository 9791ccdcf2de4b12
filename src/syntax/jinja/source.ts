import { Fault, type Position, TemplateError } from "./errors.ts";

/** A template's text. Syntax refers to it by offset, so lines are counted only for a diagnostic. */
export class Source {
  readonly file: string;
  /** As Jinja reads it: every line break is "\n", and the last one is gone. */
  readonly text: string;

  constructor(file: string, text: string) {
    const unix = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    this.file = file;
    this.text = unix.endsWith("\n") ? unix.slice(0, -1) : unix;
  }

  position(offset: number): Position {
    const lines = this.text.slice(0, offset).split("\n");
    return { file: this.file, line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
  }

  error(message: string, offset: number): TemplateError {
    return new TemplateError(message, this.position(offset));
  }

  /** Gives a place to a failure that has none yet. Anything else passes through. */
  locate(error: unknown, offset: number): unknown {
    if (error instanceof Fault) {
      return new TemplateError(error.message, this.position(offset), error.unknownName);
    }
    // Shapes that no counter sees, such as a list that holds itself, end at the limits of V8.
    if (error instanceof RangeError) {
      return this.error(error.message.includes("stack") ? "nested too deeply" : "value too large", offset);
    }
    return error;
  }

  /** Like `locate`, for a failure that came out of a call at `offset`. */
  locateCall(error: unknown, offset: number, macro: string): unknown {
    if (!(error instanceof TemplateError)) return this.locate(error, offset);
    error.calls = [{ ...this.position(offset), macro }, ...error.calls];
    return error;
  }
}
