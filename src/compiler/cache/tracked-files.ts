import { createHash } from "node:crypto";
import { readdirSync, statSync, type Stats } from "node:fs";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { succeeds } from "../../base/files/system-error.ts";
import { Files, type Listing } from "../../tree/files.ts";

/**
 * - `file:PATH` is a file's bytes. For anything else it is whether that exists, and where its links lead.
 * - `dir:PATH` is a folder's listing. With a closing slash it includes hidden files and backups, which a hook sees.
 * - `env:NAME` is an environment variable that a hook read, and `env:` is all of them.
 */
export type PathRead = `${"file" | "dir" | "env"}:${string}`;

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

/** Follows paths from one build to the next, and so knows which are unchanged without a look at them. */
export interface PathMonitor {
  /** Called before a path is looked at. `through` is a further path on which the read depends. */
  follow(read: PathRead, through?: string): void;
  /** Called with what the look found. */
  remember(state: PathState): void;
  /** The remembered state, if the path has not been touched since. */
  untouched(read: PathRead): PathState | undefined;
}

/** A path that another thread has read. A file comes with its text. */
export interface PathReadAhead extends PathState {
  readonly text?: string;
}

export interface PathSupply {
  /** The next batch, if one has arrived. */
  take(): readonly PathReadAhead[] | undefined;
}

/** File systems round their times, so a path this young may change again and keep its stamp. */
const UNSETTLED_MS = 2000;

