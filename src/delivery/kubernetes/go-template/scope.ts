import type { Bytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import type { Value } from "./values.ts";

/** The dot and the `$` variables of one block. It sees those of the blocks around it. */
export class Scope {
  readonly dot: Value;
  readonly #outer: Scope | undefined;
  readonly #variables = new Map<Bytes, Value>();

  constructor(dot: Value, outer?: Scope) {
    this.dot = dot;
    this.#outer = outer;
  }

  declare(name: Bytes, value: Value): void {
    this.#variables.set(name, value);
  }

  assign(name: Bytes, value: Value): void {
    if (this.#variables.has(name)) this.declare(name, value);
    else this.#outerFor(name).assign(name, value);
  }

  get(name: Bytes): Value {
    return this.#variables.get(name) ?? this.#outerFor(name).get(name);
  }

  #outerFor(name: Bytes): Scope {
    if (!this.#outer) throw new ActionError(`${name} is not declared`);
    return this.#outer;
  }
}
