import { compileExpression } from "./compile/expressions.ts";
import { Output, type OutputSpan } from "./compile/output.ts";
import { toData, type HostData } from "./data.ts";
import type { Position } from "./errors.ts";
import { MacroLibrary } from "./library.ts";
import { NameResolver, type Context, type Environment } from "./names.ts";
import { Undefined } from "./python/values.ts";
import { TemplateSource } from "./source.ts";
import { parseExpression } from "./syntax/parser.ts";
import type { Template } from "./template.ts";
import { mayHaveNearMiss } from "./watch/near-misses.ts";
import type { Watcher } from "./watch/watch.ts";

/** For literal text, the place of that very character. For computed text, the place of its tag. */
export interface TextOrigin extends Position {
  /** The macro whose call produced this text, if any. */
  macro?: string;
  /** The extent of this span in the rendered text. */
  start: number;
  end: number;
  literal: boolean;
}

export interface Trace {
  text: string;
  /** An offset at or past the end belongs to the last span. */
  originOf(offset: number): TextOrigin;
}

/** The watcher is told of each place that renders without an error and probably means something else than it looks. */
export function render(
  template: Template,
  env: Environment,
  context: Context = {},
  watcher?: Watcher,
): string {
  const { text } = template.source;
  if (template.plain && !(watcher && mayHaveNearMiss(text))) return text;
  return renderInto(new Output(), template, new NameResolver(env, false, watcher), context);
}

/** The same text as `render`, and where each part of it came from. */
export function renderTraced(template: Template, env: Environment, context: Context = {}): Trace {
  const spans: OutputSpan[] = [];
  const text = renderInto(new Output(spans), template, new NameResolver(env, false), context);
  const originOf = (offset: number): TextOrigin => {
    const span = spans.find(({ end }) => offset < end) ?? spans.at(-1);
    if (!span) return { ...template.source.position(0), start: 0, end: 0, literal: true };
    const { place, macro, start, end } = span;
    const within = place.literal ? Math.max(Math.min(offset, end) - start, 0) : 0;
    const origin = { ...place.source.position(place.offset + within), start, end, literal: place.literal };
    return macro === undefined ? origin : { ...origin, macro };
  };
  return { text, originOf };
}

function renderInto(output: Output, template: Template, names: NameResolver, context: Context): string {
  template.execute(names.contextScope(context), output);
  names.watch.finish(output.text);
  return output.text;
}

/** The value of one expression. A name that `context` lacks is an error; a missing item gives undefined. */
export function evaluate(expression: string, context: Context): HostData | undefined {
  const source = new TemplateSource("<expression>", expression);
  const names = new NameResolver({ macros: new MacroLibrary([]), global: () => undefined }, true);
  try {
    const value = compileExpression(parseExpression(source), source)(names.contextScope(context));
    return value instanceof Undefined ? undefined : toData(value);
  } catch (error) {
    throw source.locate(error, 0);
  }
}
