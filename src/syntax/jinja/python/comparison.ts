import { EvaluationError } from "../errors.ts";
import {
  asString,
  type Dict,
  Float,
  iterate,
  numberOf,
  Tuple,
  wrongTypeError,
  typeName,
  Undefined,
  type Value,
} from "./values.ts";

export function equals(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left === "string" || typeof right === "string") return false;
  const number = numberOf(left);
  if (number !== undefined) return number === numberOf(right);
  if (Array.isArray(left)) return Array.isArray(right) && sameItems(left, right);
  if (left instanceof Tuple) return right instanceof Tuple && sameItems(left.items, right.items);
  if (left instanceof Map) return right instanceof Map && sameEntries(left, right);
  return left instanceof Undefined && right instanceof Undefined;
}

function sameItems(left: readonly Value[], right: readonly Value[]): boolean {
  return left.length === right.length && left.every((item, index) => equals(item, right[index] ?? null));
}

function sameEntries(left: Dict, right: Dict): boolean {
  if (left.size !== right.size) return false;
  return [...left].every(([key, value]) => {
    const other = right.get(keyIn(right, key));
    return other !== undefined && equals(value, other);
  });
}

/** Negative, zero or positive, as `left` sorts before, with or after `right`. */
export function compare(left: Value, right: Value): number {
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : Number(left > right);
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a !== undefined && b !== undefined) return a === b ? 0 : a - b;
  if (Array.isArray(left) && Array.isArray(right)) return compareItems(left, right);
  if (left instanceof Tuple && right instanceof Tuple) return compareItems(left.items, right.items);
  throw wrongTypeError(`cannot order ${typeName(left)} and ${typeName(right)}`, left, right);
}

function compareItems(left: readonly Value[], right: readonly Value[]): number {
  for (const [index, item] of left.entries()) {
    const other = right[index];
    if (other !== undefined && !equals(item, other)) return compare(item, other);
  }
  return left.length - right.length;
}

export function sorted(items: readonly Value[], key: (item: Value) => Value, reverse: boolean): Value[] {
  return items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => (reverse ? compare(b.key, a.key) : compare(a.key, b.key)))
    .map(({ item }) => item);
}

export function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") return container.includes(asString(item));
  if (container instanceof Map) return container.has(keyIn(container, item));
  return iterate(container).some((candidate) => equals(candidate, item));
}

export function isHashable(value: Value): boolean {
  return value instanceof Tuple
    ? value.items.every(isHashable)
    : !Array.isArray(value) && !(value instanceof Map);
}

/** The form in which `dict` holds `key`, or would: a Map compares by identity, and Python by equality. */
export function keyIn(dict: Dict, key: Value): Value {
  if (typeof key === "string" || dict.has(key)) return key;
  if (!isHashable(key)) throw new EvaluationError(`a ${typeName(key)} cannot be a dict key`);
  // Whole floats are held as ints, so that a missing int costs no search.
  if (key instanceof Float && Number.isSafeInteger(key.value)) return keyIn(dict, key.value + 0);
  if (typeof key === "number" && key !== 0 && key !== 1) return key;
  for (const held of dict.keys()) if (equals(held, key)) return held;
  return key;
}

export function setEntry(dict: Dict, key: Value, value: Value): void {
  dict.set(keyIn(dict, key), value);
}
