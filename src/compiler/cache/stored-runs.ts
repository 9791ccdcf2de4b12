import { rmSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import type { CachedRun } from "./cache.ts";
import { readSealed, writeSealed } from "./sealed.ts";

/** Until this share of the runs is new, only the new ones are written. */
const MAX_RECENT_SHARE = 0.1;

/** A file is encoded in parts, so that it is never in memory as a whole before it is compressed. */
const RUNS_OF_PART = 250;
const CHUNK_BYTES = 1 << 18;
/** The fastest setting. It leaves an eighth, and costs about as much time as it saves in hashing and writing. */
const COMPRESSION = { chunkSize: CHUNK_BYTES, params: { [constants.BROTLI_PARAM_QUALITY]: 0 } };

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
    const parts = body ? (deserialize(body) as Buffer[]) : [];
    return parts.flatMap(
      (part) => deserialize(brotliDecompressSync(part, { chunkSize: CHUNK_BYTES })) as CachedRun[],
    );
  }

  #write(name: string, runs: readonly CachedRun[]): void {
    const parts: Buffer[] = [];
    for (let start = 0; start < runs.length; start += RUNS_OF_PART)
      parts.push(brotliCompressSync(serialize(runs.slice(start, start + RUNS_OF_PART)), COMPRESSION));
    writeSealed(`${this.#dir}/${name}`, this.#salt, serialize(parts));
  }
}
