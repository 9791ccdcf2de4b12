import { rmSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { readSealed, writeSealed } from "./sealed.ts";
import type { Entry } from "./unit-cache.ts";

/** Until this share of the entries is new, only the new ones are written. */
const MAX_RECENT_SHARE = 0.1;

/**
 * The cached units of one product: a large file that is seldom written, and a small one of what came since.
 * Every entry carries the facts that it depends on, so any mix of the two, from any builds, is sound.
 */
export class StoredEntries {
  byKey: ReadonlyMap<string, Entry>;
  readonly #dir: string;
  readonly #salt: string;
  #base: ReadonlySet<Entry>;

  constructor(dir: string, salt: string) {
    this.#dir = dir;
    this.#salt = salt;
    this.#base = new Set(this.#read("base"));
    this.byKey = new Map([...this.#base, ...this.#read("recent")].map((entry) => [entry.key, entry]));
  }

  save(used: ReadonlyMap<string, Entry>): void {
    const recent = [...used.values()].filter((entry) => !this.#base.has(entry));
    if (recent.length <= used.size * MAX_RECENT_SHARE) {
      if (recent.some((entry) => this.byKey.get(entry.key) !== entry)) this.#write("recent", recent);
    } else {
      this.#base = new Set(used.values());
      this.#write("base", [...this.#base]);
      rmSync(`${this.#dir}/recent`, { force: true });
    }
    this.byKey = new Map([...[...this.#base].map((entry) => [entry.key, entry] as const), ...used]);
  }

  #read(name: string): Entry[] {
    const body = readSealed(`${this.#dir}/${name}`, this.#salt);
    return body ? (deserialize(body) as Entry[]) : [];
  }

  #write(name: string, entries: readonly Entry[]): void {
    writeSealed(`${this.#dir}/${name}`, this.#salt, serialize(entries));
  }
}
