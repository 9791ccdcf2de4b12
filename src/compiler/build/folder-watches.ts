import { lstatSync, readlinkSync, watch, type FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { isSystemError, succeeds } from "../../base/files/system-error.ts";

/** A folder that is being watched, and who is waiting for which of its events. */
interface Folder<Key> {
  /** It passes through no link. */
  readonly path: string;
  /** False if the system refused, as for a folder that may be entered but not listed. */
  readonly isWatched: boolean;
  readonly byName: Map<string, Set<Key>>;
  readonly byListing: Set<Key>;
  /** The folders and links in it that paths pass through: the folder itself, or the link's text. */
  readonly passages: Map<string, Folder<Key> | string>;
}

export interface WatchListener<Key> {
  touched(key: Key): void;
  /** Events may have been lost, or paths may lead elsewhere now. All watches have ended. */
  lostTrack(): void;
}

/** The kernel drops events when 16,384 are waiting, and Node does not pass that on. A burst this long counts as a loss. */
const MAX_BURST = 2000;

/** As many as Linux follows in one path. */
const MAX_LINKS = 40;

/**
 * Tells when something happens to a path, which need not exist. It walks the path as the kernel does, and watches each
 * folder on the way before it looks inside, so no change after `add` is missed: not even that of a link or a parent.
 */
export class FolderWatches<Key> {
  /** Set when the system has no more watches to give. */
  exhausted?: UsageError;
  readonly #listener: WatchListener<Key>;
  readonly #folders = new Map<string, Folder<Key>>();
  /** Where each path of a folder has led, to spare the walk. */
  readonly #reached = new Map<string, Folder<Key>>();
  #watchers: FSWatcher[] = [];
  #burst = 0;

  constructor(listener: WatchListener<Key>) {
    this.#listener = listener;
  }

  /** Watches an absolute path, and with `listing` the names in it too. False if that is not possible. */
  add(key: Key, path: string, listing: boolean): boolean {
    const slash = path.lastIndexOf("/");
    const [dir, name] = [path.slice(0, slash), path.slice(slash + 1)];
    const parent = this.#reached.get(dir) ?? this.#walk(key, this.#folderAt("/"), dir.split("/"), true);
    if (!parent) return true;
    this.#reached.set(dir, parent);
    const folder = this.#walk(key, parent, [name], listing);
    if (listing) folder?.byListing.add(key);
    return parent.isWatched && folder?.isWatched !== false;
  }

  close(): void {
    for (const watcher of this.#watchers) watcher.close();
    this.#watchers = [];
    this.#folders.clear();
    this.#reached.clear();
  }

  /** The folder that the names lead to. If they end elsewhere, `key` waits for the last name that was looked up. */
  #walk(key: Key, from: Folder<Key>, names: string[], enterLast: boolean): Folder<Key> | undefined {
    let folder = from;
    let links = 0;
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      if (name === "..") folder = this.#folderAt(dirname(folder.path));
      if (name === ".." || name === "." || name === "") continue;
      const next = folder.passages.get(name) ?? this.#look(key, folder, name, enterLast || names.length > 0);
      if (next === undefined || links > MAX_LINKS) return undefined;
      if (typeof next === "string") {
        links += 1;
        names.unshift(...next.split("/"));
        if (next.startsWith("/")) folder = this.#folderAt("/");
      } else folder = next;
    }
    return folder;
  }

  #look(key: Key, folder: Folder<Key>, name: string, enter: boolean): Folder<Key> | string | undefined {
    const path = join(folder.path, name);
    succeeds(() => {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (stats?.isSymbolicLink()) folder.passages.set(name, readlinkSync(path));
      else if (stats?.isDirectory() && enter) folder.passages.set(name, this.#folderAt(path));
      // A file with several hard links can be written through a folder that is not watched.
      else if (stats?.isFile() && stats.nlink > 1 && !folder.byName.has(name))
        this.#watch(path, () => this.#onEvent(folder, "change", name));
    });
    folder.byName.set(name, (folder.byName.get(name) ?? new Set<Key>()).add(key));
    return folder.passages.get(name);
  }

  #folderAt(path: string): Folder<Key> {
    const known = this.#folders.get(path);
    if (known) return known;
    const folder: Folder<Key> = {
      path,
      isWatched: this.#watch(path, (type, name) => this.#onEvent(folder, type, name)),
      byName: new Map(),
      byListing: new Set(),
      passages: new Map(),
    };
    this.#folders.set(path, folder);
    return folder;
  }

  #watch(path: string, onEvent: (type: string, name: string | null) => void): boolean {
    try {
      this.#watchers.push(watch(path, onEvent).on("error", () => this.#loseTrack()));
      return true;
    } catch (cause) {
      if (!isSystemError(cause)) throw cause;
      if (cause.code === "ENOSPC" || cause.code === "EMFILE") this.exhausted ??= limitError(path, cause);
      return false;
    }
  }

  #onEvent(folder: Folder<Key>, type: string, name: string | null): void {
    if (this.#burst++ === 0) setImmediate(() => (this.#burst = 0));
    if (name === null || this.#burst > MAX_BURST || folder.passages.has(name)) return this.#loseTrack();
    for (const key of folder.byName.get(name) ?? []) this.#listener.touched(key);
    if (type === "rename") for (const key of folder.byListing) this.#listener.touched(key);
  }

  #loseTrack(): void {
    this.close();
    this.#listener.lostTrack();
  }
}

function limitError(path: string, cause: NodeJS.ErrnoException): UsageError {
  const setting = `fs.inotify.max_user_${cause.code === "ENOSPC" ? "watches" : "instances"}`;
  return new UsageError(`cannot watch ${path}: the system's limit on watches is reached (${cause.code})`, [
    `close other programs that watch files, or raise the limit with sysctl: ${setting}`,
  ]);
}
