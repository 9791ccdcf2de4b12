import type { CachedRun, RunSource } from "./cache.ts";

/** Products fall into a few families, and the members of one mostly read the same. */
const MAX_RUNS_OF_KEY = 4;
/** This bounds the memory. A product of upstream has about 4,000 runs that another could use. */
const MAX_RUNS = 30_000;

/** The runs of the products that a thread has built so far, for the next ones to use. */
export class SharedRuns implements RunSource {
  /** The key that was used last comes last. Within a key, the run that was used last comes first. */
  readonly #byKey = new Map<string, readonly CachedRun[]>();
  readonly #limit: number;
  #count = 0;

  constructor(limit = MAX_RUNS) {
    this.#limit = limit;
  }

  of(key: string): readonly CachedRun[] {
    return this.#byKey.get(key) ?? [];
  }

  /** Takes in the runs that one product used, and forgets those that have gone unused the longest. */
  add(runs: Iterable<CachedRun>): void {
    for (const run of runs) {
      if (run.dependencies.some(({ read }) => read === "product:id")) continue;
      const kept = [run, ...this.#remove(run.key).filter((other) => other !== run)].slice(0, MAX_RUNS_OF_KEY);
      this.#byKey.set(run.key, kept);
      this.#count += kept.length;
    }
    for (const key of this.#byKey.keys()) {
      if (this.#count <= this.#limit) break;
      this.#remove(key);
    }
  }

  #remove(key: string): readonly CachedRun[] {
    const runs = this.of(key);
    this.#byKey.delete(key);
    this.#count -= runs.length;
    return runs;
  }
}
