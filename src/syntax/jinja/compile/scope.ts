import type { Budget } from "../limits.ts";
import type { Keywords, Value } from "../python/values.ts";
import type { Watch } from "../watch/watch.ts";
import type { Output } from "./output.ts";
import type { MacroOutput } from "./output.ts";

/** A compiled expression. It holds no state, so one serves every render. */
export type Evaluate = (scope: Scope) => Value;
/** A compiled statement. */
export type Execute = (scope: Scope, output: Output) => void;
/** A check of a filter or a test that has succeeded, given its operand and its arguments. */
export type CheckApplied = (scope: Scope, value: Value, args: Value[], keywords: Keywords) => void;
/** A check of some text of a template, to run whenever that text is used. */
export type CheckText = (scope: Scope) => void;
export type Resolve = (name: string) => Value | undefined;

/** What compiled code needs from the render that it runs in. */
export interface RenderState {
  readonly budget: Budget;
  readonly watch: Watch;
  /** Whether merely mentioning an undefined name is an error. */
  readonly strict: boolean;
  /** The macro that returned last, to which a trace credits the text written next. */
  lastMacro: MacroOutput | undefined;
  /** Whether macros record where each part of their text comes from. */
  readonly traces: boolean;
  load(path: string, from: string): Execute | undefined;
  /** A scope that sees globals and library macros, but not the context. */
  isolatedScope(): Scope;
}

/** The variables of a file, a macro call, a block or one pass of a loop. An `if` has none of its own. */
export class Scope {
  readonly variables = new Map<string, Value>();
  readonly run: RenderState;
  readonly #outer: Scope | Resolve;

  constructor(run: RenderState, outer: Scope | Resolve) {
    this.run = run;
    this.#outer = outer;
  }

  child(): Scope {
    return new Scope(this.run, this);
  }

  /** The names that templates have set, here and in the scopes around. Those of the context and globals are not. */
  names(): string[] {
    return [...this.variables.keys(), ...(typeof this.#outer === "function" ? [] : this.#outer.names())];
  }

  hasSet(name: string): boolean {
    return this.variables.has(name) || (typeof this.#outer !== "function" && this.#outer.hasSet(name));
  }

  lookup(name: string): Value | undefined {
    const value = this.variables.get(name);
    if (value !== undefined) return value;
    const outer = this.#outer;
    return typeof outer === "function" ? outer(name) : outer.lookup(name);
  }
}
