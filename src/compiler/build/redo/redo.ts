import { closeSync, fstatSync, openSync } from "node:fs";
import { join } from "node:path";
import { decodeData } from "../../../base/data.ts";
import type { FileRange } from "../../../base/files/chunks.ts";
import { isSystemError } from "../../../base/files/system-error.ts";
import { writeIndented } from "../../../syntax/xml/write.ts";
import { Tree } from "../../../tree/tree.ts";
import { UnitCache } from "../../cache/cache.ts";
import { amendManifest, outputStampOf, type StoredManifest, type WrittenFile } from "../../cache/manifest.ts";
import type { PathRead, TrackedFiles } from "../../cache/tracked-files.ts";
import { timeTexts } from "../../emit/pieces.ts";
import { replaceOutputs } from "../leftovers.ts";
import { cacheDirOf, treeOptionsOf, type BuildRequest, type ProductOutcome } from "../options.ts";
import { publish } from "../publish.ts";
import { joinPieces } from "./join-pieces.ts";
import { editedRulesOf, redoRule, type RedoneRule } from "./redo-rule.ts";
import { piecesOf } from "./rule-pieces.ts";
import { writePlaces, type MappedRule, type StreamMap } from "./stream-map.ts";

/** A product in which only files of single rules have changed since its last build. */
export interface EditedProduct {
  readonly id: string;
  readonly manifest: StoredManifest<Required<ProductOutcome>>;
  readonly map: StreamMap;
  readonly changed: readonly PathRead[];
}

/** Brings data streams up to date by doing single rules again. stream-map.ts explains when that is right. */
export class Redoer {
  readonly #request: BuildRequest;
  readonly #files: TrackedFiles;
  readonly #tree: Tree;

  constructor(request: BuildRequest, files: TrackedFiles) {
    this.#request = request;
    this.#files = files;
    this.#tree = new Tree(files, treeOptionsOf(request));
  }

  /** Nothing, if the product needs a full build after all. */
  async redo(product: EditedProduct): Promise<ProductOutcome | undefined> {
    const { id, manifest, map } = product;
    const { out, time = new Date() } = this.#request;
    const fresh = await this.#freshPieces(product);
    const [stream] = manifest.outputs;
    if (!stream || !fresh || this.#files.changedInUse) return undefined;
    const texts = timeTexts(time);
    for (const { label, piece } of map.times) fresh.set(piece, Buffer.from(texts[label]));
    const last = this.#open(stream);
    if (!last) return undefined;

    const joined = joinPieces(last, map, fresh);
    let outputs: WrittenFile[];
    try {
      outputs = publish(out, [{ path: stream.path, chunks: joined.chunks }]);
    } finally {
      closeSync(last.descriptor);
    }
    replaceOutputs(this.#request, id, [{ path: stream.path, kind: "datastream" }]);
    const dir = cacheDirOf(this.#request, id);
    for (const written of outputs) writePlaces(dir, manifest.id, written, joined.map);
    amendManifest(dir, manifest, { outputs, paths: this.#files.restamped(manifest.paths) ?? manifest.paths });
    return manifest.outcome;
  }

  close(): void {
    this.#tree.close();
  }

  async #freshPieces({ manifest, map, changed }: EditedProduct): Promise<Map<number, Buffer> | undefined> {
    const edited = editedRulesOf(this.#tree, map, changed);
    if (!edited) return undefined;
    const known = new Set<string>(manifest.paths.map(({ read }) => read));
    const redone = [...edited].map(async (index) => {
      const mapped = decodeData(map.rules[index] ?? "") as unknown as MappedRule;
      const rule = await redoRule(this.#tree, new UnitCache(this.#files), map, { index, mapped, known });
      return rule && bytesOfPieces(map, mapped, rule);
    });
    const all = await Promise.all(redone);
    return all.every((pieces) => pieces !== undefined) ? new Map(all.flat()) : undefined;
  }

  /** Nothing, if it has been replaced meanwhile, as by another build. */
  #open({ path, stamp }: WrittenFile): FileRange | undefined {
    let descriptor: number;
    try {
      descriptor = openSync(join(this.#request.out, path), "r");
    } catch (cause) {
      if (isSystemError(cause)) return undefined;
      throw cause;
    }
    const stats = fstatSync(descriptor);
    if (outputStampOf(stats) === stamp) return { descriptor, start: 0, end: stats.size };
    closeSync(descriptor);
    return undefined;
  }
}

function bytesOfPieces(
  map: StreamMap,
  { loaded }: MappedRule,
  { built, entities }: RedoneRule,
): [piece: number, bytes: Buffer][] {
  return piecesOf(map.product, built, entities).flatMap((node, index): [number, Buffer][] => {
    const piece = loaded?.pieces[index] ?? -1;
    if (node === undefined || piece < 0) return [];
    return [[piece, Buffer.from(writeIndented(node, " ".repeat(map.indents[piece] ?? 0)).xml)]];
  });
}
