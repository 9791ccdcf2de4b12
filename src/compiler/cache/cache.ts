import { encodeData } from "../../base/data.ts";
import { ContentError, hasErrors, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { globalOf, Reader, type Read, type Scope } from "../../tree/reader.ts";
import { digest, TrackedFiles, type PathRead } from "./tracked-files.ts";

/**
 * The build cache. Its one promise is that a build with any cache gives the bytes of a build with none.
 *
 * Work is cut into units (session.ts), such as loading one rule. A run of a unit is kept with its dependencies: all
 * that it read, and a fingerprint of what it got. It is used again only where every fingerprint is the same. Above
 * that, a manifest (manifest.ts) lets a build in which nothing changed stop before it loads the compiler, and a map of
 * the data stream (build/redo/stream-map.ts) lets one in which single rules changed skip resolving and linking.
 *
 * These invariants keep the promise. Each comes with an example of what would break it.
 *
 * 1. A unit sees the world only through its input and its `Reader`. If it called `readFileSync`, or read the clock or a
 *    variable of its module, a change there would go unnoticed.
 * 2. Looking for something and not finding it is a read. A rule that finds no `bash/rhel9.sh` depends on the listing
 *    of that folder, or the file would be ignored when it arrives.
 * 3. Inputs and outputs are plain data, and nobody changes an output. Outputs are shared between products, so sorting
 *    a cached list in place would change the next product's build.
 * 4. Warnings are part of the output, and are replayed. Otherwise `--strict` would pass the second time.
 * 5. A run with an error is never kept. A hook that timed out on a busy machine would go on failing. Nor is one
 *    that had to skip a check, or its mistakes would stay unseen after Bash is installed.
 * 6. A file's stamp is taken before the file is read, and a stamp that is too young is not trusted (tracked-files.ts).
 *    Otherwise an edit made during a build, or within one tick of the file system's clock, would look like no edit.
 * 7. Nothing is kept from a build during which a file changed. Two units may have read two versions of it.
 * 8. A cache file counts only for the tool that wrote it (tool-version.ts), and only if it is whole (sealed.ts).
 *    Otherwise an upgrade would go on serving the mistakes of the old version.
 *
 * Every run carries its own dependencies, so any mix of runs, from any builds or products, is sound. That is why
 * builds need no lock, and why the cache can be deleted at any time.
 */

/** What one read gave. Runs share these objects, so each is stored and compared once. */
export interface Dependency {
  readonly read: Read;
  readonly fingerprint: string;
}

/** One run of a unit. It can stand for any run with the same key, wherever its dependencies are unchanged. */
export interface CachedRun {
  readonly key: string;
  readonly dependencies: readonly Dependency[];
  readonly output: unknown;
  readonly diagnostics: readonly Diagnostic[];
}

/** The runs of other products, the likeliest first. */
export interface RunSource {
  of(key: string): readonly CachedRun[];
}

/** What is known so far about one scope. */
interface ScopeMemo {
  /** What each read gives now. */
  readonly current: Map<Read, Dependency>;
  /** Whether the dependency of an earlier run is unchanged. */
  readonly unchanged: Map<Dependency, boolean>;
}

/** A longer input is hashed. */
const MAX_PLAIN_KEY = 200;

/** True if a check was left out for want of a tool. */
export function skippedCheck(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ code }) => code === "shell-unchecked");
}

/** Earlier runs of units, for the build of one product. */
export class UnitCache {
  /** What this build used or made, which is all that the next one needs. */
  readonly used = new Map<string, CachedRun>();
  /** What the runs that could not be kept have read. */
  readonly readsNotKept = new Set<Read>();
  readonly #files: TrackedFiles;
  readonly #stored: ReadonlyMap<string, CachedRun>;
  readonly #shared?: RunSource;
  readonly #memos = new Map<Scope, ScopeMemo>();

  /** `stored` has the runs of this product's last build, and `shared` those of other products. */
  constructor(files: TrackedFiles, stored: ReadonlyMap<string, CachedRun> = new Map(), shared?: RunSource) {
    this.#files = files;
    this.#stored = stored;
    this.#shared = shared;
  }

  keyOf(unit: string, input: unknown): string {
    // Plain JSON is much faster, but shows a Map as "{}".
    const plain = JSON.stringify(input) ?? "";
    const text = plain.includes("{}") ? encodeData(input) : plain;
    return `${unit} ${text.length > MAX_PLAIN_KEY ? digest(text) : text}`;
  }

  find(key: string, scope: Scope): CachedRun | undefined {
    const { unchanged } = this.#memoOf(scope);
    const isUnchanged = (dependency: Dependency): boolean => {
      let verdict = unchanged.get(dependency);
      if (verdict === undefined)
        unchanged.set(
          dependency,
          (verdict = this.#dependency(dependency.read, scope).fingerprint === dependency.fingerprint),
        );
      return verdict;
    };
    for (const run of [this.used.get(key), this.#stored.get(key), ...(this.#shared?.of(key) ?? [])]) {
      if (!run?.dependencies.every(isUnchanged)) continue;
      this.used.set(key, run);
      return run;
    }
    return undefined;
  }

  keep(key: string, { reads, diagnostics, scope }: Reader, output: unknown): void {
    const dependencies = [...reads].map((read) => this.#dependency(read, scope));
    if (!hasErrors(diagnostics) && !skippedCheck(diagnostics) && output !== undefined)
      this.used.set(key, { key, dependencies, output, diagnostics });
    else for (const read of reads) this.readsNotKept.add(read);
  }

  #memoOf(scope: Scope): ScopeMemo {
    let memo = this.#memos.get(scope);
    if (!memo) this.#memos.set(scope, (memo = { current: new Map(), unchanged: new Map() }));
    return memo;
  }

  #dependency(read: Read, scope: Scope): Dependency {
    const { current } = this.#memoOf(scope);
    let dependency = current.get(read);
    if (!dependency) current.set(read, (dependency = { read, fingerprint: this.#fingerprint(read, scope) }));
    return dependency;
  }

  #fingerprint(read: Read, scope: Scope): string {
    const name = read.slice(read.indexOf(":") + 1);
    if (read.startsWith("macro:")) return this.#macroFingerprint(name, scope);
    if (read.startsWith("skim:")) return this.#files.fingerprint(`file:${name}`);
    if (read.startsWith("product:")) return encodeData(Reflect.get(scope.product ?? {}, name)) ?? "absent";
    if (!read.startsWith("global:")) return this.#files.fingerprint(read as PathRead);
    const value = globalOf(scope, name);
    return typeof value === "function"
      ? `function of ${scope.functions?.basis}`
      : (encodeData(value) ?? "absent");
  }

  /** A macro can use anything else in its file, so the whole file is its fingerprint. */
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
