import { rmSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import type { CachedRun } from "./cache.ts";
import { pack, unpack, type Packed } from "./packed.ts";
import { readSealed, writeSealed } from "./sealed.ts";

/** Until this share of the runs is new, only the new ones are written. */
const MAX_RECENT_SHARE = 0.1;

/** A file is encoded in parts, so that it is never in memory as a whole before it is compressed. */
const RUNS_OF_PART = 250;

/** The cached runs of one product on disk: a large file that is seldom written, and a small one of what came since. */
export class StoredRuns {
  byKey: ReadonlyMap<string, CachedRun>;
  readonly #dir: string;
  readonly #salt: string;
  #base: ReadonlySet<CachedRun>;

  constructor(dir: string, salt: string) {
    this.#dir = dir;
    this.#salt = salt;
    this.#base = new Set(this.#read("base"));
    this.byKey = new Map([...this.#base, ...this.#read("recent")].map((run) => [run.key, run]));
  }

  save(used: ReadonlyMap<string, CachedRun>): void {
    const recent = [...used.values()].filter((run) => !this.#base.has(run));
    if (recent.length <= used.size * MAX_RECENT_SHARE) {
      if (recent.some((run) => this.byKey.get(run.key) !== run)) this.#write("recent", recent);
    } else {
      this.#base = new Set(used.values());
      this.#write("base", [...this.#base]);
      rmSync(`${this.#dir}/recent`, { force: true });
    }
    this.byKey = new Map([...[...this.#base].map((run) => [run.key, run] as const), ...used]);
  }

  #read(name: string): CachedRun[] {
    const body = readSealed(`${this.#dir}/${name}`, this.#salt);
    const parts = body ? (deserialize(body) as Packed<CachedRun[]>[]) : [];
    return parts.flatMap(unpack);
  }

  #write(name: string, runs: readonly CachedRun[]): void {
    const parts: Buffer[] = [];
    for (let start = 0; start < runs.length; start += RUNS_OF_PART)
      parts.push(pack(runs.slice(start, start + RUNS_OF_PART)));
    writeSealed(`${this.#dir}/${name}`, this.#salt, serialize(parts));
  }
}