export function isPathRead(read: string): read is PathRead {
  return read.startsWith("file:") || read.startsWith("dir:") || read.startsWith("env:");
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
  readonly #seenElsewhere = new Map<PathRead, Set<string>>();
  readonly #used = new Set<PathRead>();
  readonly #monitor?: PathMonitor;
  #ahead?: PathSupply;

  constructor(root: string, monitor?: PathMonitor) {
    super(root);
    this.#monitor = monitor;
  }

  /** True if every path is still to be read, and nothing has to hear of a read before it happens. */
  get startsFromNothing(): boolean {
    return this.#earlier.size === 0 && !this.#monitor;
  }

  /** From here on, what the other thread has read counts as read here. */
  drawOn(ahead: PathSupply): void {
    this.#ahead = ahead;
  }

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

  /** The same paths as they are today, if any differs. Storing them spares the next run from reading those again. */
  restamped(states: readonly PathState[]): PathState[] | undefined {
    const current = states.map(({ read }) => this.#stateOf(read));
    const differs = ({ stamp, fingerprint }: PathState, index: number): boolean =>
      stamp !== states[index]?.stamp || fingerprint !== states[index]?.fingerprint;
    return current.some(differs) ? current : undefined;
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

  /** What a later run can `learn`. Nothing, if it has all been learnt from an earlier one. */
  statesWorthKeeping(): PathState[] | undefined {
    const isNews = (state: PathState): boolean =>
      state.stamp !== undefined && state.stamp !== this.#earlier.get(state.read)?.stamp;
    return [...this.#current.values()].some(isNews)
      ? [...new Map([...this.#earlier, ...this.#current]).values()]
      : undefined;
  }

  override readElsewhere(read: PathRead, stamp: string): void {
    this.#used.add(read);
    const seen = this.#seenElsewhere.get(read) ?? new Set();
    if (seen.has(stamp)) return;
    this.#seenElsewhere.set(read, seen.add(stamp));
    // If the stamp is still Python's after this read, both have read the same. `#record` compares it with earlier reads.
    this.#read(read, (path) => this.readBytes(path));
    if (!read.startsWith("env:") && this.#stampAsPython(read) !== stamp) this.changedInUse = true;
  }

  override text(path: string): string | undefined {
    const read = `file:${path}` as const;
    this.#used.add(read);
    this.#catchUpWith(read);
    return super.text(path);
  }

  override list(dir: string): Listing {
    this.#used.add(`dir:${dir}`);
    return super.list(dir);
  }

  // Each stamp is taken before its path is read, so that an edit in between shows the next time.
  protected override readBytes(path: string): Buffer | undefined {
    const read = `file:${path}` as const;
    this.#monitor?.follow(read);
    const stats = this.statOf(path);
    const bytes = super.readBytes(path, stats);
    if (bytes || !stats) this.#record(read, bytes ? digest(bytes) : "absent", settledStamp(stats));
    else this.#record(read, `no file: ${this.realPath(path)}`, undefined);
    return bytes;
  }

  /** The fingerprint of a folder is its listing, so an unchanged folder is not read. */
  protected override readListing(dir: string): Listing & { readonly hasLinks?: boolean } {
    const read = `dir:${dir}` as const;
    const known = this.#knownState(read);
    // A folder without a stamp may be unreadable or be a loop of links, which only a real read reports.
    if (known?.stamp !== undefined) {
      const [files = [], dirs = []] = known.fingerprint
        .split("\0")
        .map((names) => names.split("/").filter(Boolean));
      return { files, dirs };
    }
    return this.#listAfresh(dir);
  }

  #listAfresh(dir: string): Listing {
    const read = `dir:${dir}` as const;
    this.#monitor?.follow(read);
    const stats = this.#stat(dir);
    const listing = dir.endsWith("/") ? this.#wholeListing(dir) : super.readListing(dir);
    // What a link points to can change without a trace in the folder that holds the link.
    const stamp = listing.hasLinks ? undefined : settledStamp(stats);
    if (listing.hasLinks)
      for (const name of [...listing.files, ...listing.dirs]) this.#monitor?.follow(read, `${dir}/${name}`);
    this.#record(read, `${listing.files.join("/")}\0${listing.dirs.join("/")}`, stamp);
    return listing;
  }

  /** A hook can tell a folder that it cannot list from an empty one, so only the latter has ".". */
  #wholeListing(dir: string): Listing & { readonly hasLinks: boolean } {
    const listing = { files: [] as string[], dirs: [] as string[], hasLinks: false };
    succeeds(() => {
      for (const entry of readdirSync(`${this.root}/${dir}`, { withFileTypes: true })) {
        listing.hasLinks ||= entry.isSymbolicLink();
        const target = entry.isSymbolicLink() ? this.#stat(dir + entry.name) : entry;
        // The line break marks a link that leads nowhere.
        (target?.isDirectory() ? listing.dirs : listing.files).push(target ? entry.name : `${entry.name}\n`);
      }
      listing.dirs.push(".");
    });
    return { ...listing, files: listing.files.sort(), dirs: listing.dirs.sort() };
  }

  #stateOf(read: PathRead): PathState {
    return this.#knownState(read) ?? this.#read(read, (path) => super.text(path));
  }

  /** The state of a path, if that can be told without reading it. */
  #knownState(read: PathRead): PathState | undefined {
    this.#catchUpWith(read);
    const current = this.#current.get(read);
    if (current) return current;
    let state = this.#monitor?.untouched(read);
    if (state?.stamp === undefined) {
      state = this.#earlier.get(read);
      if (state?.stamp === undefined) return undefined;
      this.#monitor?.follow(read);
      if (state.stamp !== stampOf(this.#stat(pathOf(read)))) return undefined;
      this.#monitor?.remember(state);
    }
    this.#current.set(read, state);
    return state;
  }

  /** Takes in what was read ahead, until that has the path or runs out. What has been read here already stands. */
  #catchUpWith(wanted: PathRead): void {
    while (this.#ahead && !this.#current.has(wanted)) {
      const batch = this.#ahead.take();
      if (!batch) return;
      for (const { text, ...state } of batch) {
        if (this.#current.has(state.read)) continue;
        this.#current.set(state.read, state);
        if (text !== undefined) this.keepText(pathOf(state.read), text);
      }
    }
  }

  #read(read: PathRead, readFile: (path: string) => unknown): PathState {
    const path = pathOf(read);
    if (read.startsWith("env:")) return this.#record(read, environmentDigest(path), undefined);
    try {
      if (read.startsWith("dir:")) this.#listAfresh(path);
      else readFile(path);
    } catch (cause) {
      // Whoever needs the path reports why it cannot be read.
      if (!(cause instanceof ContentError)) throw cause;
    }
    // A hook can read a file that is too large for us, so its changes count.
    return (
      this.#current.get(read) ?? this.#record(read, `unreadable ${stampOf(this.#stat(path))}`, undefined)
    );
  }

  #record(read: PathRead, fingerprint: string, stamp: string | undefined): PathState {
    const before = this.#current.get(read);
    if (before && before.fingerprint !== fingerprint) this.changedInUse = true;
    const state = { read, fingerprint, stamp };
    this.#current.set(read, state);
    this.#monitor?.remember(state);
    return state;
  }

  /** The counterpart of `stamp_of` in python/hook_reads.py. */
  #stampAsPython(read: PathRead): string {
    try {
      const stats = statSync(`${this.root}/${pathOf(read)}`, { bigint: true });
      if (read.startsWith("file:") && !stats.isFile()) return "no file";
      return `${stats.ctimeNs} ${stats.ino} ${stats.size}`;
    } catch {
      return "absent";
    }
  }

  #stat(path: string): Stats | undefined {
    try {
      return statSync(`${this.root}/${path}`, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  }
}

export function pathOf(read: PathRead): string {
  return read.slice(read.indexOf(":") + 1);
}

/** A digest, as the value may be a secret. */
function environmentDigest(name: string): string {
  return digest(JSON.stringify(name === "" ? Object.entries(process.env).sort() : [process.env[name]]));
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ctimeMs} ${stats.ino} ${stats.size}` : "absent";
}

function settledStamp(stats: Stats | undefined): string | undefined {
  return stats && stats.ctimeMs > Date.now() - UNSETTLED_MS ? undefined : stampOf(stats);
}
