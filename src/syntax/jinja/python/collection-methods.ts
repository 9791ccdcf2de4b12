import { EvaluationError } from "../errors.ts";
import { checkItems } from "../limits.ts";
import { equals, keyIn, setEntry, sorted } from "./comparison.ts";
import { type Method, method, nameTable, tooManyArguments } from "./functions.ts";
import { repr } from "./text.ts";
import {
  asInteger,
  type Dict,
  isTruthy,
  iterate,
  type Keywords,
  pairsOf,
  Undefined,
  unpack,
  type Value,
} from "./values.ts";

/** A method that changes its object, and returns None. */
function mutator<Self>(signature: string, body: (self: Self, ...args: Value[]) => unknown): Method<Self> {
  return method(signature, (self: Self, ...args) => {
    body(self, ...args);
    return null;
  });
}

function indexOf(items: readonly Value[], item: Value): number {
  const index = items.findIndex((candidate) => equals(candidate, item));
  if (index < 0) throw new EvaluationError(`${repr(item)} is not there`);
  return index;
}

function append(list: Value[], items: readonly Value[]): void {
  checkItems(list.length + items.length);
  // A copy, as `items` may be the list itself.
  for (const item of [...items]) list.push(item);
}

export const TUPLE_METHODS = nameTable<Method<readonly Value[]>>({
  index: method("value", indexOf),
  count: method("value", (items, item) => items.filter((candidate) => equals(candidate, item)).length),
});

export const LIST_METHODS = nameTable<Method<Value[]>>({
  ...Object.fromEntries(TUPLE_METHODS),
  copy: method("", (list) => [...list]),
  append: mutator("item", (list, item) => append(list, [item])),
  extend: mutator("items", (list, items) => append(list, iterate(items))),
  insert: mutator("index item", (list, index, item) => list.splice(asInteger(index), 0, item)),
  remove: mutator("value", (list, item) => list.splice(indexOf(list, item), 1)),
  clear: mutator("", (list) => list.splice(0)),
  reverse: mutator("", (list) => list.reverse()),
  sort: mutator("reverse?", (list, reverse = false) =>
    append(
      list,
      sorted(list.splice(0), (item) => item, isTruthy(reverse)),
    ),
  ),
  pop: method("index?", (list, index = -1) => {
    const item = list.at(asInteger(index));
    if (item === undefined) throw new EvaluationError(`the list has no item ${repr(index)}`);
    list.splice(asInteger(index), 1);
    return item;
  }),
});

/** Takes what `dict()` takes: a dict or a list of pairs, and keywords. */
export function updateDict(dict: Dict, args: readonly Value[], keywords: Keywords): Dict {
  if (args.length > 1) throw new EvaluationError(tooManyArguments(1, args.length));
  const [entries = []] = args;
  if (entries instanceof Undefined) throw entries.toError();
  for (const entry of entries instanceof Map ? entries : iterate(entries)) {
    const [key = null, value = null] = unpack(entry, 2);
    setEntry(dict, key, value);
  }
  for (const [name, value] of keywords ?? []) dict.set(name, value);
  return dict;
}

function entryOr(dict: Dict, key: Value, fallback: Value): Value {
  const value = dict.get(keyIn(dict, key));
  return value === undefined ? fallback : value;
}

export const DICT_METHODS = nameTable<Method<Dict>>({
  keys: method("", (dict) => [...dict.keys()]),
  values: method("", (dict) => [...dict.values()]),
  items: method("", pairsOf),
  copy: method("", (dict) => new Map(dict)),
  get: method("key default?", (dict, key, fallback = null) => entryOr(dict, key, fallback)),
  clear: mutator("", (dict) => dict.clear()),
  update: (dict, args, keywords) => {
    updateDict(dict, args, keywords);
    return null;
  },
  setdefault: method("key default?", (dict, key, fallback = null) => {
    const value = entryOr(dict, key, fallback);
    setEntry(dict, key, value);
    return value;
  }),
  pop: method("key default?", (dict, key, fallback?: Value) => {
    const value = entryOr(dict, key, fallback ?? null);
    if (!dict.delete(keyIn(dict, key)) && fallback === undefined)
      throw new EvaluationError(`no key ${repr(key)}`);
    return value;
  }),
});
