// The one place that replaces files. A batch of writes has three phases:
//
// 1. Prepare. New content goes to temporary files. A full disk or a read-only folder nearly always shows here.
// 2. Switch. Renames put it in place, so no reader sees half a file. What is replaced is kept under a temporary name.
// 3. Clean up. The temporary names go.
//
// After a failure in the first two, every step is undone in reverse. Undoing only renames and removes, so it needs no
// free space, and brings back the very files that were there.
import {
  chmodSync,
  closeSync,
  ftruncateSync,
  linkSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  statSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../diagnostics/diagnostic.ts";
import { attributesOf, setAttributes, type FileAttributes } from "./attributes.ts";
import { writeChunks, type Chunk } from "./chunks.ts";
import { entryAt } from "./real-path.ts";
import { withoutInterruption } from "./signals.ts";
import { isSystemError, reasonOf, succeeds } from "./system-error.ts";

/** The operating system refused a step of a batch. */
export class WriteError extends UsageError {
  readonly path: string;
  readonly code: string | undefined;
  readonly reason: string;

  constructor(path: string, cause: NodeJS.ErrnoException, notes: readonly string[] = []) {
    super(`cannot write ${path}: ${reasonOf(cause)}`, notes);
    this.path = path;
    this.code = cause.code;
    this.reason = reasonOf(cause);
  }
}

/** Carries out all the writes that `describe` adds to the batch, or none. Ctrl-C takes effect only afterwards. */
export function writeAtomically(describe: (batch: Batch) => void): void {
  withoutInterruption(() => new Batch().run(describe));
}

/**
 * A cheaper `writeAtomically` for files that the tool can generate again. They are prepared at `<staging>0`,
 * `<staging>1` and so on, which the caller clears after a killed run. A file that is replaced loses its mode and
 * owner, and is not restored after a failure.
 */
export function writeGenerated<T>(staging: string, describe: (batch: Pick<Batch, "file">) => T): T {
  return new Batch(staging).run(describe);
}

interface FileOperation {
  /** The path to report if the step fails. */
  readonly path: string;
  run(): void;
}

/** Writes that happen together, in the order given. Missing folders are made. A link at a path is never followed. */
export class Batch {
  readonly #staging: string | undefined;
  readonly #switches: FileOperation[] = [];
  readonly #undoing: FileOperation[] = [];
  readonly #temporaries = new Set<string>();
  readonly #knownFolders = new Set<string>();
  readonly #emptiedFolders: string[] = [];
  #count = 0;
  #currentPath = "";

  constructor(staging?: string) {
    this.#staging = staging;
  }

  /**
   * Makes a file with the given attributes, or replaces one, which keeps its own. Returns where the content lies until
   * the switch.
   */
  file(path: string, chunks: Iterable<Chunk>, attributes: FileAttributes = {}): string {
    const temporary = this.#prepare(path);
    if (this.#staging !== undefined) {
      writeChunks(temporary, "w", attributes.mode, chunks);
      this.#switches.push({ path, run: () => this.#moveIn(temporary, path) });
      return temporary;
    }
    const old = entryAt(path);
    const wanted = old?.isFile() ? attributesOf(old) : attributes;
    writeChunks(temporary, "wx", wanted.mode === undefined ? undefined : 0o600, chunks);
    // Another user's file keeps its owner only if it is overwritten in place. That is not done if it has other hard
    // links, as they would change too.
    if (!setAttributes(temporary, wanted) && old?.isFile() && old.nlink === 1)
      this.#switches.push({ path, run: () => this.#overwrite(temporary, path) });
    else this.#switches.push({ path, run: () => this.#replace(temporary, path) });
    return temporary;
  }

  /** Gives one more name to content that `file` has prepared. */
  hardLink(path: string, prepared: string): void {
    const temporary = this.#prepare(path);
    linkSync(prepared, temporary);
    this.#switches.push({ path, run: () => this.#replace(temporary, path) });
  }

  symbolicLink(path: string, target: string, { owner }: FileAttributes = {}): void {
    const temporary = this.#prepare(path);
    symlinkSync(target, temporary);
    setAttributes(temporary, { owner });
    this.#switches.push({ path, run: () => this.#replace(temporary, path) });
  }

  /** Makes a folder. Add it after what it holds, as its mode may forbid writing. */
  folder(path: string, attributes: FileAttributes): void {
    this.#currentPath = path;
    this.#makeFolder(path);
    const run = (): void => {
      const { mode } = statSync(path);
      setAttributes(path, attributes);
      this.#undoing.push({ path, run: () => chmodSync(path, mode) });
    };
    this.#switches.push({ path, run });
  }

  /** Renames a file, a link, or a folder with all that it holds. */
  move(from: string, to: string): void {
    this.#currentPath = to;
    this.#makeFolder(dirname(to));
    this.#switches.push({ path: from, run: () => this.#rename(from, to) });
  }

  /** Removes a file or a link. */
  remove(path: string): void {
    this.#switches.push({ path, run: () => this.#rename(path, this.#temporaryFor(path)) });
  }

  /** Removes a folder at the very end, unless it still holds something. */
  removeIfEmpty(path: string): void {
    this.#emptiedFolders.push(path);
  }

  run<T>(describe: (batch: Batch) => T): T {
    try {
      const result = describe(this);
      for (const step of this.#switches) {
        this.#currentPath = step.path;
        step.run();
      }
      this.#cleanUp();
      return result;
    } catch (cause) {
      const notes = this.#undo();
      throw isSystemError(cause) ? new WriteError(this.#currentPath, cause, notes) : cause;
    }
  }

  #prepare(path: string): string {
    this.#currentPath = path;
    const temporary = this.#temporaryFor(path);
    this.#makeFolder(dirname(path));
    this.#makeFolder(dirname(temporary));
    this.#undoing.push({ path, run: () => succeeds(() => unlinkSync(temporary)) });
    return temporary;
  }

  /** The name leaves out the file's own, which may already be of the maximum length. Builds ignore dot files. */
  #temporaryFor(path: string): string {
    const number = this.#count++;
    const temporary =
      this.#staging === undefined
        ? join(dirname(path), `.content-${process.pid}-${threadId}-${Date.now()}-${number}.tmp`)
        : this.#staging + number;
    this.#temporaries.add(temporary);
    return temporary;
  }

  #makeFolder(path: string): void {
    if (this.#knownFolders.has(path)) return;
    // Builds that run side by side share their folders, so these are not removed on failure.
    if (this.#staging !== undefined) mkdirSync(path, { recursive: true });
    else if (!entryAt(path)) {
      this.#makeFolder(dirname(path));
      if (mkdirSync(path, { recursive: true }) !== undefined) {
        this.#undoing.push({ path, run: () => succeeds(() => rmdirSync(path)) });
        setAttributes(path, {});
      }
    }
    this.#knownFolders.add(path);
  }

  #moveIn(temporary: string, path: string): void {
    renameSync(temporary, path);
    this.#temporaries.delete(temporary);
  }

  #replace(temporary: string, path: string): void {
    const old = entryAt(path);
    // The rename refuses to put a file in place of a folder.
    if (!old || old.isDirectory()) {
      this.#moveIn(temporary, path);
      this.#undoing.push({ path, run: () => unlinkSync(path) });
      return;
    }
    const kept = this.#temporaryFor(path);
    // On a file system without hard links, the file is missing for a moment.
    if (!succeeds(() => linkSync(path, kept))) {
      this.#rename(path, kept);
      return this.#moveIn(temporary, path);
    }
    try {
      this.#moveIn(temporary, path);
    } catch (cause) {
      succeeds(() => unlinkSync(kept));
      throw cause;
    }
    this.#undoing.push({ path, run: () => renameSync(kept, path) });
  }

  #overwrite(temporary: string, path: string): void {
    const [before, after] = [readFileSync(path), readFileSync(temporary)];
    // This frees the space that the file may need.
    unlinkSync(temporary);
    closeSync(openSync(path, "r+"));
    this.#undoing.push({ path, run: () => overwrite(path, before) });
    overwrite(path, after);
  }

  #rename(from: string, to: string): void {
    renameSync(from, to);
    this.#undoing.push({ path: from, run: () => renameSync(to, from) });
    for (const temporary of [...this.#temporaries]) {
      if (temporary.startsWith(`${from}/`)) this.#temporaries.add(to + temporary.slice(from.length));
    }
  }

  #cleanUp(): void {
    for (const temporary of this.#temporaries) succeeds(() => unlinkSync(temporary));
    for (const folder of this.#emptiedFolders) succeeds(() => rmdirSync(folder));
  }

  /**
   * Returns a note on each file that could not be brought back. Its old content then stays under the temporary name.
   */
  #undo(): string[] {
    return this.#undoing
      .toReversed()
      .filter((step) => !succeeds(step.run))
      .map(({ path }) => `${path} could not be restored: look for a .content-*.tmp file beside it`);
  }
}

/** Truncates only after writing, so that the space for restoring the old content stays allocated. */
function overwrite(path: string, bytes: Buffer): void {
  const descriptor = openSync(path, "r+");
  try {
    writeFileSync(descriptor, bytes);
    ftruncateSync(descriptor, bytes.length);
  } finally {
    closeSync(descriptor);
  }
}
