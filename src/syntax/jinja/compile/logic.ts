/** Compiles the expressions that test and compare. An undefined name may be tested, and the text "false" should not be. */
import { COMPARISONS } from "../python/operators.ts";
import { isTruthy, Undefined } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Compare, Expression, Logical } from "../syntax/tree.ts";
import { checkComparison, checkTruth } from "../watch/boolean-text.ts";
import { checkCompared } from "../watch/undefined-values.ts";
import type { Evaluate } from "./scope.ts";

type Compile = (node: Expression, source: TemplateSource) => Evaluate;

/** These check their own operands, and leave nothing to check in their result. */
function givesBoolean({ typename }: Expression): boolean {
  return typename === "Compare" || typename === "Is" || typename === "Not";
}

/** For an expression of which only the truth is used. The closure gives true or false. */
export function compileTruth(node: Expression, source: TemplateSource, compile: Compile): Evaluate {
  if (givesBoolean(node)) return compile(node, source);
  if (node.typename === "And" || node.typename === "Or") {
    const left = compileTruth(node.left, source, compile);
    const right = compileTruth(node.right, source, compile);
    return node.typename === "Or"
      ? (scope) => left(scope) || right(scope)
      : (scope) => left(scope) && right(scope);
  }
  const evaluate = compile(node, source);
  return (scope) => {
    const { watch } = scope.run;
    const mark = watch.mark();
    const value = evaluate(scope);
    if (typeof value === "string") checkTruth(scope, source, node, value);
    watch.excuseUndefinedSince(mark);
    return isTruthy(value);
  };
}

/** `and` and `or` test their left operand, and give one of the two. `right` is the compiled right operand. */
export function compileLogical(
  node: Logical,
  source: TemplateSource,
  compile: Compile,
  right: Evaluate,
): Evaluate {
  const isOr = node.typename === "Or";
  const left = compileTested(node.left, source, compile);
  return (scope) => {
    const { watch } = scope.run;
    const mark = watch.mark();
    const value = left(scope);
    const truth = isTruthy(value);
    if (isOr && truth) return value;
    watch.excuseUndefinedSince(mark);
    if (isOr || truth) return right(scope);
    return value instanceof Undefined ? value.asDeliberate() : value;
  };
}

/** For an expression whose value is about to be tested. Each operand of `and` and `or` answers for itself. */
function compileTested(node: Expression, source: TemplateSource, compile: Compile): Evaluate {
  if (node.typename === "And" || node.typename === "Or")
    return compileLogical(node, source, compile, compileTested(node.right, source, compile));
  const evaluate = compile(node, source);
  if (givesBoolean(node)) return evaluate;
  return (scope) => {
    const value = evaluate(scope);
    checkTruth(scope, source, node, value);
    return value;
  };
}

export function compileCompare(node: Compare, source: TemplateSource, compile: Compile): Evaluate {
  const first = compile(node.first, source);
  const comparisons = node.rest.map(({ operator, operand }, index) => ({
    holds: COMPARISONS[operator],
    operand: compile(operand, source),
    written: { left: node.rest[index - 1]?.operand ?? node.first, operator, right: operand },
  }));
  return (scope) => {
    const { watch } = scope.run;
    const mark = watch.mark();
    let left = first(scope);
    let allHold = true;
    for (const { holds, operand, written } of comparisons) {
      const right = operand(scope);
      allHold = holds(left, right);
      if (typeof left !== "string" || typeof right !== "string") {
        checkComparison(scope, source, written, left, right);
        checkCompared(scope, left);
        checkCompared(scope, right);
      }
      if (!allHold) break;
      left = right;
    }
    watch.excuseUndefinedSince(mark);
    return allHold;
  };
}
