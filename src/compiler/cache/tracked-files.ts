import { createHash } from "node:crypto";
import { type Stats, statSync } from "node:fs";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { Files, type Listing } from "../../tree/files.ts";

export type PathRead = `${"file" | "dir"}:${string}`;

/**
 * What a path held, with the change time, inode and size that it had then. While those stay the same, the path
 * need not be read to know its fingerprint. No tool can set a change time back.
 */
export type Observation = readonly [
  read: PathRead,
  fingerprint: string,
  changed: number,
  inode: number,
  size: number,
];

/** File systems round their times, so a path this young may change again and keep its stamp. */
const UNSETTLED_MS = 2000;
const UNTRUSTED = -1;

export function digest(data: string | Buffer): string {
  return createHash("sha1").update(data).digest("base64url");
}

/** Files that can tell cheaply whether they still hold what an earlier build saw. */
export class TrackedFiles extends Files {
  /** Whether some file changed while it was in use, so that nothing learnt from this view may be kept. */
  torn = false;
  readonly #earlier = new Map<PathRead, Observation>();
  readonly #current = new Map<PathRead, Observation>();
  readonly #seenElsewhere = new Set<string>();
  readonly #used = new Set<PathRead>();

  /** Takes on an earlier build's observations, to be believed where the stamps have not changed. */
  learn(observations: readonly Observation[]): void {
    for (const observation of observations) this.#earlier.set(observation[0], observation);
  }

  /** Learns them, and tells whether they all still hold. */
  matches(observations: readonly Observation[]): boolean {
    this.learn(observations);
    return observations.every(([read, fingerprint]) => this.#observe(read)[1] === fingerprint);
  }

  /** Equal for equal content. It counts as a use of the path. */
  fingerprint(read: PathRead): string {
    this.#used.add(read);
    return this.#observe(read)[1];
  }

  /** Of the paths that were used, or of those in an earlier list. */
  observations(like?: readonly Observation[]): Observation[] {
    return (like?.map(([read]) => read) ?? [...this.#used]).map((read) => this.#observe(read));
  }

  override readElsewhere(path: string, since: number): void {
    if (this.#seenElsewhere.has(path)) return;
    // Its fingerprint is fixed first, so that no change can slip in between that and the look at its time.
    this.#seenElsewhere.add(path);
    this.fingerprint(`file:${path}`);
    if ((this.#stat(path)?.ctimeMs ?? 0) >= since) this.torn = true;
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
    this.#note(`file:${path}`, bytes ? digest(bytes) : "absent", stats);
    return bytes;
  }

  protected override readListing(dir: string): Listing & { readonly hasLinks?: boolean } {
    const read = `dir:${dir}` as const;
    const stats = this.#current.has(read) ? undefined : this.#stat(dir);
    const known = this.#current.get(read) ?? this.#unchanged(read, stats);
    if (known) {
      const [files = [], dirs = []] = known[1].split("\0").map((names) => names.split("/").filter(Boolean));
      return { files, dirs };
    }
    const listing = super.readListing(dir);
    // What a link points to can change without a trace in the folder that holds the link.
    this.#note(read, `${listing.files.join("/")}\0${listing.dirs.join("/")}`, stats, listing.hasLinks);
    return listing;
  }

  #observe(read: PathRead): Observation {
    const path = read.slice(read.indexOf(":") + 1);
    const known =
      this.#current.get(read) ??
      (this.#earlier.has(read) ? this.#unchanged(read, this.#stat(path)) : undefined);
    if (known) return known;
    try {
      if (read.startsWith("dir:")) super.list(path);
      else super.text(path);
    } catch (cause) {
      // Whoever needs the path reports why it cannot be read.
      if (!(cause instanceof ContentError)) throw cause;
    }
    return this.#current.get(read) ?? [read, "unreadable", UNTRUSTED, 0, 0];
  }

  #unchanged(read: PathRead, stats: Stats | undefined): Observation | undefined {
    const earlier = this.#earlier.get(read);
    if (
      !earlier ||
      earlier[2] !== (stats?.ctimeMs ?? 0) ||
      earlier[3] !== (stats?.ino ?? 0) ||
      earlier[4] !== (stats?.size ?? 0)
    )
      return undefined;
    this.#current.set(read, earlier);
    return earlier;
  }

  #note(read: PathRead, fingerprint: string, stats: Stats | undefined, untrusted = false): void {
    const { ctimeMs = 0, ino = 0, size = 0 } = stats ?? {};
    if ((this.#current.get(read)?.[1] ?? fingerprint) !== fingerprint) this.torn = true;
    this.#current.set(read, [
      read,
      fingerprint,
      untrusted || ctimeMs > Date.now() - UNSETTLED_MS ? UNTRUSTED : ctimeMs,
      ino,
      size,
    ]);
  }

  #stat(path: string): Stats | undefined {
    try {
      return statSync(`${this.root}/${path}`, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  }
}
