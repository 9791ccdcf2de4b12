/** Where a name that no template has set comes from. */
import { GLOBALS } from "./builtins/globals.ts";
import { Macro } from "./compile/macros.ts";
import { Output, type MacroOutput } from "./compile/output.ts";
import { Scope, type Execute, type RenderState, type Resolve } from "./compile/scope.ts";
import { fromData, fromHostFunction, type HostData, type HostFunction } from "./data.ts";
import type { MacroFile, MacroLibrary } from "./library.ts";
import { Budget } from "./limits.ts";
import type { Value } from "./python/values.ts";
import type { Template } from "./template.ts";
import { Watch, type Watcher } from "./watch/watch.ts";

export type Context = Readonly<Record<string, HostData>>;

export interface Environment {
  macros: MacroLibrary;
  /** Product properties and host functions. Seen by templates and by library macros. */
  global(name: string): HostData | HostFunction | undefined;
  /** Called at least once per render for every name looked up among the library's macros, found or not. */
  onMacroLookup?(name: string): void;
  /** Whether library macros also see the context, and everything sees what macro files set outside their macros. */
  sharesNames?: boolean;
  /** For include and import. Undefined means that there is no such file. */
  readTemplate?(path: string, from: string): Template | undefined;
}

/** Asks once for each name, so that a render keeps one copy of a list and sees its own changes to it. */
function memoized(resolve: Resolve): Resolve {
  const known = new Map<string, Value | undefined>();
  return (name) => {
    let value = known.get(name);
    if (value === undefined && !known.has(name)) known.set(name, (value = resolve(name)));
    return value;
  };
}

/** Everything that one render has looked up. None of it outlives the render. */
export class NameResolver implements RenderState {
  readonly budget = new Budget();
  readonly watch: Watch;
  readonly strict: boolean;
  lastMacro: MacroOutput | undefined;
  traces = false;
  readonly #env: Environment;
  readonly #fileScopes = new Map<MacroFile, Scope>();
  readonly #global: Resolve;
  readonly #beingSet = new Set<string>();
  #context: Context = {};

  constructor(env: Environment, strict: boolean, watcher?: Watcher) {
    this.watch = new Watch(watcher);
    this.#env = env;
    this.strict = strict;
    this.#global = memoized((name) => {
      const data =
        env.sharesNames && Object.hasOwn(this.#context, name) ? this.#context[name] : env.global(name);
      if (data === undefined) return undefined;
      return typeof data === "function" ? fromHostFunction(name, data) : fromData(data);
    });
  }

  load(path: string, from: string): Execute | undefined {
    return this.#env.readTemplate?.(path, from)?.execute;
  }

  /** The scope of a rendered file. There a property hides a macro of the same name, as it does upstream. */
  contextScope(context: Context): Scope {
    this.#context = context;
    const resolve: Resolve = (name) => {
      const data = Object.hasOwn(context, name) ? context[name] : undefined;
      if (data !== undefined) return fromData(data);
      const global = this.#global(name);
      return global === undefined
        ? (this.#macro(name) ?? this.#setByMacroFile(name) ?? GLOBALS.get(name))
        : global;
    };
    return new Scope(this, memoized(resolve));
  }

  isolatedScope(): Scope {
    return new Scope(this, (name) => this.#shared(name));
  }

  /** Looks up a name for a macro file or an imported file. There a macro hides a property of the same name. */
  #shared(name: string): Value | undefined {
    const value = this.#macro(name) ?? this.#global(name);
    return value === undefined ? (this.#setByMacroFile(name) ?? GLOBALS.get(name)) : value;
  }

  #setByMacroFile(name: string): Value | undefined {
    const file = this.#env.sharesNames ? this.#env.macros.fileThatSets(name) : undefined;
    if (!file || this.#beingSet.has(name)) return undefined;
    // The file may set the name only under a condition, and its scope then asks here again.
    this.#beingSet.add(name);
    const value = this.#fileScope(file).lookup(name);
    this.#beingSet.delete(name);
    return value;
  }

  #macro(name: string): Value | undefined {
    this.#env.onMacroLookup?.(name);
    const macro = this.#env.macros.find(name);
    if (!macro) return undefined;
    const scope = this.#fileScope(macro.file);
    if (!macro.range.conditional) return new Macro(name, macro.code, scope);
    const value = scope.lookup(name);
    return value instanceof Macro ? value : undefined;
  }

  /** A macro sees its own file first. The file's top-level statements run only if it needs one of them. */
  #fileScope(file: MacroFile): Scope {
    const existing = this.#fileScopes.get(file);
    if (existing) return existing;

    let started = false;
    const resolve: Resolve = (name) => {
      const sibling = file.macros.get(name);
      if (sibling) this.#env.onMacroLookup?.(name);
      if (sibling && !sibling.range.conditional) return new Macro(name, sibling.code, scope);
      if (!started && file.preamble().names.has(name)) {
        started = true;
        file.preamble().execute(scope, new Output());
        if (scope.variables.has(name)) return scope.variables.get(name);
      }
      // Asking the library for a macro whose condition was false would only lead back here.
      return sibling ? this.#global(name) : this.#shared(name);
    };
    const scope = new Scope(this, memoized(resolve));
    this.#fileScopes.set(file, scope);
    return scope;
  }
}
