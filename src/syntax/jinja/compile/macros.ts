import { EvaluationError } from "../errors.ts";
import { tooManyArguments } from "../python/functions.ts";
import { Callable, Tuple, Undefined, type Dict, type Keywords, type Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { MacroNode } from "../syntax/tree.ts";
import { noteMissingArgument } from "../watch/undefined-values.ts";
import { compileExpression } from "./expressions.ts";
import { Output } from "./output.ts";
import type { Evaluate, Execute, Scope } from "./scope.ts";

/** The part of a macro that every render shares. */
export interface MacroCode {
  node: MacroNode;
  names: string[];
  fallbacks: Evaluate[];
  body: Execute;
}

export function compileMacro(node: MacroNode, source: TemplateSource, body: Execute): MacroCode {
  const fallbacks = node.parameters.map(({ name, fallback }): Evaluate => {
    if (fallback) return compileExpression(fallback, source);
    const reason = `macro "${node.name}" was called without its argument "${name}"`;
    return (scope) => {
      const missing = new Undefined(reason);
      noteMissingArgument(scope, missing, name);
      return missing;
    };
  });
  return { node, names: node.parameters.map(({ name }) => name), fallbacks, body };
}

const NO_CALLER = new Undefined('there is no "caller" outside a call block');

/** A macro together with the scope it was defined in. */
export class Macro extends Callable {
  readonly type = "macro";
  readonly name: string;
  readonly #code: () => MacroCode;
  readonly #scope: Scope;

  /** `code` is asked for only at a call, so a library macro is parsed no sooner. */
  constructor(name: string, code: () => MacroCode, scope: Scope) {
    super();
    this.name = name;
    this.#code = code;
    this.#scope = scope;
  }

  attribute(name: string): Value | undefined {
    return name === "name" ? this.name : name === "arguments" ? new Tuple(this.#code().names) : undefined;
  }

  call(args: Value[], keywords: Keywords): Value {
    const code = this.#code();
    const scope = this.#scope.child();
    const output = new Output(scope.run.traces ? [] : undefined);
    scope.run.budget.enter();
    this.#bind(code, scope, args, keywords);
    code.body(scope, output);
    scope.run.budget.leave();
    scope.run.lastMacro = { name: this.name, output };
    return output.text;
  }

  #bind(
    { node: { implicit }, names, fallbacks }: MacroCode,
    scope: Scope,
    args: Value[],
    keywords: Keywords,
  ): void {
    const { variables } = scope;
    if (implicit.includes("varargs")) variables.set("varargs", new Tuple(args.slice(names.length)));
    else if (args.length > names.length) throw this.#error(tooManyArguments(names.length, args.length));
    if (implicit.includes("caller")) variables.set("caller", NO_CALLER);
    const extra: Dict | undefined = implicit.includes("kwargs") ? new Map() : undefined;
    if (extra) variables.set("kwargs", extra);

    keywords?.forEach((value, name) => {
      const index = names.indexOf(name);
      if (index >= args.length || (name === "caller" && implicit.includes(name))) variables.set(name, value);
      else if (extra) extra.set(name, value);
      else if (index >= 0) throw this.#error(`was given "${name}" twice`);
      else throw this.#error(name === "caller" ? 'does not use "caller"' : `has no parameter "${name}"`);
    });

    // In order, as a default may use the parameters before it.
    names.forEach((name, index) => {
      const given = args[index];
      if (given !== undefined) variables.set(name, given);
      else if (!variables.has(name)) variables.set(name, fallbacks[index]?.(scope) ?? null);
    });
  }

  #error(complaint: string): EvaluationError {
    return new EvaluationError(`macro "${this.name}" ${complaint}`);
  }
}
