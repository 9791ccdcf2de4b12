/** A place in the author's source. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A call of `macro`. For an include or an import, `macro` is the path that was asked for. */
export interface Frame extends Position {
  macro: string;
}

export class TemplateError extends Error {
  override readonly name = "TemplateError";
  /** The innermost place. */
  readonly at: Position;
  /** How the render came there, outermost call first. */
  calls: readonly Frame[] = [];
  /** Set when the cause is a name that nothing defines. */
  readonly unknownName?: string;

  constructor(message: string, at: Position, unknownName?: string) {
    super(message);
    this.at = at;
    if (unknownName !== undefined) this.unknownName = unknownName;
  }
}

/** A failure in code that sees only values. The nearest enclosing piece of syntax gives it a place. */
export class Fault extends Error {
  readonly unknownName: string | undefined;

  constructor(message: string, unknownName?: string) {
    super(message);
    this.unknownName = unknownName;
  }
}
