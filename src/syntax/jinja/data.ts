/** The border between the host's data and a template's values. Everything is copied as it crosses. */
import { EvaluationError } from "./errors.ts";
import { NativeFunction } from "./python/functions.ts";
import { str } from "./python/text.ts";
import { Float, Tuple, wrongTypeError, typeName, type Value } from "./python/values.ts";

/** Host data. Maps keep key order and may have non-string keys. Plain objects are dicts too. */
export type HostData =
  | null
  | boolean
  | number
  | string
  | readonly HostData[]
  | ReadonlyMap<HostData, HostData>
  | { readonly [key: string]: HostData };

/** If it throws an Error, the message becomes a TemplateError at the call. */
export type HostFunction = (...args: HostData[]) => HostData;

export function fromData(data: HostData): Value {
  if (typeof data === "number") return Number.isInteger(data) ? data : new Float(data);
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(fromData);
  const entries: Iterable<[HostData, HostData]> = data instanceof Map ? data : Object.entries(data);
  const dict = new Map<Value, Value>();
  for (const [key, item] of entries) dict.set(fromData(key), fromData(item));
  return dict;
}

export function toData(value: Value): HostData {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float) return value.value;
  if (Array.isArray(value)) return value.map(toData);
  if (value instanceof Tuple) return value.items.map(toData);
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [toData(key), toData(item)]));
  throw wrongTypeError(`expected data, found ${typeName(value)}`, value);
}

export function fromHostFunction(name: string, host: HostFunction): Value {
  return new NativeFunction(name, (args, keywords) => {
    if (keywords) throw new EvaluationError(`${name}() takes no keyword arguments`);
    const data = args.map(toData);
    try {
      return fromData(host(...data));
    } catch (error) {
      throw error instanceof Error ? new EvaluationError(error.message) : error;
    }
  });
}

/** What `{{{ value }}}` prints. */
export function pythonStr(value: HostData): string {
  return str(fromData(value));
}
