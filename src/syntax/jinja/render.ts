import { compileExpression } from "./compile/expressions.ts";
import { Output, type Piece } from "./compile/output.ts";
import { type HostData, toData } from "./data.ts";
import type { Position } from "./errors.ts";
import { MacroLibrary } from "./library.ts";
import { type Context, type Environment, Names } from "./names.ts";
import { Undefined } from "./python/values.ts";
import { Source } from "./source.ts";
import { parseExpression } from "./syntax/parser.ts";
import type { Template } from "./template.ts";

/** For literal text, the place of that very character. For computed text, the place of its tag. */
export interface TextOrigin extends Position {
  /** The macro whose call produced this text, if any. */
  macro?: string;
  /** The extent of this piece in the rendered text. */
  start: number;
  end: number;
  literal: boolean;
}

export interface Trace {
  text: string;
  /** An offset at or past the end belongs to the last piece. */
  originOf(offset: number): TextOrigin;
}

export function render(template: Template, env: Environment, context: Context = {}): string {
  return template.plain ? template.source.text : renderInto(new Output(), template, env, context);
}

/** The same text as `render`, and where each part of it came from. */
export function renderTraced(template: Template, env: Environment, context: Context = {}): Trace {
  const pieces: Piece[] = [];
  const text = renderInto(new Output(pieces), template, env, context);
  const originOf = (offset: number): TextOrigin => {
    const piece = pieces.find(({ end }) => offset < end) ?? pieces.at(-1);
    if (!piece) return { ...template.source.position(0), start: 0, end: 0, literal: true };
    const { site, macro, start, end } = piece;
    const within = site.literal ? Math.max(Math.min(offset, end) - start, 0) : 0;
    const origin = { ...site.source.position(site.offset + within), start, end, literal: site.literal };
    return macro === undefined ? origin : { ...origin, macro };
  };
  return { text, originOf };
}

function renderInto(output: Output, template: Template, env: Environment, context: Context): string {
  template.execute(new Names(env, false).contextScope(context), output);
  return output.text;
}

/** The value of one expression. A name that `context` lacks is an error; a missing item gives undefined. */
export function evaluate(expression: string, context: Context): HostData | undefined {
  const source = new Source("<expression>", expression);
  const names = new Names({ macros: new MacroLibrary([]), global: () => undefined }, true);
  try {
    const value = compileExpression(parseExpression(source), source)(names.contextScope(context));
    return value instanceof Undefined ? undefined : toData(value);
  } catch (error) {
    throw source.locate(error, 0);
  }
}
