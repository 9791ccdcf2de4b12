import type { Data } from "../base/data.ts";
import { ContentError, type Diagnostic } from "../base/diagnostics/diagnostic.ts";
import type { Product } from "../model/content.ts";
import type { HostFunction } from "../syntax/jinja/index.ts";
import type { FileSource, Listing } from "./files.ts";
import type { Layout } from "./layout.ts";
import type { PythonAnswer, PythonRequest } from "./python.ts";
import type { Tree } from "./tree.ts";

/** What the files of a tree are rendered against. Before a product is known, only the tree is. */
export interface Scope {
  readonly tree: Tree;
  readonly product?: Product;
  readonly functions?: HostFunctions;
}

/** Functions for templates to call. `basis` differs whenever they could give other answers. */
export interface HostFunctions {
  readonly byName: Readonly<Record<string, HostFunction>>;
  readonly basis: string;
}

/** One thing that a piece of work looked at, whether or not it was there. */
export type Read = `${"file" | "dir" | "global" | "macro" | "product"}:${string}`;

/**
 * The only way in which a piece of work sees the world. It records what was read and what was found wrong,
 * so the work is a pure function of its input and of `reads`.
 */
export class Reader implements FileSource {
  readonly scope: Scope;
  readonly reads = new Set<Read>();
  readonly namesNotFound = new Set<string>();
  readonly diagnostics: Diagnostic[] = [];

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** The lowest first. The last is `layout`, that of the tree at hand. */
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
    const answer = await python.ask(request);
    for (const file of answer.read) {
      this.reads.add(`file:${file}`);
      files.readElsewhere?.(file, python.startedAt);
    }
    return answer;
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  /** Abandons the work if an error has been reported, since whatever the error spoils is missing from its results. */
  throwErrors(): void {
    const errors = this.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new ContentError(...errors);
  }

  /** Runs a step whose failure should not hide the mistakes in later ones. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (cause) {
      return this.absorb(cause);
    }
  }

  /** Reports a mistake in the content; anything else is a fault of ours, and goes on up. */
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
