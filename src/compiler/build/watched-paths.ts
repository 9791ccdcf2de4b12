import { resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { UsageError } from "../../base/diagnostics/diagnostic.ts";
import {
  pathOf,
  TrackedFiles,
  type PathMonitor,
  type PathRead,
  type PathState,
} from "../cache/tracked-files.ts";
import { FolderWatches } from "./folder-watches.ts";

/** So many paths take a few milliseconds to check, which is how long an edit may have to wait. */
const PATHS_PER_TURN = 500;

/**
 * Every path that the rounds of `--watch` have read or looked for, and what it held. A path is watched before it is
 * looked at, so it still holds the same unless it has had an event since.
 */
export class WatchedPaths implements PathMonitor {
  readonly #root: string;
  readonly #onEvent: () => void;
  readonly #watches: FolderWatches<PathRead>;
  readonly #states = new Map<PathRead, PathState>();
  /** Those that are watched and have had no event. */
  readonly #quiet = new Set<PathRead>();
  /** Those that have had an event since `takeChange`. */
  #touched = new Set<PathRead>();
  #hasChanged = false;

  constructor(root: string, onEvent: () => void) {
    this.#root = resolve(root);
    this.#onEvent = onEvent;
    this.#watches = new FolderWatches({
      touched: (read) => this.#touch([read]),
      lostTrack: () => this.#startOver(),
    });
  }

  get exhausted(): UsageError | undefined {
    return this.#watches.exhausted;
  }

  /** True if `takeChange` has something to look at. */
  get isPending(): boolean {
    return this.#hasChanged || this.#touched.size > 0;
  }

  follow(read: PathRead, through?: string): void {
    if (through !== undefined) this.#watches.add(read, `${this.#root}/${through}`, false);
    else if (
      !this.#quiet.has(read) &&
      this.#watches.add(read, `${this.#root}/${pathOf(read)}`, read.startsWith("dir:"))
    )
      this.#quiet.add(read);
  }

  remember(state: PathState): void {
    const before = this.#states.get(state.read);
    if (before && before.fingerprint !== state.fingerprint) this.#hasChanged = true;
    this.#states.set(state.read, state);
  }

  untouched(read: PathRead): PathState | undefined {
    return this.#quiet.has(read) && !this.#touched.has(read) ? this.#states.get(read) : undefined;
  }

  /** What has happened since the last call: a path holds something else, or a file was only saved again, or nothing. */
  takeChange(): "changed" | "saved" | undefined {
    const touched = [...this.#touched];
    this.#look(touched);
    this.#touched = new Set();
    const hasChanged = this.#hasChanged;
    this.#hasChanged = false;
    if (hasChanged) return "changed";
    return touched.some((read) => read.startsWith("file:")) ? "saved" : undefined;
  }

  /** Looks at every path, for changes that came without an event, as on a network file system. Stops at any event. */
  async sweep(signal: AbortSignal): Promise<void> {
    const reads = [...this.#states.keys()];
    while (reads.length > 0 && !this.isPending && !signal.aborted) {
      const some = reads.splice(0, PATHS_PER_TURN);
      for (const read of some) this.#touched.add(read);
      this.#look(some);
      this.#touched.clear();
      if (this.#hasChanged) this.#startOver();
      await nextTurn();
    }
  }

  close(): void {
    this.#watches.close();
  }

  #startOver(): void {
    this.#watches.close();
    this.#touch([...this.#quiet, ...this.#states.keys()]);
  }

  #touch(reads: readonly PathRead[]): void {
    for (const read of reads) {
      this.#quiet.delete(read);
      this.#touched.add(read);
    }
    this.#onEvent();
  }

  #look(reads: readonly PathRead[]): void {
    const files = new TrackedFiles(this.#root, this);
    files.learn(reads.flatMap((read) => this.#states.get(read) ?? []));
    for (const read of reads) {
      // A path with no state could not be read, so whatever happened to it may have mended it.
      if (!this.#states.has(read)) this.#hasChanged = true;
      files.fingerprint(read);
    }
  }
}
