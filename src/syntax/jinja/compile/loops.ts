import { EvaluationError } from "../errors.ts";
import { equals } from "../python/comparison.ts";
import { NativeFunction } from "../python/functions.ts";
import { Callable, iterate, type Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { For } from "../syntax/tree.ts";
import { checkUsed } from "../watch/undefined-values.ts";
import { assign } from "./assignment.ts";
import { compileCondition, compileExpression } from "./expressions.ts";
import { Output } from "./output.ts";
import type { Execute, Scope } from "./scope.ts";

export function compileFor(
  node: For,
  source: TemplateSource,
  body: Execute,
  otherwise: Execute | null,
): Execute {
  const { target, recursive } = node;
  const items = compileExpression(node.items, source);
  const cond = node.cond && compileCondition(node.cond, source);

  function enter(outer: Scope, item: Value): Scope {
    const scope = outer.child();
    scope.run.budget.step();
    assign(scope, target, item);
    return scope;
  }

  function run(outer: Scope, output: Output, iterable: Value, depth: number): void {
    const recurse = (inner: Value): string => {
      if (!recursive) throw new EvaluationError('only a loop marked "recursive" can be called');
      const nested = new Output();
      outer.run.budget.enter();
      run(outer, nested, inner, depth + 1);
      outer.run.budget.leave();
      return nested.text;
    };
    const accepts = (item: Value): boolean => !cond || cond(enter(outer, item)) === true;
    checkUsed(outer, source, node.items.colno, iterable);
    const loop = new Loop(iterate(iterable), accepts, depth, recurse);

    let item = loop.advance();
    if (item === undefined) otherwise?.(outer.child(), output);
    for (; item !== undefined; item = loop.advance()) {
      const scope = enter(outer, item);
      scope.variables.set("loop", loop);
      body(scope, output);
    }
  }

  return (scope, output) => run(scope, output, items(scope), 0);
}

/**
 * The `loop` variable. The loop's `if` is applied to an item only when that item is needed, since it
 * may read a namespace that the body sets.
 */
class Loop extends Callable {
  readonly type = "loop";
  readonly name = "loop";
  readonly #candidates: Iterator<Value, undefined>;
  readonly #accepts: (item: Value) => boolean;
  readonly #depth: number;
  readonly #recurse: (items: Value) => string;
  readonly #accepted: Value[] = [];
  #index = -1;
  #lastChange: Value[] | null = null;

  constructor(
    items: readonly Value[],
    accepts: (item: Value) => boolean,
    depth: number,
    recurse: (items: Value) => string,
  ) {
    super();
    this.#candidates = items.values();
    this.#accepts = accepts;
    this.#depth = depth;
    this.#recurse = recurse;
  }

  advance(): Value | undefined {
    return this.#item(++this.#index);
  }

  call([items = null]: Value[]): Value {
    return this.#recurse(items);
  }

  attribute(name: string): Value | undefined {
    const index = this.#index;
    switch (name) {
      case "index":
        return index + 1;
      case "index0":
        return index;
      case "first":
        return index === 0;
      case "last":
        return this.#item(index + 1) === undefined;
      case "length":
        return this.#length();
      case "revindex":
        return this.#length() - index;
      case "revindex0":
        return this.#length() - index - 1;
      case "previtem":
        return this.#accepted[index - 1];
      case "nextitem":
        return this.#item(index + 1);
      case "depth":
        return this.#depth + 1;
      case "depth0":
        return this.#depth;
      case "cycle":
        return new NativeFunction(name, (values) => {
          if (values.length === 0) throw new EvaluationError("loop.cycle() needs values to cycle through");
          return values[this.#index % values.length] ?? null;
        });
      case "changed":
        return new NativeFunction(name, (values) => !equals(this.#lastChange, (this.#lastChange = values)));
      default:
        return undefined;
    }
  }

  #item(index: number): Value | undefined {
    while (this.#accepted.length <= index) {
      const { value } = this.#candidates.next();
      if (value === undefined) return undefined;
      if (this.#accepts(value)) this.#accepted.push(value);
    }
    return this.#accepted[index];
  }

  #length(): number {
    this.#item(Infinity);
    return this.#accepted.length;
  }
}
