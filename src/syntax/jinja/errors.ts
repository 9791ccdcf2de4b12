/** A place in the author's source. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A call of `macro`. For an include or an import, `macro` is the path that was asked for. */
export interface CallFrame extends Position {
  macro: string;
}

export class TemplateError extends Error {
  override readonly name = "TemplateError";
  /** Where it failed, inside the innermost call. */
  readonly at: Position;
  /** The calls that led there, outermost first. */
  calls: readonly CallFrame[] = [];
  /** Set when the cause is a name that nothing defines. */
  readonly unknownName?: string;

  constructor(message: string, at: Position, unknownName?: string) {
    super(message);
    this.at = at;
    if (unknownName !== undefined) this.unknownName = unknownName;
  }
}

/**
 * An error from code that sees only values, and so knows no line. The statement or expression around it catches it,
 * and throws a `TemplateError` with its own position.
 */
export class EvaluationError extends Error {
  readonly unknownName: string | undefined;

  constructor(message: string, unknownName?: string) {
    super(message);
    this.unknownName = unknownName;
  }
}
