/** Compiles expressions to closures. Each closure that can fail gives the failure its own place. */
import { filterNamed } from "../builtins/filters.ts";
import { predicateNamed } from "../builtins/predicates.ts";
import { Fault } from "../errors.ts";
import { checkCharacters } from "../limits.ts";
import { getAttribute, getItem } from "../python/access.ts";
import { setEntry } from "../python/comparison.ts";
import { blame, type Method } from "../python/functions.ts";
import { BINARY, COMPARISONS, withSign } from "../python/operators.ts";
import { slice } from "../python/slices.ts";
import {
  asDict,
  asString,
  Callable,
  type Dict,
  isTruthy,
  iterate,
  type Keywords,
  Tuple,
  typeFault,
  typeName,
  Undefined,
  type Value,
} from "../python/values.ts";
import type { Source } from "../source.ts";
import type { Application, Arguments, Call, Compare, Expression } from "../syntax/tree.ts";
import type { Evaluate, Scope } from "./scope.ts";

/** These ask whether a name is defined, which is no error even where mentioning one is. */
const PROBES = new Set(["defined", "undefined", "default", "d"]);

export function compileExpression(node: Expression, source: Source): Evaluate {
  switch (node.typename) {
    case "Literal": {
      const { value } = node;
      return () => value;
    }
    case "Symbol":
      return compileName(node.name, node.colno, source, false);
    case "FunCall":
      return compileCall(node, source);
    case "Compare":
      return located(compileCompare(node, source), source, node.colno);
    case "Filter":
    case "Is": {
      const { target, application } = node;
      const apply = compileApplication(application, source, node.typename === "Is" ? "test" : "filter");
      const operand =
        target.typename === "Symbol" && PROBES.has(application.name)
          ? compileName(target.name, target.colno, source, true)
          : compileExpression(target, source);
      return (scope) => apply(scope, operand(scope));
    }
    case "Array":
      return compileList(node.items, source);
    case "Tuple": {
      const items = compileList(node.items, source);
      return (scope) => new Tuple(items(scope));
    }
    case "Dict":
      return located(compileDict(node.pairs, source), source, node.colno);
    case "Attribute": {
      const { name } = node;
      const target = compileExpression(node.target, source);
      return located((scope) => getAttribute(target(scope), name), source, node.colno);
    }
    case "Item": {
      const target = compileExpression(node.target, source);
      const key = compileExpression(node.key, source);
      return located((scope) => getItem(target(scope), key(scope)), source, node.colno);
    }
    case "Slice": {
      const target = compileExpression(node.target, source);
      const bounds = node.bounds.map((bound) => bound && compileExpression(bound, source));
      return located(
        (scope) => slice(target(scope), ...bounds.map((bound) => bound && bound(scope))),
        source,
        node.colno,
      );
    }
    case "Not": {
      const target = compileExpression(node.target, source);
      return (scope) => !isTruthy(target(scope));
    }
    case "Neg":
    case "Pos": {
      const target = compileExpression(node.target, source);
      const sign = node.typename === "Neg" ? -1 : 1;
      return located((scope) => withSign(target(scope), sign), source, node.colno);
    }
    case "Binary": {
      const operator = BINARY[node.operator];
      const left = compileExpression(node.left, source);
      const right = compileExpression(node.right, source);
      return located((scope) => operator(left(scope), right(scope)), source, node.colno);
    }
    case "And":
    case "Or": {
      const decisive = node.typename === "Or";
      const left = compileExpression(node.left, source);
      const right = compileExpression(node.right, source);
      return (scope) => {
        const value = left(scope);
        return isTruthy(value) === decisive ? value : right(scope);
      };
    }
    case "InlineIf": {
      const cond = compileExpression(node.cond, source);
      const body = compileExpression(node.body, source);
      const otherwise = node.else_ ? compileExpression(node.else_, source) : noElse;
      return (scope) => (isTruthy(cond(scope)) ? body(scope) : otherwise(scope));
    }
  }
}

function noElse(): Value {
  return new Undefined('the condition is false, and there is no "else"');
}

