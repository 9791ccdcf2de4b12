import { EvaluationError } from "../errors.ts";
import { Callable, type Keywords, type Value } from "./values.ts";

/** A method, a filter or a test: `self` is the value before the dot, the bar or the `is`. */
export type Method<Self = Value, Result = Value> = (self: Self, args: Value[], keywords: Keywords) => Result;

/**
 * Gives `body` Python's calling convention. `signature` names the parameters after `self`, with "?"
 * on the optional ones; those that are left out arrive as `undefined`, and so take their defaults.
 */
export function method<Self = Value, Result = Value>(
  signature: string,
  body: (self: Self, ...args: Value[]) => Result,
): Method<Self, Result> {
  const declared = signature ? signature.split(" ") : [];
  const names = declared.map((name) => name.replace("?", ""));
  const required = declared.filter((name) => !name.endsWith("?"));

  return (self, args, keywords) => {
    if (args.length > names.length) throw new EvaluationError(tooManyArguments(names.length, args.length));
    if (!keywords && args.length >= required.length) return body(self, ...args);

    const bound = [...args];
    for (const [name, value] of keywords ?? []) {
      const index = names.indexOf(name);
      if (index < 0) throw new EvaluationError(`there is no parameter "${name}"`);
      if (index < args.length) throw new EvaluationError(`argument "${name}" is given twice`);
      bound[index] = value;
    }
    const missing = required.find((_, index) => bound[index] === undefined);
    if (missing) throw new EvaluationError(`argument "${missing}" is missing`);
    return body(self, ...bound);
  };
}

export function tooManyArguments(allowed: number, given: number): string {
  return `takes at most ${allowed} argument${allowed === 1 ? "" : "s"}, but was given ${given}`;
}

/** A Map, unlike an object, has no inherited names for a template to find. */
export function nameTable<Entry>(entries: Record<string, Entry>): ReadonlyMap<string, Entry> {
  return new Map(Object.entries(entries));
}

/** Puts the name of the function that failed before the message. An error about an unknown name stays as it is. */
export function withFunctionName(error: unknown, name: string): unknown {
  if (!(error instanceof EvaluationError) || error.unknownName !== undefined) return error;
  return new EvaluationError(`${name}: ${error.message}`);
}

export class NativeFunction extends Callable {
  readonly type = "function";
  readonly name: string;
  readonly call: (args: Value[], keywords: Keywords) => Value;

  constructor(name: string, call: (args: Value[], keywords: Keywords) => Value) {
    super();
    this.name = name;
    this.call = call;
  }

  attribute(): undefined {
    return undefined;
  }
}

export function bind<Self>(name: string, target: Method<Self>, self: Self): NativeFunction {
  return new NativeFunction(name, (args, keywords) => {
    try {
      return target(self, args, keywords);
    } catch (error) {
      throw withFunctionName(error, `${name}()`);
    }
  });
}
