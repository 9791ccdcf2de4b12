/** What Jinja calls tests: the names that follow `is`. */
import { EvaluationError } from "../errors.ts";
import { equals } from "../python/comparison.ts";
import { type Method, method, nameTable } from "../python/functions.ts";
import { BINARY, COMPARISONS } from "../python/operators.ts";
import { isLower, isUpper } from "../python/string-methods.ts";
import { str } from "../python/text.ts";
import { Callable, Float, itemsOf, numberOf, Undefined, type Value } from "../python/values.ts";

const unary = (test: (value: Value) => boolean): Method => method("", test);
const binary = (test: (value: Value, other: Value) => boolean): Method => method("other", test);
const hasRemainder = (value: Value, divisor: Value, rest: number): boolean =>
  equals(BINARY["%"](value, divisor), rest);

const PREDICATES = nameTable<Method>({
  ...Object.fromEntries(Object.entries(COMPARISONS).map(([symbol, test]) => [symbol, binary(test)])),
  eq: binary(COMPARISONS["=="]),
  equalto: binary(COMPARISONS["=="]),
  ne: binary(COMPARISONS["!="]),
  lt: binary(COMPARISONS["<"]),
  lessthan: binary(COMPARISONS["<"]),
  le: binary(COMPARISONS["<="]),
  gt: binary(COMPARISONS[">"]),
  greaterthan: binary(COMPARISONS[">"]),
  ge: binary(COMPARISONS[">="]),
  sameas: binary((value, other) => value === other),
  divisibleby: binary((value, divisor) => hasRemainder(value, divisor, 0)),
  even: unary((value) => hasRemainder(value, 2, 0)),
  odd: unary((value) => hasRemainder(value, 2, 1)),
  defined: unary((value) => !(value instanceof Undefined)),
  undefined: unary((value) => value instanceof Undefined),
  none: unary((value) => value === null),
  true: unary((value) => value === true),
  false: unary((value) => value === false),
  boolean: unary((value) => typeof value === "boolean"),
  integer: unary((value) => typeof value === "number"),
  float: unary((value) => value instanceof Float),
  number: unary((value) => numberOf(value) !== undefined),
  string: unary((value) => typeof value === "string"),
  mapping: unary((value) => value instanceof Map),
  iterable: unary((value) => itemsOf(value) !== undefined),
  sequence: unary((value) => itemsOf(value) !== undefined),
  callable: unary((value) => value instanceof Callable || value instanceof Undefined),
  lower: unary((value) => isLower(str(value))),
  upper: unary((value) => isUpper(str(value))),
});

export function predicateNamed(name: string): Method {
  const predicate = PREDICATES.get(name);
  if (!predicate) throw new EvaluationError(`unknown test "${name}"`);
  return predicate;
}
