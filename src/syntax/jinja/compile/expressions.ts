/** Compiles expressions to closures. Each closure that can fail gives the failure its own place. */
import { filterNamed } from "../builtins/filters.ts";
import { predicateNamed } from "../builtins/predicates.ts";
import { EvaluationError } from "../errors.ts";
import { checkCharacters } from "../limits.ts";
import { getAttribute, getItem } from "../python/access.ts";
import { setEntry } from "../python/comparison.ts";
import { withFunctionName, type Method } from "../python/functions.ts";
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
  wrongTypeError,
  typeName,
  Undefined,
  type Value,
} from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { FilterOrTest, Arguments, Call, Compare, DictEntry, Expression } from "../syntax/tree.ts";
import type { Evaluate, Scope } from "./scope.ts";

/** These filters and tests ask whether a name is defined, so an undefined name is no error even in a strict render. */
const DEFINEDNESS_CHECKS = new Set(["defined", "undefined", "default", "d"]);

export function compileExpression(node: Expression, source: TemplateSource): Evaluate {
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
      return withPosition(compileCompare(node, source), source, node.colno);
    case "Filter":
    case "Is": {
      const { target, applied } = node;
      const apply = compileFilterOrTest(applied, source, node.typename === "Is" ? "test" : "filter");
      const operand =
        target.typename === "Symbol" && DEFINEDNESS_CHECKS.has(applied.name)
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
      return withPosition(compileDict(node.entries, source), source, node.colno);
    case "Attribute": {
      const { name } = node;
      const target = compileExpression(node.target, source);
      return withPosition((scope) => getAttribute(target(scope), name), source, node.colno);
    }
    case "Item": {
      const target = compileExpression(node.target, source);
      const key = compileExpression(node.key, source);
      return withPosition((scope) => getItem(target(scope), key(scope)), source, node.colno);
    }
    case "Slice": {
      const target = compileExpression(node.target, source);
      const bounds = node.bounds.map((bound) => bound && compileExpression(bound, source));
      return withPosition(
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
      return withPosition((scope) => withSign(target(scope), sign), source, node.colno);
    }
    case "Binary": {
      const operator = BINARY[node.operator];
      const left = compileExpression(node.left, source);
      const right = compileExpression(node.right, source);
      return withPosition((scope) => operator(left(scope), right(scope)), source, node.colno);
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

function withPosition(evaluate: Evaluate, source: TemplateSource, offset: number): Evaluate {
  return (scope) => {
    try {
      return evaluate(scope);
    } catch (error) {
      throw source.locate(error, offset);
    }
  };
}

function compileName(
  name: string,
  offset: number,
  source: TemplateSource,
  mayBeUndefined: boolean,
): Evaluate {
  return (scope) => {
    const value = scope.lookup(name);
    if (value !== undefined) return value;
    const missing = new Undefined(`"${name}" is undefined`, name);
    if (scope.run.strict && !mayBeUndefined) throw source.locate(missing.toError(), offset);
    return missing;
  };
}

function compileList(nodes: Expression[], source: TemplateSource): (scope: Scope) => Value[] {
  const items = nodes.map((node) => compileExpression(node, source));
  return (scope) => items.map((item) => item(scope));
}

function compileDict(nodes: DictEntry[], source: TemplateSource): Evaluate {
  const entries = nodes.map(({ key, value }) => ({
    key: compileExpression(key, source),
    value: compileExpression(value, source),
  }));
  return (scope) => {
    const dict: Dict = new Map();
    for (const { key, value } of entries) setEntry(dict, key(scope), value(scope));
    return dict;
  };
}

function compileCompare(node: Compare, source: TemplateSource): Evaluate {
  const first = compileExpression(node.first, source);
  const comparisons = node.rest.map(({ operator, operand }) => ({
    holds: COMPARISONS[operator],
    operand: compileExpression(operand, source),
  }));
  return (scope) => {
    let left = first(scope);
    for (const { holds, operand } of comparisons) {
      const right = operand(scope);
      if (!holds(left, right)) return false;
      left = right;
    }
    return true;
  };
}

function compilePositional(
  { positional, spread }: Arguments,
  source: TemplateSource,
): (scope: Scope) => Value[] {
  const listed = compileList(positional, source);
  if (!spread) return listed;
  const rest = compileExpression(spread, source);
  return (scope) => [...listed(scope), ...iterate(rest(scope))];
}

function compileKeywords(args: Arguments, source: TemplateSource): ((scope: Scope) => Keywords) | undefined {
  if (args.keywords.length === 0 && !args.spreadKeywords) return undefined;
  const listed = args.keywords.map(({ name, value }) => ({ name, value: compileExpression(value, source) }));
  const rest = args.spreadKeywords && compileExpression(args.spreadKeywords, source);
  return (scope) => {
    const keywords = new Map<string, Value>();
    for (const { name, value } of listed) keywords.set(name, value(scope));
    if (!rest) return keywords;
    for (const [key, value] of asDict(rest(scope))) {
      const name = asString(key);
      if (keywords.has(name)) throw new EvaluationError(`argument "${name}" is given twice`);
      keywords.set(name, value);
    }
    return keywords.size > 0 ? keywords : undefined;
  };
}

/** `caller` makes the body of a call block. */
export function compileCall(node: Call, source: TemplateSource, caller?: Evaluate): Evaluate {
  const { colno } = node;
  const callee = compileExpression(node.callee, source);
  const positional = compilePositional(node.args, source);
  const named = compileKeywords(node.args, source);
  return (scope) => {
    // Set only once the arguments are ready: a failure in them is not inside the call.
    let entered: Callable | undefined;
    try {
      const target = callee(scope);
      if (!(target instanceof Callable)) throw wrongTypeError(`cannot call ${typeName(target)}`, target);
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
export function compileFilterOrTest(
  { name, args, colno }: FilterOrTest,
  source: TemplateSource,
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
      throw source.locate(apply ? withFunctionName(error, `${kind} "${name}"`) : error, colno);
    }
  };
}