function located(evaluate: Evaluate, source: Source, offset: number): Evaluate {
  return (scope) => {
    try {
      return evaluate(scope);
    } catch (error) {
      throw source.locate(error, offset);
    }
  };
}

function compileName(name: string, offset: number, source: Source, probing: boolean): Evaluate {
  return (scope) => {
    const value = scope.lookup(name);
    if (value !== undefined) return value;
    const missing = new Undefined(`"${name}" is undefined`, name);
    if (scope.run.strict && !probing) throw source.locate(missing.fault(), offset);
    return missing;
  };
}

function compileList(nodes: Expression[], source: Source): (scope: Scope) => Value[] {
  const items = nodes.map((node) => compileExpression(node, source));
  return (scope) => items.map((item) => item(scope));
}

function compileDict(nodes: [Expression, Expression][], source: Source): Evaluate {
  const pairs = nodes.map(([key, value]) => ({
    key: compileExpression(key, source),
    value: compileExpression(value, source),
  }));
  return (scope) => {
    const dict: Dict = new Map();
    for (const { key, value } of pairs) setEntry(dict, key(scope), value(scope));
    return dict;
  };
}

function compileCompare(node: Compare, source: Source): Evaluate {
  const first = compileExpression(node.first, source);
  const links = node.rest.map((link) => ({
    holds: COMPARISONS[link[0]],
    operand: compileExpression(link[1], source),
  }));
  return (scope) => {
    let left = first(scope);
    return links.every((link) => link.holds(left, (left = link.operand(scope))));
  };
}

function compilePositional({ positional, spread }: Arguments, source: Source): (scope: Scope) => Value[] {
  const listed = compileList(positional, source);
  if (!spread) return listed;
  const rest = compileExpression(spread, source);
  return (scope) => [...listed(scope), ...iterate(rest(scope))];
}

function compileKeywords(args: Arguments, source: Source): ((scope: Scope) => Keywords) | undefined {
  if (args.keywords.length === 0 && !args.spreadKeywords) return undefined;
  const listed = args.keywords.map((pair) => ({ name: pair[0], value: compileExpression(pair[1], source) }));
  const rest = args.spreadKeywords && compileExpression(args.spreadKeywords, source);
  return (scope) => {
    const keywords = new Map<string, Value>();
    for (const { name, value } of listed) keywords.set(name, value(scope));
    if (!rest) return keywords;
    for (const [key, value] of asDict(rest(scope))) {
      const name = asString(key);
      if (keywords.has(name)) throw new Fault(`argument "${name}" is given twice`);
      keywords.set(name, value);
    }
    return keywords.size > 0 ? keywords : undefined;
  };
}

/** `caller` makes the body of a call block. */
export function compileCall(node: Call, source: Source, caller?: Evaluate): Evaluate {
  const { colno } = node;
  const callee = compileExpression(node.callee, source);
  const positional = compilePositional(node.args, source);
  const named = compileKeywords(node.args, source);
  return (scope) => {
    // Set only once the arguments are ready: a failure in them is not inside the call.
    let entered: Callable | undefined;
    try {
      const target = callee(scope);
      if (!(target instanceof Callable)) throw typeFault(`cannot call ${typeName(target)}`, target);
      const args = positional(scope);
      const keywords = caller ? new Map(named?.(scope)).set("caller", caller(scope)) : named?.(scope);
      entered = target;
      return target.call(args, keywords);
    } catch (error) {
      throw entered ? source.locateCall(error, colno, entered.name) : source.locate(error, colno);
    }
  };
}

/** As in Jinja, an unknown filter or test is no error in a branch that is not taken. */
export function compileApplication(
  { name, args, colno }: Application,
  source: Source,
  kind: "filter" | "test",
): (scope: Scope, value: Value) => Value {
  const positional = compilePositional(args, source);
  const named = compileKeywords(args, source);
  let apply: Method | undefined;
  return (scope, value) => {
    try {
      apply ??= kind === "filter" ? filterNamed(name) : predicateNamed(name);
      const result = apply(value, positional(scope), named?.(scope));
      if (typeof result === "string") checkCharacters(result.length);
      return result;
    } catch (error) {
      throw source.locate(apply ? blame(error, `${kind} "${name}"`) : error, colno);
    }
  };
}
