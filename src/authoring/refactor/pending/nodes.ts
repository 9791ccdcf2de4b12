import { type Dirent, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { attributesOf, type FileAttributes } from "../../../base/files/attributes.ts";
import { entryAt, isWithin, realPathOf } from "../../../base/files/real-path.ts";
import { isSystemError, reasonOf, succeeds } from "../../../base/files/system-error.ts";

export interface FileNode extends FileAttributes {
  readonly kind: "file";
  readonly bytes: () => Buffer;
  readonly isEdited?: boolean;
  /** For a file with hard links: what all its names have in common, and how many they are. */
  readonly inode?: { readonly id: string; readonly names: number };
}

export interface LinkNode extends FileAttributes {
  readonly kind: "link";
  readonly target: string;
}

/** What a name in a folder stands for. A `special` one is a pipe, a socket or a device. */
export type DiskNode = FileNode | LinkNode | (FileAttributes & { readonly kind: "folder" | "special" });

/** These hold no content, and can be huge. */
const NOT_SEARCHED_FOR_LINKS = [".git", "node_modules"];

/**
 * The disk as it will be after some changes. Paths are absolute. A node is kept under its `place`: its path with no
 * link among the folders above it. So all the paths that lead to a file see one edit.
 */
export class PendingNodes {
  /** The real path of the tree. */
  readonly root: string;
  readonly #originals = new Map<string, DiskNode | undefined>();
  readonly #changed = new Map<string, DiskNode | undefined>();
  #linksOnDisk?: readonly string[];

  constructor(root: string) {
    this.root = realPathOf(root);
  }

  /** By place. There is no node where one goes away. */
  get changed(): ReadonlyMap<string, DiskNode | undefined> {
    return this.#changed;
  }

  at(place: string): DiskNode | undefined {
    return this.#changed.has(place) ? this.#changed.get(place) : this.originalAt(place);
  }

  set(place: string, node: DiskNode | undefined): void {
    this.originalAt(place);
    this.#changed.set(place, node);
  }

  originalAt(place: string): DiskNode | undefined {
    if (!this.#originals.has(place)) this.#originals.set(place, this.#read(place));
    return this.#originals.get(place);
  }

  /** The place that a path leads to, through every link. */
  follow(path: string): string {
    return realPathOf(path, (step) => {
      const node = this.at(step);
      return node?.kind === "link" ? node.target : undefined;
    });
  }

  /** The place of a path. A link at its end is not followed. */
  placeOf(path: string): string {
    return join(this.follow(dirname(path)), basename(path));
  }

  /** The names in the folder at a place. */
  namesIn(place: string): string[] {
    const isOnDisk = this.originalAt(place)?.kind === "folder";
    const onDisk = isOnDisk ? this.#access(place, () => readdirSync(place)) : [];
    const added = [...this.#changed.keys()]
      .filter((path) => dirname(path) === place)
      .map((path) => basename(path));
    return [...new Set([...onDisk, ...added])].filter((name) => this.at(join(place, name))).sort();
  }

  /** The node at a place and all those below it, a folder before what it holds. No link is followed. */
  subtree(place: string): [string, DiskNode][] {
    const node = this.at(place);
    if (!node) return [];
    const names = node.kind === "folder" ? this.namesIn(place) : [];
    return [[place, node], ...names.flatMap((name) => this.subtree(join(place, name)))];
  }

  /** Every path at or below this one that leads to a file. A link back to a folder above is not entered. */
  filesAt(path: string, above: readonly string[] = [this.follow(dirname(path))]): string[] {
    const place = this.follow(path);
    const kind = this.at(place)?.kind;
    if (kind === "file") return [path];
    if (kind !== "folder" || above.some((folder) => isWithin(folder, place))) return [];
    return this.namesIn(place).flatMap((name) => this.filesAt(`${path}/${name}`, [...above, place]));
  }

  /** The symbolic links in the whole tree, with their places. */
  links(): [string, LinkNode][] {
    this.#linksOnDisk ??= linksBelow(this.root);
    return [...new Set([...this.#linksOnDisk, ...this.#changed.keys()])].flatMap(
      (place): [string, LinkNode][] => {
        const node = this.at(place);
        return node?.kind === "link" ? [[place, node]] : [];
      },
    );
  }

  #read(place: string): DiskNode | undefined {
    const stats = this.#access(place, () => entryAt(place));
    if (!stats) return undefined;
    const attributes = attributesOf(stats);
    if (stats.isSymbolicLink()) return { ...attributes, kind: "link", target: readlinkSync(place) };
    if (!stats.isFile()) return { ...attributes, kind: stats.isDirectory() ? "folder" : "special" };
    let bytes: Buffer | undefined;
    return {
      ...attributes,
      kind: "file",
      bytes: () => (bytes ??= this.#access(place, () => readFileSync(place))),
      inode: stats.nlink > 1 ? { id: `${stats.dev}:${stats.ino}`, names: stats.nlink } : undefined,
    };
  }

  #access<T>(place: string, read: () => T): T {
    try {
      return read();
    } catch (cause) {
      if (!isSystemError(cause)) throw cause;
      const location = startOf(relative(this.root, place));
      throw new ContentError(error("unreadable", `cannot read this: ${reasonOf(cause)}`, location));
    }
  }
}

/** A folder that cannot be read is passed over: no build reads it either. */
function linksBelow(folder: string): string[] {
  let entries: Dirent[] = [];
  succeeds(() => (entries = readdirSync(folder, { withFileTypes: true })));
  return entries.flatMap((entry) => {
    if (entry.isSymbolicLink()) return join(folder, entry.name);
    const isSearched = entry.isDirectory() && !NOT_SEARCHED_FOR_LINKS.includes(entry.name);
    return isSearched ? linksBelow(join(folder, entry.name)) : [];
  });
}
