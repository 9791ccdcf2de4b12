import { EvaluationError } from "../errors.ts";
import { checkItems } from "../limits.ts";

/** What a template can hold. `null` is None, a number is an int, and `undefined` is never a value. */
export type Value = null | boolean | number | string | Float | Value[] | Tuple | Dict | Undefined | Instance;
export type Dict = Map<Value, Value>;
export type Keywords = ReadonlyMap<string, Value> | undefined;

export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export class Tuple {
  readonly items: readonly Value[];
  /** The names of the items, for a named tuple. */
  readonly fields: readonly string[] | undefined;

  constructor(items: readonly Value[], fields?: readonly string[]) {
    this.items = items;
    this.fields = fields;
  }
}

/** Jinja's default: it prints as nothing, is false and empty, and fails on any other use. */
export class Undefined {
  readonly reason: string;
  /** True if the author has allowed for it, so that printing it is no mistake. */
  readonly deliberate: boolean;
  readonly #name: string | undefined;

  constructor(reason: string, name?: string, deliberate = false) {
    this.reason = reason;
    this.deliberate = deliberate;
    this.#name = name;
  }

  asDeliberate(): Undefined {
    return new Undefined(this.reason, this.#name, true);
  }

  toError(): EvaluationError {
    return new EvaluationError(this.reason, this.#name);
  }
}

/** An object of the engine's own. A template reaches only what `attribute` hands out. */
export abstract class Instance {
  abstract readonly type: string;
  abstract attribute(name: string): Value | undefined;
}

export abstract class Callable extends Instance {
  abstract readonly name: string;
  abstract call(args: Value[], keywords: Keywords): Value;
}

export function typeName(value: Value): string {
  if (typeof value === "string") return "str";
  if (typeof value === "number") return "int";
  if (typeof value === "boolean") return "bool";
  if (value === null) return "None";
  if (Array.isArray(value)) return "list";
  if (value instanceof Map) return "dict";
  if (value instanceof Float) return "float";
  if (value instanceof Tuple) return "tuple";
  return value instanceof Undefined ? "Undefined" : value.type;
}

/**
 * The error for operands of the wrong type. If one is undefined, that is the likelier cause and is reported instead.
 */
export function wrongTypeError(message: string, ...operands: Value[]): EvaluationError {
  return operands.find((operand) => operand instanceof Undefined)?.toError() ?? new EvaluationError(message);
}

export function isTruthy(value: Value): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (value instanceof Undefined) return false;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Map) return value.size > 0;
  if (value instanceof Tuple) return value.items.length > 0;
  return !(value instanceof Float) || value.value !== 0;
}

/** The numeric value of an int, a float or a bool. */
export function numberOf(value: Value): number | undefined {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  return value instanceof Float ? value.value : undefined;
}

/** Makes an int, which is exact or an error, and has no negative zero. */
export function integer(value: number): number {
  if (!Number.isSafeInteger(value)) throw new EvaluationError("integer is too large");
  return value + 0;
}

export function asString(value: Value): string {
  if (typeof value === "string") return value;
  throw wrongTypeError(`expected str, found ${typeName(value)}`, value);
}

export function asInteger(value: Value): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  throw wrongTypeError(`expected int, found ${typeName(value)}`, value);
}

export function asNumber(value: Value): number {
  const number = numberOf(value);
  if (number !== undefined) return number;
  throw wrongTypeError(`expected a number, found ${typeName(value)}`, value);
}

export function asDict(value: Value): Dict {
  if (value instanceof Map) return value;
  throw wrongTypeError(`expected dict, found ${typeName(value)}`, value);
}

/** Python indexes text by code point. Most text has no surrogates, and can be indexed as it is. */
export function codePoints(text: string): string | string[] {
  return /[\ud800-\udfff]/.test(text) ? Array.from(text) : text;
}

/** What a `for` would visit, or undefined if it is not iterable. A list is not copied. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Tuple) return value.items;
  if (value instanceof Map) return [...value.keys()];
  if (typeof value === "string") return Array.from(value);
  return value instanceof Undefined ? [] : undefined;
}

export function iterate(value: Value): readonly Value[] {
  const items = itemsOf(value);
  if (!items) throw new EvaluationError(`cannot iterate over ${typeName(value)}`);
  checkItems(items.length);
  return items;
}

export function lengthOf(value: Value): number {
  const sized = typeof value === "string" ? codePoints(value) : itemsOf(value);
  if (sized === undefined) throw new EvaluationError(`${typeName(value)} has no length`);
  return sized.length;
}

export function unpack(value: Value, count: number): readonly Value[] {
  const items = iterate(value);
  if (items.length === count) return items;
  throw wrongTypeError(`expected ${count} values to unpack, found ${items.length}`, value);
}

export function pairsOf(dict: Dict): Tuple[] {
  return Array.from(dict, (pair) => new Tuple(pair));
}
