/** Filters on lists and dicts. Where Jinja yields a generator, these give a list. */
import { EvaluationError } from "../errors.ts";
import { getItem } from "../python/access.ts";
import { compare, equals, keyIn, sorted } from "../python/comparison.ts";
import { method, type Method } from "../python/functions.ts";
import { BINARY } from "../python/operators.ts";
import { sliceText } from "../python/slices.ts";
import { join, str } from "../python/text.ts";
import {
  asDict,
  asInteger,
  asString,
  isTruthy,
  iterate,
  lengthOf,
  pairsOf,
  Tuple,
  Undefined,
  type Dict,
  type Value,
} from "../python/values.ts";
import { predicateNamed } from "./predicates.ts";

/** What Python's `sorted` takes as `key`: it gives the part of an item to compare. */
type KeyFunction = (item: Value) => Value;

/** Follows a path such as "owner.names.0". None stands for the item itself. */
export function pathKey(path: Value, fallback: Value = null): KeyFunction {
  const steps =
    typeof path === "string"
      ? path.split(".").map((step) => (/^\d+$/.test(step) ? Number(step) : step))
      : path === null
        ? []
        : [path];
  return (item) =>
    steps.reduce<Value>((value, step) => {
      const next = getItem(value, step);
      return next instanceof Undefined && fallback !== null ? fallback : next;
    }, item);
}

function sortKey(path: Value, caseSensitive: Value, fallback: Value = null): KeyFunction {
  const key = pathKey(path, fallback);
  if (isTruthy(caseSensitive)) return key;
  return (item) => {
    const value = key(item);
    return typeof value === "string" ? value.toLowerCase() : value;
  };
}

function sort(
  value: Value,
  reverse: Value = false,
  caseSensitive: Value = false,
  attribute: Value = null,
): Value {
  const paths = typeof attribute === "string" ? attribute.split(",") : [attribute];
  const keys = paths.map((path) => sortKey(path, caseSensitive));
  return sorted(iterate(value), (item) => keys.map((key) => key(item)), isTruthy(reverse));
}

function dictsort(
  value: Value,
  caseSensitive: Value = false,
  by: Value = "key",
  reverse: Value = false,
): Value {
  if (by !== "key" && by !== "value") throw new EvaluationError('can sort only by "key" or "value"');
  return sorted(pairsOf(asDict(value)), sortKey(by === "key" ? 0 : 1, caseSensitive), isTruthy(reverse));
}

function unique(value: Value, caseSensitive: Value = false, attribute: Value = null): Value {
  const key = sortKey(attribute, caseSensitive);
  const firsts: Dict = new Map();
  for (const item of iterate(value)) {
    const held = keyIn(firsts, key(item));
    if (!firsts.has(held)) firsts.set(held, item);
  }
  return [...firsts.values()];
}

function groupby(
  value: Value,
  attribute: Value,
  fallback: Value = null,
  caseSensitive: Value = false,
): Value {
  const key = sortKey(attribute, caseSensitive, fallback);
  const groups: Value[][] = [];
  for (const item of sorted(iterate(value), key, false)) {
    const group = groups.at(-1);
    if (group && equals(key(group[0] ?? null), key(item))) group.push(item);
    else groups.push([item]);
  }
  const label = pathKey(attribute, fallback);
  return groups.map((group) => new Tuple([label(group[0] ?? null), group], ["grouper", "list"]));
}

function batch(value: Value, linecount: Value, filler: Value = null): Value {
  const [items, size] = [iterate(value), asInteger(linecount)];
  if (size < 1) throw new EvaluationError("the size must be at least 1");
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) => {
    const row = items.slice(index * size, (index + 1) * size);
    return filler === null ? row : BINARY["+"](row, BINARY["*"]([filler], size - row.length));
  });
}

function itemAt(value: Value, index: number): Value {
  const item = iterate(value).at(index);
  return item === undefined ? new Undefined("the sequence is empty") : item;
}

function extreme(sign: number): Method {
  return method("case_sensitive? attribute?", (value: Value, caseSensitive = false, attribute = null) => {
    const key = sortKey(attribute, caseSensitive);
    return iterate(value)
      .slice(1)
      .reduce((best, item) => (sign * compare(key(item), key(best)) > 0 ? item : best), itemAt(value, 0));
  });
}

/** The lazy filters of Jinja take anything false, such as None, for an empty list. */
function itemsIfAny(value: Value): readonly Value[] {
  return isTruthy(value) ? iterate(value) : [];
}

function selection(keep: boolean, byAttribute: boolean): Method {
  return (value, args, keywords) => {
    const [path, name, ...rest] = byAttribute ? args : [null, ...args];
    if (path === undefined) throw new EvaluationError("needs the name of an attribute");
    const key = pathKey(path);
    const test: Method = name === undefined ? isTruthy : predicateNamed(asString(name));
    return itemsIfAny(value).filter((item) => isTruthy(test(key(item), rest, keywords)) === keep);
  };
}

export function mapFilter(filterNamed: (name: string) => Method): Method {
  return (value, [name, ...args], keywords) => {
    if (name !== undefined) {
      const filter = filterNamed(asString(name));
      return itemsIfAny(value).map((item) => filter(item, args, keywords));
    }
    const path = keywords?.get("attribute");
    if (path === undefined) throw new EvaluationError('needs the name of a filter, or "attribute"');
    return itemsIfAny(value).map(pathKey(path, keywords?.get("default")));
  };
}

export const SEQUENCE_FILTERS: Record<string, Method> = {
  length: method("", lengthOf),
  count: method("", lengthOf),
  list: method("", (value) => [...iterate(value)]),
  items: method("", (value) => (value instanceof Undefined ? [] : pairsOf(asDict(value)))),
  first: method("", (value) => itemAt(value, 0)),
  last: method("", (value) => itemAt(value, -1)),
  min: extreme(-1),
  max: extreme(1),
  reverse: method("", (value) =>
    typeof value === "string" ? sliceText(value, null, null, -1) : iterate(value).toReversed(),
  ),
  join: method("d? attribute?", (value, separator = "", attribute = null) =>
    join(iterate(value).map(pathKey(attribute)), str(separator), str),
  ),
  sum: method("attribute? start?", (value, attribute = null, start = 0) =>
    iterate(value).map(pathKey(attribute)).reduce(BINARY["+"], start),
  ),
  sort: method("reverse? case_sensitive? attribute?", sort),
  dictsort: method("case_sensitive? by? reverse?", dictsort),
  unique: method("case_sensitive? attribute?", unique),
  groupby: method("attribute default? case_sensitive?", groupby),
  batch: method("linecount fill_with?", batch),
  select: selection(true, false),
  reject: selection(false, false),
  selectattr: selection(true, true),
  rejectattr: selection(false, true),
};
