import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { ContentError, error, locationIn, startOf } from "../../base/diagnostics/diagnostic.ts";
import { decodeText } from "../../base/text/decode.ts";
import { encodeLike } from "../../base/text/encode.ts";
import type { Overlay } from "../../tree/files.ts";
import type { FileChange, Plan } from "./plan.ts";

interface File {
  readonly bytes: Buffer;
  readonly mode?: number;
}

/**
 * A tree with edits that are not yet written. Text is seen as the build sees it, with plain line ends, and each
 * edit is seen by the next: find offsets in `text(path)` just before using them.
 */
export class Draft {
  readonly root: string;
  readonly #originals = new Map<string, File | undefined>();
  readonly #edited = new Map<string, File | undefined>();
  readonly #notes: string[] = [];

  constructor(root: string) {
    this.root = root;
  }

  exists(path: string): boolean {
    return this.#current(path) !== undefined;
  }

  text(path: string): string {
    return decodeText(this.#required(path).bytes, path);
  }

  /** Every file below a folder, at any depth. */
  filesBelow(dir: string): string[] {
    const absolute = join(this.root, dir);
    const onDisk = existsSync(absolute) ? readdirSync(absolute, { recursive: true, encoding: "utf8" }) : [];
    const paths = [...onDisk.map((name) => posix.join(dir, name)), ...this.#edited.keys()];
    return [...new Set(paths)].filter((path) => path.startsWith(`${dir}/`) && this.exists(path)).sort();
  }

  /** Replaces a file's text, or makes the file. */
  write(path: string, text: string, mode?: number): void {
    const file = this.#current(path);
    this.#edited.set(path, {
      bytes: file ? encodeLike(file.bytes, text) : Buffer.from(text),
      mode: mode ?? file?.mode,
    });
  }

  replace(path: string, start: number, end: number, replacement: string): void {
    const text = this.text(path);
    this.write(path, text.slice(0, start) + replacement + text.slice(end));
  }

  /** Adds whole lines at an offset that starts a line or ends the file. */
  insertLines(path: string, offset: number, lines: readonly string[]): void {
    const unfinished = offset > 0 && this.text(path)[offset - 1] !== "\n";
    this.replace(path, offset, offset, `${unfinished ? "\n" : ""}${lines.join("\n")}\n`);
  }

  copy(from: string, to: string): void {
    if (this.exists(to)) throw new ContentError(error("refused", "this file already exists", startOf(to)));
    this.#edited.set(to, this.#required(from));
  }

  remove(path: string): void {
    this.#original(path);
    this.#edited.set(path, undefined);
  }

  note(text: string): void {
    if (!this.#notes.includes(text)) this.#notes.push(text);
  }

  /** Gives up, pointing at what cannot be rewritten safely. */
  refuse(path: string, offset: number, message: string, notes: readonly string[] = []): never {
    throw new ContentError(error("refused", message, locationIn(path, this.text(path), offset), notes));
  }

  /** For a `Tree` that shows what a build would see after the edits. */
  overlay(): Overlay {
    return new Map([...this.#edited].map(([path, file]) => [path, file?.bytes]));
  }

  plan(): Plan {
    const changes = [...this.#edited].flatMap(([path, file]): FileChange[] => {
      const original = this.#original(path);
      const unchanged = file ? original?.bytes.equals(file.bytes) : !original;
      return unchanged
        ? []
        : [{ path, before: original?.bytes, after: file?.bytes, mode: (file ?? original)?.mode }];
    });
    const foreign = changes.find(({ path }) => path.startsWith("../"));
    if (foreign) {
      const notes = ["override it in this tree, or run the command in that one"];
      throw new ContentError(
        error("refused", "this file belongs to a tree that this one extends", startOf(foreign.path), notes),
      );
    }
    return { changes: changes.sort((a, b) => (a.path < b.path ? -1 : 1)), notes: this.#notes };
  }

  #required(path: string): File {
    const file = this.#current(path);
    if (!file) throw new ContentError(error("missing-file", "this file is missing", startOf(path)));
    return file;
  }

  #current(path: string): File | undefined {
    return this.#edited.has(path) ? this.#edited.get(path) : this.#original(path);
  }

  #original(path: string): File | undefined {
    if (!this.#originals.has(path)) {
      const absolute = join(this.root, path);
      const stats = existsSync(absolute) ? statSync(absolute) : undefined;
      this.#originals.set(
        path,
        stats?.isFile() ? { bytes: readFileSync(absolute), mode: stats.mode & 0o777 } : undefined,
      );
    }
    return this.#originals.get(path);
  }
}
