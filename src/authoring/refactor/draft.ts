import { dirname, join, relative } from "node:path";
import { ContentError, error, locationIn, startOf } from "../../base/diagnostics/diagnostic.ts";
import { isWithin } from "../../base/files/real-path.ts";
import { decodeText } from "../../base/text/decode.ts";
import { encodeLike } from "../../base/text/encode.ts";
import { insertLines, splice } from "../../syntax/edit/text.ts";
import { Boundary } from "../../tree/boundary.ts";
import { Files, type Overlay } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";
import { changesOf } from "./pending/changes.ts";
import { type FileNode, PendingNodes } from "./pending/nodes.ts";
import { overlayOf } from "./pending/overlay.ts";
import { copyNodes, detach, moveNodes, type Relocation } from "./pending/relocate.ts";
import { pathBefore, type Plan } from "./plan.ts";

/**
 * A tree with edits that are not yet written. Text is seen as the build sees it, with plain line ends, and each
 * edit is seen by the next: find offsets in `text(path)` just before using them. Reading and editing follow symbolic
 * links, so an edit shows under every path that leads to the file. Moving and copying take a link as a link.
 */
export class Draft {
  readonly root: string;
  readonly #nodes: PendingNodes;
  readonly #moves: Relocation[] = [];
  readonly #copies: string[] = [];
  /** For each edited place, the path by which the edit was asked for. */
  readonly #editedAs = new Map<string, string>();
  readonly #vacatedPaths: string[] = [];
  readonly #notes: string[] = [];
  readonly #warnings = new Set<string>();

  constructor(root: string) {
    this.root = root;
    this.#nodes = new PendingNodes(root);
  }

  exists(path: string): boolean {
    return this.#fileAt(path) !== undefined;
  }

  bytes(path: string): Buffer {
    const file = this.#fileAt(path);
    if (!file) throw new ContentError(error("missing-file", "this file is missing", startOf(path)));
    return file.bytes();
  }

  text(path: string): string {
    return decodeText(this.bytes(path), path);
  }

  /** The same for all the paths that lead to one file through symbolic links. */
  realPath(path: string): string {
    return this.#relative(this.#nodes.follow(this.#absolute(path)));
  }

  /** Every file below a folder, at any depth. */
  filesBelow(dir: string): string[] {
    const folder = this.#absolute(dir);
    const files = this.#nodes.filesAt(folder).filter((file) => file !== folder);
    return files.map((file) => dir + file.slice(folder.length)).sort();
  }

  /** Replaces a file's text, or makes the file with a mode. */
  write(path: string, text: string, mode?: number): void {
    const old = this.#fileAt(path)?.bytes();
    const bytes = old ? encodeLike(old, text) : Buffer.from(text);
    if (old?.equals(bytes)) return;
    this.#detachFromOriginal(path);
    const place = this.#nodes.follow(this.#absolute(path));
    const node = this.#nodes.at(place) ?? { kind: "file", mode };
    if (node.kind !== "file") throw refusal(path, "this is not a file");
    this.#makeFolder(dirname(place));
    this.#nodes.set(place, { ...node, bytes: () => bytes, isEdited: true });
    this.#editedAs.set(place, path);
  }

  replace(path: string, start: number, end: number, replacement: string): void {
    this.write(path, splice(this.text(path), start, end, replacement));
  }

  /** Adds whole lines at an offset that starts a line or ends the file. */
  insertLines(path: string, offset: number, lines: readonly string[]): void {
    this.write(path, insertLines(this.text(path), offset, lines));
  }

  /** Copies a file, a link or a whole folder, if there is one. No later edit of the copy reaches the original. */
  copy(from: string, to: string): void {
    const copy = this.#prepareRelocation(from, to);
    copyNodes(this.#nodes, copy);
    this.#copies.push(copy.to);
    for (const [place, { kind }] of this.#nodes.subtree(copy.from))
      if (kind === "special")
        this.note(`${this.#relative(place)} is a pipe, socket or device, and is not copied.`);
  }

  /** Moves a file, a link or a whole folder, and mends the links that lead to it from anywhere in the tree. */
  move(from: string, to: string): void {
    const move = this.#prepareRelocation(from, to);
    this.#vacatedPaths.push(...this.#nodes.filesAt(this.#absolute(from)));
    moveNodes(this.#nodes, move);
    if (this.#nodes.originalAt(move.from)) this.#moves.push(move);
  }

  note(text: string): void {
    if (!this.#notes.includes(text)) this.#notes.push(text);
  }

  warn(text: string): void {
    this.#warnings.add(text);
  }

  /** Gives up, pointing at what cannot be rewritten safely. */
  refuse(path: string, offset: number, message: string, notes: readonly string[] = []): never {
    throw new ContentError(error("refused", message, locationIn(path, this.text(path), offset), notes));
  }

  /** For a `Tree` that shows what a build would see after the edits. */
  overlay(): Overlay {
    const edited = [...this.#editedAs.values()].map((path) => this.#absolute(path));
    return overlayOf(this.#nodes, [...edited, ...this.#vacatedPaths]);
  }

  /** Refuses any change outside the top layer. */
  plan(): Plan {
    const { changes, folders, notes } = changesOf(this.#nodes);
    const moves = this.#moves.map(({ from, to }) => ({ from: this.#relative(from), to: this.#relative(to) }));
    const boundary = new Boundary(this.root, findLayers(new Files(this.root)));
    for (const { path } of [...changes, ...folders]) {
      const place = join(this.#nodes.root, path);
      boundary.check(pathBefore(moves, this.#editedAs.get(place) ?? path), place);
    }
    return { changes, folders, moves, notes: [...this.#notes, ...notes], warnings: [...this.#warnings] };
  }

  #fileAt(path: string): FileNode | undefined {
    const node = this.#nodes.at(this.#nodes.follow(this.#absolute(path)));
    return node?.kind === "file" ? node : undefined;
  }

  #makeFolder(place: string): void {
    if (this.#nodes.at(place)) return;
    this.#makeFolder(dirname(place));
    this.#nodes.set(place, { kind: "folder" });
  }

  /** Folders that hold nothing are not in the way: git leaves such behind. */
  #prepareRelocation(from: string, to: string): Relocation {
    const [source, target] = [
      this.#nodes.placeOf(this.#absolute(from)),
      this.#nodes.placeOf(this.#absolute(to)),
    ];
    for (const [place, { kind }] of this.#nodes.subtree(target)) {
      const incoming = this.#nodes.at(source + place.slice(target.length));
      if (kind !== "folder" || (incoming && incoming.kind !== "folder"))
        throw refusal(this.#relative(place), `this ${kind === "special" ? "file" : kind} already exists`);
    }
    if (this.#nodes.at(source)) this.#makeFolder(dirname(target));
    return { from: source, to: target };
  }

  #detachFromOriginal(path: string): void {
    const absolute = this.#absolute(path);
    for (let folder = absolute; isWithin(folder, this.#nodes.root); folder = dirname(folder)) {
      const place = this.#nodes.placeOf(folder);
      if (!this.#copies.includes(place)) continue;
      for (const link of detach(this.#nodes, place, place + absolute.slice(folder.length)))
        this.note(`${this.#relative(link)} is not a link like its original, because the copy has to differ.`);
      return;
    }
  }

  #absolute(path: string): string {
    return join(this.#nodes.root, path);
  }

  #relative(place: string): string {
    return relative(this.#nodes.root, place);
  }
}

function refusal(path: string, message: string): ContentError {
  return new ContentError(error("refused", message, startOf(path)));
}
