import { EvaluationError, TemplateError, type Position } from "./errors.ts";

/** A template's text. Syntax refers to it by offset, so lines are counted only for a diagnostic. */
export class TemplateSource {
  readonly file: string;
  /** As Jinja reads it: every line break is "\n", and the last one is gone. */
  readonly text: string;

  constructor(file: string, text: string) {
    const unix = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    this.file = file;
    this.text = unix.endsWith("\n") ? unix.slice(0, -1) : unix;
  }

  position(offset: number): Position {
    const { text } = this;
    const end = Math.min(offset, text.length);
    let line = 1;
    let lineStart = 0;
    for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", lineStart)) {
      line++;
      lineStart = at + 1;
    }
    return { file: this.file, line, column: end - lineStart + 1 };
  }

  error(message: string, offset: number): TemplateError {
    return new TemplateError(message, this.position(offset));
  }

  /** Turns an error that has no position into a `TemplateError` at `offset`. Any other error is returned as it is. */
  locate(error: unknown, offset: number): unknown {
    if (error instanceof EvaluationError) {
      return new TemplateError(error.message, this.position(offset), error.unknownName);
    }
    // Our own limits miss some cases, such as a list that holds itself. V8's limits stop those.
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
