import { type Bytes, isUtf8, toBytes, toText } from "./bytes.ts";
import { ActionError, Unexportable } from "./errors.ts";

/**
 * What an expression can yield. A `bigint` is Go's int and a `number` its float64. The byte that `index` takes from a
 * string is an int too, as no supported function tells the two apart.
 */
export type Value = Bytes | bigint | number | boolean | List | Variables;
export type List = readonly Bytes[];

/** The profile's values: the map that `.` and `$` are at first. It can be asked for a name, but not listed. */
export class Variables {
  readonly #lookup: (name: string) => string | undefined;

  constructor(lookup: (name: string) => string | undefined) {
    this.#lookup = lookup;
  }

  /** Go would yield "" for an unknown name, which would make a wrong fix. */
  require(name: Bytes): Bytes {
    const value = this.#lookup(toText(name));
    if (value === undefined) throw new Unexportable(`there is no variable "${toText(name)}"`);
    return toBytes(value);
  }
}

export function isList(value: Value): value is List {
  return Array.isArray(value);
}

/** The value's type, for a message. */
export function describe(value: Value): string {
  if (typeof value === "string") return "a string";
  if (typeof value === "bigint") return "an integer";
  if (typeof value === "number") return "a floating-point number";
  if (typeof value === "boolean") return "a boolean";
  return isList(value) ? "a list" : "the map of all variables";
}

export function unsupportedUse(use: string, value: Value): ActionError {
  return new ActionError(`${use} is not supported for ${describe(value)}`);
}

/** Only false, zero and what is empty are false. The strings "false" and "0" are true. */
export function isTrue(value: Value): boolean {
  if (value instanceof Variables) throw unsupportedUse("a condition", value);
  return isList(value) ? value.length > 0 : Boolean(value);
}

export function asString(value: Value): Bytes {
  if (typeof value !== "string") throw new ActionError(`expected a string, not ${describe(value)}`);
  return value;
}

/** For the functions that work on characters rather than bytes. */
export function charactersOf(bytes: Bytes): string[] {
  if (!isUtf8(bytes)) throw new ActionError("a string that is not UTF-8 is not supported here");
  return [...toText(bytes)];
}
