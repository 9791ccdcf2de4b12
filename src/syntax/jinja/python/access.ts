/** `a.b` and `a[b]`. This is the sandbox: no name from a template is ever used as a JavaScript property. */
import { DICT_METHODS, LIST_METHODS, TUPLE_METHODS } from "./collection-methods.ts";
import { isHashable, keyIn } from "./comparison.ts";
import { bind, type Method } from "./functions.ts";
import { STRING_METHODS } from "./string-methods.ts";
import { repr } from "./text.ts";
import { codePoints, Instance, Tuple, typeName, Undefined, type Value } from "./values.ts";

/** `target.name`: the attribute, or else the item. */
export function getAttribute(target: Value, name: string): Value {
  const value = methodOf(target, name) ?? itemOf(target, name);
  return value === undefined ? missing(target, name) : value;
}

/** `target[key]`: the item, or else the attribute. */
export function getItem(target: Value, key: Value): Value {
  let value = itemOf(target, key);
  if (value === undefined && typeof key === "string") value = methodOf(target, key);
  return value === undefined ? missing(target, key) : value;
}

function missing(target: Value, key: Value): Undefined {
  if (target instanceof Undefined) throw target.toError();
  return new Undefined(
    `${typeName(target)} has no ${typeof key === "string" ? `attribute "${key}"` : `item ${repr(key)}`}`,
  );
}

function itemOf(target: Value, key: Value): Value | undefined {
  if (target instanceof Map) return isHashable(key) ? target.get(keyIn(target, key)) : undefined;
  if (target instanceof Instance) return typeof key === "string" ? target.attribute(key) : undefined;
  if (target instanceof Tuple && typeof key === "string")
    return target.items[target.fields?.indexOf(key) ?? -1];
  if (typeof key !== "number" && typeof key !== "boolean") return undefined;
  if (typeof target === "string") return codePoints(target).at(Number(key));
  if (Array.isArray(target)) return target.at(Number(key));
  return target instanceof Tuple ? target.items.at(Number(key)) : undefined;
}

function methodOf(target: Value, name: string): Value | undefined {
  if (typeof target === "string") return boundMethod(STRING_METHODS, target, name);
  if (Array.isArray(target)) return boundMethod(LIST_METHODS, target, name);
  if (target instanceof Map) return boundMethod(DICT_METHODS, target, name);
  return target instanceof Tuple ? boundMethod(TUPLE_METHODS, target.items, name) : undefined;
}

function boundMethod<Self>(
  methods: ReadonlyMap<string, Method<Self>>,
  self: Self,
  name: string,
): Value | undefined {
  const found = methods.get(name);
  return found && bind(name, found, self);
}
