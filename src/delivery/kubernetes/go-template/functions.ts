import type { Bytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import { htmlEscape, jsEscape, pathEscape, queryEscape } from "./escape.ts";
import { print, printf, println } from "./print.ts";
import {
  asString,
  describe,
  isList,
  isTrue,
  type List,
  unsupportedUse,
  type Value,
  Variables,
} from "./values.ts";

export interface TemplateFunction {
  /** The least and the most arguments. `apply` can rely on it. */
  readonly arity: readonly [least: number, most: number];
  apply(values: readonly Value[]): Value;
  /** The first argument of this truth is the result, and those after it are not evaluated. */
  readonly stopsAt?: boolean;
  /** True if large arguments take no longer, so that they do not count as work. */
  readonly takesConstantTime?: boolean;
}

const unary = (apply: (value: Value) => Value): TemplateFunction => ({
  arity: [1, 1],
  apply: ([value]: readonly [Value]) => apply(value),
});
const binary = (apply: (left: Value, right: Value) => Value): TemplateFunction => ({
  arity: [2, 2],
  apply: ([left, right]: readonly [Value, Value]) => apply(left, right),
});
const variadic = (
  least: number,
  apply: (first: Value, rest: readonly Value[]) => Value,
): TemplateFunction => ({
  arity: [least, Infinity],
  apply: ([first, ...rest]: readonly [Value, ...Value[]]) => apply(first, rest),
});
const printer = (apply: (values: readonly Value[]) => Bytes): TemplateFunction => ({
  arity: [0, Infinity],
  apply,
});
const lastArgument = variadic(1, (first, rest) => rest.at(-1) ?? first);

const OF_THE_OPERATOR = {
  toArrayByComma: unary((text) => asString(text).split(",")),
  unescapeNewlines: unary((text) => asString(text).replaceAll("\\n", "\n")),
  urlencode: unary((text) => pathEscape(asString(text))),
};

const OF_GO = {
  and: { ...lastArgument, stopsAt: false },
  or: { ...lastArgument, stopsAt: true },
  not: unary((value) => !isTrue(value)),
  eq: variadic(2, (first, rest) => rest.some((other) => equals(first, other))),
  ne: binary((left, right) => !equals(left, right)),
  lt: binary(isLess),
  le: binary((left, right) => !isLess(right, left)),
  gt: binary((left, right) => isLess(right, left)),
  ge: binary((left, right) => !isLess(left, right)),
  len: { ...unary((value) => BigInt(asSequence("len", value).length)), takesConstantTime: true },
  index: { ...variadic(1, (first, keys) => keys.reduce(itemAt, first)), takesConstantTime: true },
  slice: { ...variadic(1, slice), takesConstantTime: true },
  print: printer(print),
  println: printer(println),
  printf: variadic(1, (pattern, values) => printf(asString(pattern), values)),
  html: printer((values) => htmlEscape(print(values))),
  js: printer((values) => jsEscape(print(values))),
  urlquery: printer((values) => queryEscape(print(values))),
};

export const FUNCTIONS: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries({ ...OF_THE_OPERATOR, ...OF_GO }),
);

/** Go converts nothing for a comparison: `eq .count 4` fails, as a variable is a string. */
function requireComparable(left: Value, right: Value): void {
  if (typeof left !== typeof right || typeof left === "object")
    throw new ActionError(`${describe(left)} cannot be compared with ${describe(right)}`);
}

function equals(left: Value, right: Value): boolean {
  requireComparable(left, right);
  return left === right;
}

function isLess(left: Value, right: Value): boolean {
  requireComparable(left, right);
  if (typeof left === "boolean") throw new ActionError("booleans have no order");
  return left < right;
}

function asSequence(use: string, value: Value): Bytes | List {
  if (typeof value === "string" || isList(value)) return value;
  throw unsupportedUse(use, value);
}

function asIndex(value: Value, highest: number): number {
  if (typeof value !== "bigint") throw new ActionError(`an index must be an integer, not ${describe(value)}`);
  if (value < 0n || value > highest) throw new ActionError(`the index ${value} is out of range`);
  return Number(value);
}

function itemAt(container: Value, key: Value): Value {
  if (container instanceof Variables) return container.require(asString(key));
  const sequence = asSequence("index", container);
  const index = asIndex(key, sequence.length - 1);
  return typeof sequence === "string" ? BigInt(sequence.charCodeAt(index)) : (sequence[index] as Bytes);
}

/** A list may have a third index. It limits how far Go can extend the slice again, which is refused here anyway. */
function slice(value: Value, bounds: readonly Value[]): Value {
  const sequence = asSequence("slice", value);
  if (bounds.length > (isList(sequence) ? 3 : 2)) throw new ActionError("slice has too many indexes");
  const [start = 0, end = sequence.length, limit = end] = bounds.map((bound) =>
    asIndex(bound, sequence.length),
  );
  if (start > end || end > limit) throw new ActionError("the indexes of slice are not in order");
  return sequence.slice(start, end);
}
