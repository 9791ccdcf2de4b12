import { encodeData } from "../../base/data.ts";
import { ContentError, type Diagnostic, hasErrors } from "../../base/diagnostics/diagnostic.ts";
import { globalOf, type Read, type Reader, type Scope } from "../../tree/reader.ts";
import { digest, type PathRead, type TrackedFiles } from "./tracked-files.ts";

/** What one read gave. Entries share these objects, so each is stored and compared once. */
export interface Fact {
  readonly read: Read;
  readonly fingerprint: string;
}

/** One run of a unit. It can stand for any run with the same key in a world where its facts hold. */
export interface Entry {
  readonly key: string;
  readonly facts: readonly Fact[];
  readonly output: unknown;
  readonly diagnostics: readonly Diagnostic[];
}

/** The facts of one scope, found out as they are asked for. */
interface World {
  readonly facts: Map<Read, Fact>;
  readonly holds: Map<Fact, boolean>;
}

const MAX_PLAIN_KEY = 200;

/** Earlier runs of units, for the build of one product. */
export class UnitCache {
  /** What this build used or made, which is all that the next one needs. */
  readonly used = new Map<string, Entry>();
  readonly #files: TrackedFiles;
  readonly #sources: readonly ReadonlyMap<string, Entry>[];
  readonly #worlds = new Map<Scope, World>();

  constructor(files: TrackedFiles, ...sources: readonly ReadonlyMap<string, Entry>[]) {
    this.#files = files;
    this.#sources = sources;
  }

  keyOf(unit: string, input: unknown): string {
    // Plain JSON is much faster, but shows a Map as "{}".
    const plain = JSON.stringify(input) ?? "";
    const text = plain.includes("{}") ? encodeData(input) : plain;
    return `${unit} ${text.length > MAX_PLAIN_KEY ? digest(text) : text}`;
  }

  find(key: string, scope: Scope): Entry | undefined {
    const { holds } = this.#worldOf(scope);
    const stillHolds = (fact: Fact): boolean => {
      let verdict = holds.get(fact);
      if (verdict === undefined)
        holds.set(fact, (verdict = this.#fact(fact.read, scope).fingerprint === fact.fingerprint));
      return verdict;
    };
    for (const source of this.#sources) {
      const entry = source.get(key);
      if (!entry?.facts.every(stillHolds)) continue;
      this.used.set(key, entry);
      return entry;
    }
    return undefined;
  }

  /** A run that failed is not kept: it may have failed for a passing reason, such as a hook that timed out. */
  keep(key: string, { reads, diagnostics, scope }: Reader, output: unknown): void {
    const facts = [...reads].map((read) => this.#fact(read, scope));
    if (!hasErrors(diagnostics) && output !== undefined)
      this.used.set(key, { key, facts, output, diagnostics });
  }

  #worldOf(scope: Scope): World {
    let world = this.#worlds.get(scope);
    if (!world) this.#worlds.set(scope, (world = { facts: new Map(), holds: new Map() }));
    return world;
  }

  #fact(read: Read, scope: Scope): Fact {
    const { facts } = this.#worldOf(scope);
    let fact = facts.get(read);
    if (!fact) facts.set(read, (fact = { read, fingerprint: this.#fingerprint(read, scope) }));
    return fact;
  }

  #fingerprint(read: Read, scope: Scope): string {
    const name = read.slice(read.indexOf(":") + 1);
    if (read.startsWith("macro:")) return this.#macroFingerprint(name, scope);
    if (read.startsWith("product:")) return encodeData(Reflect.get(scope.product ?? {}, name)) ?? "absent";
    if (!read.startsWith("global:")) return this.#files.fingerprint(read as PathRead);
    const value = globalOf(scope, name);
    return typeof value === "function"
      ? `function of ${scope.functions?.basis}`
      : (encodeData(value) ?? "absent");
  }

  /** A macro sees the rest of its file, so all of that counts. */
  #macroFingerprint(read: string, { tree }: Scope): string {
    const [name = "", folder = ""] = read.split(/@(.*)/);
    try {
      const file = tree.macrosWith(folder).fileOf(name);
      return file === undefined ? "absent" : `${file} ${this.#files.fingerprint(`file:${file}`)}`;
    } catch (cause) {
      if (cause instanceof ContentError) return "unreadable";
      throw cause;
    }
  }
}
