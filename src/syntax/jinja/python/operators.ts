import { EvaluationError } from "../errors.ts";
import { checkItems, limitedText } from "../limits.ts";
import { compare, contains, equals } from "./comparison.ts";
import { percentFormat } from "./format.ts";
import { repeat, str } from "./text.ts";
import { asNumber, Float, integer, numberOf, Tuple, wrongTypeError, typeName, type Value } from "./values.ts";

type Operator = (left: Value, right: Value) => Value;

/** An operator on numbers. The result is an int when both operands are, and `staysWhole` agrees. */
function arithmetic(
  symbol: string,
  calculate: (a: number, b: number) => number,
  staysWhole: (b: number) => boolean = () => true,
): Operator {
  return (left, right) => {
    const [a, b] = [numberOf(left), numberOf(right)];
    if (a === undefined || b === undefined) {
      throw wrongTypeError(
        `cannot apply "${symbol}" to ${typeName(left)} and ${typeName(right)}`,
        left,
        right,
      );
    }
    const whole = !(left instanceof Float || right instanceof Float) && staysWhole(b);
    return whole ? integer(calculate(a, b)) : new Float(calculate(a, b));
  };
}

function divisor(b: number): number {
  if (b === 0) throw new EvaluationError("division by zero");
  return b;
}

/** Python's remainder has the sign of the divisor. */
function remainder(a: number, b: number): number {
  const rest = a % divisor(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

function floorDivide(a: number, b: number): number {
  return Math.round((a - remainder(a, b)) / b) || 0 * (a / b);
}

function power(a: number, b: number): number {
  const result = (b < 0 ? divisor(a) : a) ** b;
  if (Number.isNaN(result)) throw new EvaluationError("the power is not a real number");
  if (!Number.isFinite(result)) throw new EvaluationError("the power is too large");
  // V8's `**` can be one unit off even where the exact answer fits.
  const whole = Number.isInteger(a) && Number.isInteger(b) && b >= 0 && Math.abs(a) > 1;
  return whole ? Number(BigInt(a) ** BigInt(b)) : result;
}

const addNumbers = arithmetic("+", (a, b) => a + b);
const multiplyNumbers = arithmetic("*", (a, b) => a * b);
const moduloNumbers = arithmetic("%", remainder);

export function concatenate(left: readonly Value[], right: readonly Value[]): Value[] {
  checkItems(left.length + right.length);
  return [...left, ...right];
}

function add(left: Value, right: Value): Value {
  if (typeof left === "string" && typeof right === "string") return limitedText(left + right);
  if (Array.isArray(left) && Array.isArray(right)) return concatenate(left, right);
  if (left instanceof Tuple && right instanceof Tuple) return new Tuple(concatenate(left.items, right.items));
  return addNumbers(left, right);
}

function repeated(sequence: Value, count: Value): Value | undefined {
  if (typeof count !== "number" && typeof count !== "boolean") return undefined;
  if (typeof sequence === "string") return repeat(sequence, Number(count));
  const items = sequence instanceof Tuple ? sequence.items : sequence;
  if (!Array.isArray(items)) return undefined;
  const length = items.length * Math.max(Number(count), 0);
  checkItems(length);
  const result = Array.from({ length }, (_, index): Value => items[index % items.length]);
  return sequence instanceof Tuple ? new Tuple(result) : result;
}

export const BINARY = {
  "+": add,
  "-": arithmetic("-", (a, b) => a - b),
  "~": (left, right) => limitedText(str(left) + str(right)),
  "*": (left, right) => repeated(left, right) ?? repeated(right, left) ?? multiplyNumbers(left, right),
  "/": arithmetic(
    "/",
    (a, b) => a / divisor(b),
    () => false,
  ),
  "//": arithmetic("//", floorDivide),
  "%": (left, right) => (typeof left === "string" ? percentFormat(left, right) : moduloNumbers(left, right)),
  "**": arithmetic("**", power, (b) => b >= 0),
} satisfies Record<string, Operator>;

export const COMPARISONS = {
  "==": equals,
  "!=": (left, right) => !equals(left, right),
  "<": (left, right) => compare(left, right) < 0,
  "<=": (left, right) => compare(left, right) <= 0,
  ">": (left, right) => compare(left, right) > 0,
  ">=": (left, right) => compare(left, right) >= 0,
  in: (left, right) => contains(right, left),
  "not in": (left, right) => !contains(right, left),
} satisfies Record<string, Operator>;

export function withSign(value: Value, sign: number): Value {
  return value instanceof Float ? new Float(sign * value.value) : integer(sign * asNumber(value));
}
