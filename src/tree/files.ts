import { readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { ContentError, error, startOf, type Diagnostic } from "../base/diagnostics/diagnostic.ts";
import { decodeText } from "../base/text/decode.ts";

/** Names in code-unit order, so that nothing depends on the order in which files were made. */
export interface Listing {
  readonly files: readonly string[];
  readonly dirs: readonly string[];
}

/** Read access to a tree. Paths are relative to its root, with forward slashes. */
export interface FileSource {
  text(path: string): string | undefined;
  /** A folder that does not exist is empty. */
  list(dir: string): Listing;
}

/** Files that stand in for those on disk, to try out an edit. A path that maps to undefined counts as deleted. */
export type Overlay = ReadonlyMap<string, Buffer | undefined>;

/** What the Python child read, and the stamp that it had just before (python/hook_reads.py). */
export type OutsideRead = readonly [read: `${"file" | "dir" | "env"}:${string}`, stamp: string];

const MAX_FILE_BYTES = 32 * 1024 * 1024;
const EDITOR_LITTER = /^[.#]|~$|\.(bak|orig|rej|save|sw[op]|tmp)$|^(__pycache__|desktop\.ini|Thumbs\.db)$/;

/** The files of a tree as one build sees them: each is read once. */
export class Files implements FileSource {
  readonly root: string;
  readonly #overlay: Overlay;
  readonly #texts = new Map<string, string | undefined>();
  readonly #listings = new Map<string, Listing>();
  readonly #links = new Set<string>();

  constructor(root: string, overlay: Overlay = new Map()) {
    this.#overlay = overlay;
    this.root = resolve(root);
  }

  text(path: string): string | undefined {
    if (!this.#texts.has(path)) {
      const bytes = this.#overlay.has(path) ? this.#overlay.get(path) : this.readBytes(path);
      this.#texts.set(path, bytes && decodeText(bytes, path));
    }
    return this.#texts.get(path);
  }

  list(dir: string): Listing {
    let listing = this.#listings.get(dir);
    if (!listing) {
      const { files, dirs } = this.readListing(dir);
      listing = overlaidListing({ files, dirs }, dir, this.#overlay);
      this.#listings.set(dir, listing);
    }
    return listing;
  }

  /** A path with all its links followed. A path that does not exist is returned unchanged. */
  realPath(path: string): string {
    const real = this.#ifPresent(path, (absolute) => realpathSync.native(absolute));
    return real === undefined ? path : relative(realpathSync.native(this.root), real);
  }

  /** Whether a path, with its links followed, stays below a folder. */
  contains(path: string, dir = "."): boolean {
    const root = realpathSync.native(this.root);
    const fromDir = relative(resolve(root, this.realPath(dir)), resolve(root, this.realPath(path)));
    return fromDir !== ".." && !fromDir.startsWith("../") && !isAbsolute(fromDir);
  }

  /** Called when the Python child has read something, so that a cache can track it too. */
  readElsewhere?(...read: OutsideRead): void;

  protected keepText(path: string, text: string): void {
    this.#texts.set(path, text);
  }

  protected statOf(path: string): Stats | undefined {
    return this.#ifPresent(path, (absolute) => statSync(absolute, { throwIfNoEntry: false }));
  }

  protected readBytes(path: string, stats = this.statOf(path)): Buffer | undefined {
    if (!stats?.isFile()) return undefined;
    if (stats.size > MAX_FILE_BYTES) {
      throw new ContentError(
        error("limit", `this file is larger than ${MAX_FILE_BYTES >> 20} MiB`, startOf(path)),
      );
    }
    return this.#ifPresent(path, (absolute) => readFileSync(absolute));
  }

  protected readListing(dir: string): Listing & { readonly hasLinks?: boolean } {
    if (this.#links.has(dir)) this.#refuseLoop(dir);
    const entries = this.#ifPresent(dir, (absolute) => readdirSync(absolute, { withFileTypes: true })) ?? [];
    const files: string[] = [];
    const dirs: string[] = [];
    for (const entry of entries) {
      if (!EDITOR_LITTER.test(entry.name)) (this.#isDirectory(dir, entry) ? dirs : files).push(entry.name);
    }
    return {
      files: files.sort(),
      dirs: dirs.sort(),
      hasLinks: entries.some((entry) => entry.isSymbolicLink()),
    };
  }

  /** Throws for a link to a folder that contains the link, as a walk through it would never end. */
  #refuseLoop(link: string): void {
    const above = [...link.matchAll(/\//g)].map(({ index }) => link.slice(0, index));
    if (above.some((dir) => this.contains(dir, link)))
      throw new ContentError(
        error("link-loop", "this link leads back to a folder that holds it", startOf(link)),
      );
  }

  #isDirectory(dir: string, entry: Dirent): boolean {
    if (!entry.isSymbolicLink()) return entry.isDirectory();
    this.#links.add(pathIn(dir, entry.name));
    return this.#ifPresent(`${dir}/${entry.name}`, (absolute) => statSync(absolute).isDirectory()) ?? false;
  }

  #ifPresent<T>(path: string, access: (absolute: string) => T): T | undefined {
    try {
      return access(`${this.root}/${path}`);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code === undefined) throw cause;
      if (code === "ENOENT" || code === "ENOTDIR") return undefined;
      throw new ContentError(
        error("unreadable", `cannot read this: ${message.split(",")[0]}`, startOf(path)),
      );
    }
  }
}

function overlaidListing(listing: Listing, dir: string, overlay: Overlay): Listing {
  if (overlay.size === 0) return listing;
  const [files, dirs] = [new Set(listing.files), new Set(listing.dirs)];
  const prefix = pathIn(dir, "");
  for (const [path, bytes] of overlay) {
    const [name, deeper] = path.startsWith(prefix) ? path.slice(prefix.length).split("/") : [];
    if (name && bytes) (deeper ? dirs : files).add(name);
    else if (name && !deeper) files.delete(name);
  }
  return { files: [...files].sort(), dirs: [...dirs].sort() };
}

export function isEmpty({ files, dirs }: Listing): boolean {
  return files.length + dirs.length === 0;
}

export function isYamlName(name: string): boolean {
  return name.endsWith(".yml") || name.endsWith(".yaml");
}

/** The path of `<stem>.yml` or `<stem>.yaml` in a folder. If both exist, it reports an error and uses `.yml`. */
export function findYaml(
  source: FileSource & { report(diagnostic: Diagnostic): void },
  dir: string,
  stem: string,
): string | undefined {
  // The top folder is not listed, as it gains files that are no part of the tree, and each would look like a change.
  const exists = (name: string): boolean =>
    dir === "." ? source.text(name) !== undefined : source.list(dir).files.includes(name);
  const [name, duplicate] = [`${stem}.yml`, `${stem}.yaml`].filter(exists);
  if (duplicate)
    source.report(
      error("ambiguous-file", `${name} is beside it; keep one of them`, startOf(pathIn(dir, duplicate))),
    );
  return name && pathIn(dir, name);
}

export function filesIn(source: FileSource, dir: string, wanted: (name: string) => boolean): string[] {
  return source
    .list(dir)
    .files.filter(wanted)
    .map((name) => pathIn(dir, name));
}

/** The files in a folder at any depth, except those in folders with one of the `skipped` names. */
export function filesBelow(source: FileSource, dir: string, skipped: readonly string[] = []): string[] {
  const { files, dirs } = source.list(dir);
  return [
    ...files.map((name) => pathIn(dir, name)),
    ...dirs.flatMap((name) => (skipped.includes(name) ? [] : filesBelow(source, pathIn(dir, name), skipped))),
  ];
}

/**
 * The text of a file, for a search through files that no build may need. A picture or another file that is not text
 * holds nothing to find, so it is empty. If a build does need the file, the build says what is wrong with it.
 */
export function textToSearch(source: FileSource, path: string): string {
  try {
    return source.text(path) ?? "";
  } catch (cause) {
    const code = cause instanceof ContentError ? cause.diagnostics[0]?.code : undefined;
    if (code === "encoding" || code === "limit") return "";
    throw cause;
  }
}

export function pathIn(dir: string, name: string): string {
  return dir === "." ? name : `${dir}/${name}`;
}

/** The name of a file without its folder and extension. */
export function stemOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1).replace(/\.[^.]*$/, "");
}
