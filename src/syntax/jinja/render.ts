import { compileExpression } from "./compile/expressions.ts";
import { Output } from "./compile/output.ts";
import { toData, type HostData } from "./data.ts";
import { MacroLibrary } from "./library.ts";
import { NameResolver, type Context, type Environment } from "./names.ts";
import { Undefined } from "./python/values.ts";
import { TemplateSource } from "./source.ts";
import { parseExpression } from "./syntax/parser.ts";
import type { Template } from "./template.ts";
import { originIn, type TextOrigin } from "./trace.ts";
import { mayHaveNearMiss } from "./watch/near-misses.ts";
import type { Watcher } from "./watch/watch.ts";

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
  const output = new Output([]);
  const names = new NameResolver(env, false);
  names.traces = true;
  const text = renderInto(output, template, names, context);
  const originOf = (offset: number): TextOrigin =>
    originIn(output, offset) ?? { ...template.source.position(0), start: 0, end: 0, literal: true };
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
