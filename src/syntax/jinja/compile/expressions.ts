/** Compiles expressions to closures. Each closure that can fail gives the failure its own place. */
import { filterNamed } from "../builtins/filters.ts";
import { predicateNamed } from "../builtins/predicates.ts";
import { EvaluationError } from "../errors.ts";
import { checkCharacters } from "../limits.ts";
import { getAttribute, getItem } from "../python/access.ts";
import { setEntry } from "../python/comparison.ts";
import { withFunctionName, type Method } from "../python/functions.ts";
import { BINARY, withSign } from "../python/operators.ts";
import { slice } from "../python/slices.ts";
import {
  asDict,
  asString,
  Callable,
  isTruthy,
  iterate,
  Tuple,
  typeName,
  Undefined,
  wrongTypeError,
  type Dict,
  type Keywords,
  type Value,
} from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Arguments, Binary, Call, DictEntry, Expression, FilterOrTest, Member } from "../syntax/tree.ts";
import { booleanCheck } from "../watch/boolean-text.ts";
import { literalCheck } from "../watch/stray-tags.ts";
import {
  checkArguments,
  checkPrinted,
  filterCheck,
  noteMissingMember,
  noteUndefinedName,
  printsArguments,
} from "../watch/undefined-values.ts";
import { compileCompare, compileLogical, compileTruth } from "./logic.ts";
import type { Evaluate, Scope } from "./scope.ts";

/** These filters and tests ask whether a name is defined, so an undefined name is no error even in a strict render. */
const DEFINEDNESS_CHECKS = new Set(["defined", "undefined", "default", "d"]);

export function compileExpression(node: Expression, source: TemplateSource): Evaluate {
  switch (node.typename) {
    case "Literal": {
      const { value } = node;
      const check = typeof value === "string" && literalCheck(source, node.colno, value);
      if (!check) return () => value;
      return (scope) => {
        check(scope);
        return value;
      };
    }
    case "Symbol":
      return compileName(node.name, node.colno, source, false);
    case "FunCall":
      return compileCall(node, source);
    case "Compare":
      return withPosition(compileCompare(node, source, compileExpression), source, node.colno);
    case "Filter":
    case "Is": {
      const { target, applied } = node;
      const apply = compileFilterOrTest(applied, source, node.typename === "Is" ? "test" : "filter", target);
      const operand =
        target.typename === "Symbol" && DEFINEDNESS_CHECKS.has(applied.name)
          ? compileName(target.name, target.colno, source, true)
          : compileExpression(target, source);
      const isTest = node.typename === "Is";
      if (!isTest && !DEFINEDNESS_CHECKS.has(applied.name)) return (scope) => apply(scope, operand(scope));
      return (scope) => {
        const { watch } = scope.run;
        const mark = watch.mark();
        const value = operand(scope);
        if (isTest || !isTruthy(value)) watch.excuseUndefinedSince(mark);
        return apply(scope, value);
      };
    }
    case "Array":
      return compileList(node.items, source);
    case "Tuple": {
      const items = compileList(node.items, source);
      return (scope) => new Tuple(items(scope));
    }
    case "Dict":
      return withPosition(compileDict(node.entries, source), source, node.colno);
    case "Attribute":
    case "Item":
      return withPosition(compileMember(node, source), source, node.colno);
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
      const holds = compileCondition(node.target, source);
      return (scope) => !holds(scope);
    }
    case "Neg":
    case "Pos": {
      const target = compileExpression(node.target, source);
      const sign = node.typename === "Neg" ? -1 : 1;
      return withPosition((scope) => withSign(target(scope), sign), source, node.colno);
    }
    case "Binary":
      return withPosition(compileBinary(node, source), source, node.colno);
    case "And":
    case "Or":
      return compileLogical(node, source, compileExpression, compileExpression(node.right, source));
    case "InlineIf": {
      const cond = compileCondition(node.cond, source);
      const body = compileExpression(node.body, source);
      const otherwise = node.else_ ? compileExpression(node.else_, source) : noElse;
      return (scope) => (cond(scope) ? body(scope) : otherwise(scope));
    }
  }
}

export function compileCondition(node: Expression, source: TemplateSource): Evaluate {
  return compileTruth(node, source, compileExpression);
}

function noElse(): Value {
  return new Undefined('the condition is false, and there is no "else"').asDeliberate();
}

function compileMember(node: Member, source: TemplateSource): Evaluate {
  const target = compileExpression(node.target, source);
  const item = node.typename === "Item" && compileExpression(node.key, source);
  const name = node.typename === "Attribute" ? node.name : "";
  return (scope) => {
    const holder = target(scope);
    const key = item ? item(scope) : name;
    const value = item ? getItem(holder, key) : getAttribute(holder, name);
    if (value instanceof Undefined) noteMissingMember(scope, source, node, { holder, key, value });
    return value;
  };
}

function compileBinary(node: Binary, source: TemplateSource): Evaluate {
  const operator = BINARY[node.operator];
  const left = compileExpression(node.left, source);
  const right = compileExpression(node.right, source);
  if (node.operator !== "~" && node.operator !== "%") return (scope) => operator(left(scope), right(scope));
  return (scope) => {
    const first = left(scope);
    const second = right(scope);
    checkPrinted(scope, source, node.colno, first);
    checkPrinted(scope, source, node.colno, second);
    return operator(first, second);
  };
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
    noteUndefinedName(scope, source, offset, name, missing);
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
      const { watch } = scope.run;
      if (target.type !== "macro") {
        if (printsArguments(target.name)) checkArguments(scope, source, colno, args, keywords);
        return target.call(args, keywords);
      }
      const site = watch.site(source, colno);
      watch.frame = { name: target.name, site, call: { node, callee: target } };
      const text = target.call(args, keywords);
      watch.frame = site.frame;
      return text;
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
  operand?: Expression,
): (scope: Scope, value: Value) => Value {
  const positional = compilePositional(args, source);
  const named = compileKeywords(args, source);
  const checkUndefined = kind === "filter" ? filterCheck(name, source, colno) : undefined;
  const checkBoolean = operand && booleanCheck(name, source, operand);
  let apply: Method | undefined;
  return (scope, value) => {
    try {
      apply ??= kind === "filter" ? filterNamed(name) : predicateNamed(name);
      const given = positional(scope);
      const keywords = named?.(scope);
      const result = apply(value, given, keywords);
      checkUndefined?.(scope, value, given, keywords);
      checkBoolean?.(scope, value, given, keywords);
      if (typeof result === "string") checkCharacters(result.length);
      return result;
    } catch (error) {
      throw source.locate(apply ? withFunctionName(error, `${kind} "${name}"`) : error, colno);
    }
  };
}
