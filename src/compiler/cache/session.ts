import { Reader, type Scope } from "../../tree/reader.ts";
import type { UnitCache } from "./cache.ts";

/** A piece of work whose input and output are plain data, and which sees nothing but its reader. */
export interface Unit<Input, Output> {
  readonly name: string;
  run(reader: Reader, input: Input): Output | Promise<Output>;
}

export function defineUnit<Input, Output>(
  name: string,
  run: Unit<Input, Output>["run"],
): Unit<Input, Output> {
  return { name, run };
}

/** The reader of a whole stage. It runs units, and gathers their diagnostics with its own. */
export class Session extends Reader {
  readonly #cache?: UnitCache;

  constructor(scope: Scope, cache?: UnitCache) {
    super(scope);
    this.#cache = cache;
  }

  /** A new session with the same tree and cache, in which files are rendered for one product. */
  within(scope: Omit<Scope, "tree">): Session {
    return new Session({ ...scope, tree: this.scope.tree }, this.#cache);
  }

  /** The unit's output, or nothing if a mistake in the content stopped it. */
  async run<Input, Output>(unit: Unit<Input, Output>, input: Input): Promise<Output | undefined> {
    const key = this.#cache?.keyOf(unit.name, input) ?? "";
    const cached = this.#cache?.find(key, this.scope);
    if (cached) {
      this.diagnostics.push(...cached.diagnostics);
      return cached.output as Output;
    }
    const reader = new Reader(this.scope);
    let output: Output | undefined;
    try {
      const result = unit.run(reader, input);
      // Waiting for a result that is there would keep the reader alive until all other units have started.
      output = result instanceof Promise ? await result : result;
    } catch (cause) {
      reader.absorb(cause);
    }
    this.#cache?.keep(key, reader, output);
    this.diagnostics.push(...reader.diagnostics);
    return output;
  }

  /** The outputs of the runs that succeed, in the order of the inputs. */
  async runEach<Input, Output>(
    unit: Unit<Input, Output>,
    inputs: readonly Input[],
  ): Promise<NonNullable<Output>[]> {
    const outputs = await Promise.all(inputs.map((input) => this.run(unit, input)));
    return outputs.filter((output) => output !== undefined && output !== null);
  }
}
