import { own, type Data } from "../base/data.ts";
import { ContentError, type Diagnostic } from "../base/diagnostics/diagnostic.ts";
import type { Product } from "../model/content.ts";
import type { HostFunction } from "../syntax/jinja/index.ts";
import type { FileSource, Listing } from "./files.ts";
import type { Layout } from "./layout.ts";
import type { PythonAnswer, PythonRequest } from "./python.ts";
import type { Tree } from "./tree.ts";

/** What the files of a tree are rendered against. Work that is the same for every product has only `tree`. */
export interface Scope {
  readonly tree: Tree;
  readonly product?: Product;
  readonly functions?: HostFunctions;
  /** Results that are known to hold still. They spare the start of Python. */
  readonly hookResults?: HookResults;
}

/** What Python has answered, by the request as JSON. */
export type HookResults = Readonly<Record<string, Data>>;

/** Functions for templates to call. `basis` is their cache key: it changes whenever their results could. */
export interface HostFunctions {
  readonly byName: Readonly<Record<string, HostFunction>>;
  readonly basis: string;
}

/**
 * One input that was looked up, such as `file:content.yml`. A missing one counts too, as it may appear later.
 * `skim:` is a read of a file that only found that it reaches no other (`reachesNoOtherFile`).
 */
export type Read = `${"file" | "skim" | "dir" | "env" | "global" | "macro" | "product"}:${string}`;

/**
 * Gives a piece of work all its access to the tree, and records its reads and diagnostics. The result then depends
 * only on the work's arguments and on `reads`, which is what makes it safe to cache.
 */
export class Reader implements FileSource {
  readonly scope: Scope;
  readonly reads = new Set<Read>();
  /** The Jinja globals that were looked up and are not defined. */
  readonly namesNotFound = new Set<string>();
  readonly diagnostics: Diagnostic[] = [];
  /** By the request as JSON. */
  readonly pythonAnswers = new Map<string, PythonAnswer>();

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** The layout of each layer, the lowest first. The last is `layout`. */
  get layers(): readonly Layout[] {
    return this.scope.tree.layers;
  }

  get layout(): Layout {
    return this.scope.tree.layout;
  }

  text(path: string): string | undefined {
    this.reads.add(`file:${path}`);
    return this.scope.tree.files.text(path);
  }

  list(dir: string): Listing {
    this.reads.add(`dir:${dir}`);
    return this.scope.tree.files.list(dir);
  }

  global(name: string): Data | HostFunction | undefined {
    this.reads.add(`global:${name}`);
    const value = globalOf(this.scope, name);
    if (value === undefined) this.namesNotFound.add(name);
    return value;
  }

  product<Key extends keyof Product>(key: Key): Product[Key] {
    if (!this.scope.product) throw new Error(`the product's ${key} was read before the product was loaded`);
    this.reads.add(`product:${key}`);
    return this.scope.product[key];
  }

  async askPython(request: PythonRequest): Promise<PythonAnswer> {
    const { python, files } = this.scope.tree;
    const key = JSON.stringify(request);
    const result = own(this.scope.hookResults ?? {}, key);
    const answer = result === undefined ? await python.ask(request) : { result, read: [] };
    this.pythonAnswers.set(key, answer);
    this.reads.add(`file:${request.file}`);
    for (const [read, stamp] of answer.read) {
      this.reads.add(read);
      files.readElsewhere?.(read, stamp);
    }
    return answer;
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  /** Throws the errors reported so far, if any. For work that must not go on with incomplete results. */
  throwErrors(): void {
    const errors = this.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new ContentError(...errors);
  }

  /**
   * Runs a step, and reports a `ContentError` instead of throwing it, so that later steps can find their errors too.
   */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (cause) {
      return this.absorb(cause);
    }
  }

  /** Reports the diagnostics of a `ContentError`, and rethrows any other error. */
  absorb(cause: unknown): undefined {
    if (!(cause instanceof ContentError)) throw cause;
    this.diagnostics.push(...cause.diagnostics);
    return undefined;
  }
}

export function globalOf({ product, functions }: Scope, name: string): Data | HostFunction | undefined {
  if (functions && Object.hasOwn(functions.byName, name)) return functions.byName[name];
  return product && Object.hasOwn(product.properties, name) ? product.properties[name] : undefined;
}
