import type { BlobReader } from "../../base/git/blobs.ts";
import { plainBytes } from "../../base/text/decode.ts";
import type { Action, ItemKind, TouchRow } from "../schema.ts";
import type { ChangedFile } from "./commits.ts";
import { entriesThatMayDiffer } from "./entries.ts";
import { type PathOwner, ownerOfPath } from "./paths.ts";

export type Touch = Omit<TouchRow, "change">;

export interface IdentifiedFile extends ChangedFile {
  readonly subject: PathOwner;
}

/** One file of a thing, or its entry in a shared file. The two sides are only ever compared. */
interface ItemPart {
  readonly subject: PathOwner & { readonly source?: string };
  readonly before: string | undefined;
  readonly after: string | undefined;
  readonly isEntry?: boolean;
}

const EMPTY = Buffer.alloc(0);

/** Turns the files of each change into the things that it touched. It is fastest when given the changes in order. */
export class TouchReader {
  readonly #blobs: BlobReader;
  readonly #subjects = new Map<string, PathOwner>();
  /** The latest version of each file, which is what the next change to it starts from. */
  readonly #latest = new Map<string, { hash: string; content: Promise<Buffer | undefined> }>();

  constructor(blobs: BlobReader) {
    this.#blobs = blobs;
  }

  identify(file: ChangedFile): IdentifiedFile {
    const subject = this.#subjects.get(file.path) ?? ownerOfPath(file.path);
    this.#subjects.set(file.path, subject);
    return { path: file.path, before: file.before, after: file.after, subject };
  }

  async touchesOf(files: readonly IdentifiedFile[]): Promise<Touch[]> {
    const shared = files.filter(({ subject }) => subject.format);
    // A file that only moved has the same entries.
    const placed = ({ subject }: IdentifiedFile, hash?: string): string =>
      `${hash} ${subject.product} ${subject.kind === "other" || subject.name}`;
    const removed = new Set(shared.filter(({ after }) => !after).map((file) => placed(file, file.before)));
    const added = new Set(shared.filter(({ before }) => !before).map((file) => placed(file, file.after)));
    const entries = await Promise.all(
      shared.map((file) => {
        const key = placed(file, file.before ?? file.after);
        const moved = !(file.before && file.after) && removed.has(key) && added.has(key);
        return this.#changedEntries(moved ? { ...file, before: undefined, after: undefined } : file);
      }),
    );
    return summarize([...files, ...entries.flat()]);
  }

  async #changedEntries(file: IdentifiedFile): Promise<ItemPart[]> {
    const { format, kind: holder, name: holderName, product } = file.subject;
    if (!format) return [];
    const latest = this.#latest.get(file.path);
    const older = latest && latest.hash === file.before ? latest.content : this.#read(file.before);
    const newer = this.#read(file.after);
    if (file.after) this.#latest.set(file.path, { hash: file.after, content: newer });
    else this.#latest.delete(file.path);

    const [then, now] = await Promise.all([older, newer]);
    if (!then || !now) return [];
    const [before, after] = entriesThatMayDiffer(format, then, now);
    const changed: string[] = [];
    for (const [key, text] of after) if (before.get(key) !== text) changed.push(key);
    for (const key of before.keys()) if (!after.has(key)) changed.push(key);
    return changed.map((key) => {
      const kind = key.slice(0, key.indexOf(" ")) as ItemKind;
      const source = kind === "selection" ? `${holder}:${holderName}` : undefined;
      const part = kind === "rule" ? "definition" : undefined;
      const subject = { kind, name: key.slice(kind.length + 1), product, source, part };
      return { subject, before: before.get(key), after: after.get(key), isEntry: true };
    });
  }

  #read(hash: string | undefined): Promise<Buffer | undefined> {
    return hash ? this.#blobs.read(hash).then((bytes) => bytes && plainBytes(bytes)) : Promise.resolve(EMPTY);
  }
}

function summarize(pieces: readonly ItemPart[]): Touch[] {
  const things = new Map<string, [ItemPart, ...ItemPart[]]>();
  for (const piece of pieces) {
    const { kind, name, product, source } = piece.subject;
    const key = `${kind}\0${name}\0${product}\0${source}`;
    if (!things.get(key)?.push(piece)) things.set(key, [piece]);
  }
  return [...things.values()].map((own) => {
    const { kind, name, product = null, source = null } = own[0].subject;
    const parts = [...new Set(own.flatMap(({ subject }) => subject.part ?? []))].sort().join() || null;
    const inferred = own.every(({ subject }) => subject.inferred) ? 1 : 0;
    return { kind, name, product, source, action: actionOf(own), parts, inferred };
  });
}

function actionOf(pieces: readonly ItemPart[]): Action {
  const side = (which: "before" | "after"): string =>
    pieces
      .flatMap((piece) => piece[which] ?? [])
      .sort()
      .join("\0");
  if (
    pieces.length > 1 &&
    !pieces.some(({ before, after }) => before && after) &&
    side("before") === side("after")
  )
    return "moved";
  // A thing comes and goes with its definition. A new test of a rule modifies the rule.
  const defining = pieces.filter(defines);
  if (defining.length === 0) return "modified";
  if (defining.every(({ before }) => !before)) return "added";
  return defining.every(({ after }) => !after) ? "removed" : "modified";
}

function defines(piece: ItemPart & { readonly path?: string }): boolean {
  const { kind, name, part, format } = piece.subject;
  if (piece.isEntry) return true;
  if (kind === "rule") return part === "definition";
  if (kind === "template") return /\/template\.ya?ml$/.test(piece.path ?? "");
  if (kind === "policy") return /\/([^/]+)\.ya?ml$/.exec(piece.path ?? "")?.[1] === name;
  if (kind === "product") return format !== undefined;
  return kind !== "other";
}
