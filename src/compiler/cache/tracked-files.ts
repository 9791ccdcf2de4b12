import { createHash } from "node:crypto";
import { statSync, type Stats } from "node:fs";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { Files, type Listing } from "../../tree/files.ts";

export type PathRead = `${"file" | "dir"}:${string}`;

/** What a file or folder held when it was read. */
export interface PathState {
  readonly read: PathRead;
  /** Equal for equal content. */
  readonly fingerprint: string;
  /**
   * Its change time, inode and size. While these stay the same, it need not be read again: no tool can set a change
   * time back. Absent if the path could change without a new stamp.
   */
  readonly stamp?: string;
}

/** File systems round their times, so a path this young may change again and keep its stamp. */
const UNSETTLED_MS = 2000;

export function isPathRead(read: string): read is PathRead {
  return read.startsWith("file:") || read.startsWith("dir:");
}

export function digest(data: string | Buffer): string {
  return createHash("sha1").update(data).digest("base64url");
}

/** Files that can tell cheaply whether they still hold what an earlier run saw. The cache and the change index use it. */
export class TrackedFiles extends Files {
  /** True once a file has changed while it was in use. Nothing that was made from these files may then be kept. */
  changedInUse = false;
  readonly #earlier = new Map<PathRead, PathState>();
  readonly #current = new Map<PathRead, PathState>();
  readonly #seenElsewhere = new Set<string>();
  readonly #used = new Set<PathRead>();

  /** Takes on the states that an earlier run saw, to be believed where the stamps have not changed. */
  learn(states: readonly PathState[]): void {
    for (const state of states) this.#earlier.set(state.read, state);
  }

  /** Learns the states, and tells whether every path still has the same content. */
  matches(states: readonly PathState[]): boolean {
    this.learn(states);
    return states.every(({ read, fingerprint }) => this.#stateOf(read).fingerprint === fingerprint);
  }

  /** The paths whose content is not as in these states. */
  changedAmong(states: readonly PathState[]): PathRead[] {
    return states.flatMap(({ read, fingerprint }) =>
      this.#stateOf(read).fingerprint === fingerprint ? [] : read,
    );
  }

  /** From here on, `usedStates` has only the paths that are used again. */
  forgetUses(): void {
    this.#used.clear();
  }

  /** The same paths with today's stamps, if any differs. Storing them spares the next run from reading those again. */
  restamped(states: readonly PathState[]): PathState[] | undefined {
    const current = states.map(({ read }) => this.#stateOf(read));
    return current.some(({ stamp }, index) => stamp !== states[index]?.stamp) ? current : undefined;
  }

  /** It counts as a use of the path. */
  fingerprint(read: PathRead): string {
    this.#used.add(read);
    return this.#stateOf(read).fingerprint;
  }

  /** The state of every path that has been used. */
  usedStates(): PathState[] {
    return [...this.#used].map((read) => this.#stateOf(read));
  }

  override readElsewhere(path: string, since: number): void {
    if (this.#seenElsewhere.has(path)) return;
    // Its fingerprint is fixed first, so that no change can slip in between that and the look at its time.
    this.#seenElsewhere.add(path);
    this.fingerprint(`file:${path}`);
    if ((this.#stat(path)?.ctimeMs ?? 0) >= since) this.changedInUse = true;
  }

  override text(path: string): string | undefined {
    this.#used.add(`file:${path}`);
    return super.text(path);
  }

  override list(dir: string): Listing {
    this.#used.add(`dir:${dir}`);
    return super.list(dir);
  }

  // Each stamp is taken before its path is read, so that an edit in between shows the next time.
  protected override readBytes(path: string, stats = this.statOf(path)): Buffer | undefined {
    const bytes = super.readBytes(path, stats);
    this.#record(`file:${path}`, bytes ? digest(bytes) : "absent", settledStamp(stats));
    return bytes;
  }

  /** The fingerprint of a folder is its listing, so an unchanged folder is not read. */
  protected override readListing(dir: string): Listing & { readonly hasLinks?: boolean } {
    const read = `dir:${dir}` as const;
    const stats = this.#current.has(read) ? undefined : this.#stat(dir);
    const known = this.#current.get(read) ?? this.#earlierIfUnchanged(read, stats);
    if (known) {
      const [files = [], dirs = []] = known.fingerprint
        .split("\0")
        .map((names) => names.split("/").filter(Boolean));
      return { files, dirs };
    }
    const listing = super.readListing(dir);
    // What a link points to can change without a trace in the folder that holds the link.
    const stamp = listing.hasLinks ? undefined : settledStamp(stats);
    this.#record(read, `${listing.files.join("/")}\0${listing.dirs.join("/")}`, stamp);
    return listing;
  }

  #stateOf(read: PathRead): PathState {
    const path = read.slice(read.indexOf(":") + 1);
    const known =
      this.#current.get(read) ??
      (this.#earlier.has(read) ? this.#earlierIfUnchanged(read, this.#stat(path)) : undefined);
    if (known) return known;
    try {
      if (read.startsWith("dir:")) super.list(path);
      else super.text(path);
    } catch (cause) {
      // Whoever needs the path reports why it cannot be read.
      if (!(cause instanceof ContentError)) throw cause;
    }
    return this.#current.get(read) ?? { read, fingerprint: "unreadable" };
  }

  #earlierIfUnchanged(read: PathRead, stats: Stats | undefined): PathState | undefined {
    const earlier = this.#earlier.get(read);
    if (earlier?.stamp !== stampOf(stats)) return undefined;
    this.#current.set(read, earlier);
    return earlier;
  }

  #record(read: PathRead, fingerprint: string, stamp: string | undefined): void {
    const before = this.#current.get(read);
    if (before && before.fingerprint !== fingerprint) this.changedInUse = true;
    this.#current.set(read, { read, fingerprint, stamp });
  }

  #stat(path: string): Stats | undefined {
    try {
      return statSync(`${this.root}/${path}`, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  }
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ctimeMs} ${stats.ino} ${stats.size}` : "absent";
}

function settledStamp(stats: Stats | undefined): string | undefined {
  return stats && stats.ctimeMs > Date.now() - UNSETTLED_MS ? undefined : stampOf(stats);
}
