import { ActionError } from "./errors.ts";
import type { Scope } from "./scope.ts";
import type { Call, Expression, Pipeline } from "./syntax.ts";
import { describe, isList, isTrue, type Value, Variables } from "./values.ts";
import type { Spend } from "./work.ts";

export function evaluate(expression: Expression, scope: Scope, spend: Spend): Value {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "dot":
      return scope.dot;
    case "variable":
      return scope.get(expression.name);
    case "field": {
      const owner = evaluate(expression.owner, scope, spend);
      if (owner instanceof Variables) return owner.require(expression.name);
      const { name } = expression;
      throw new ActionError(`${describe(owner)} has no .${name}: write $.${name} for the variable`);
    }
    case "call":
      return call(expression, [], scope, spend);
    case "pipeline": {
      spend(0);
      let value = evaluate(expression.first, scope, spend);
      for (const next of expression.calls) value = call(next, [value], scope, spend);
      setVariables(expression, [value, value], scope);
      return value;
    }
  }
}

/** Gives the first value to the pipeline's first variable, and so on. */
export function setVariables({ variables, assigns }: Pipeline, values: readonly Value[], scope: Scope): void {
  for (const [index, value] of values.entries()) {
    const name = variables[index];
    if (name === undefined) return;
    if (assigns) scope.assign(name, value);
    else scope.declare(name, value);
  }
}

function call({ name, callee, operands }: Call, piped: readonly Value[], scope: Scope, spend: Spend): Value {
  const count = operands.length + piped.length;
  const [least, most] = callee.arity;
  if (count < least || count > most) {
    const wanted = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
    throw new ActionError(`the number of arguments for ${name} must be ${wanted}, not ${count}`);
  }

  spend(count);
  const values: Value[] = [];
  for (const operand of operands) {
    const value = evaluate(operand, scope, spend);
    if (values.length < count - 1 && callee.stopsAt !== undefined && isTrue(value) === callee.stopsAt)
      return value;
    values.push(value);
  }
  values.push(...piped);
  // Counting the arguments first stops a call that would fill the memory.
  if (!callee.takesConstantTime) for (const value of values) spend(sizeOf(value));
  const result = callee.apply(values);
  spend(sizeOf(result));
  return result;
}

function sizeOf(value: Value): number {
  if (isList(value)) return value.reduce((size, item) => size + item.length + 1, 0);
  return typeof value === "string" ? value.length : 0;
}
