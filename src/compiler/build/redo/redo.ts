import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeData } from "../../../base/data.ts";
import { isSystemError } from "../../../base/files/system-error.ts";
import { Tree } from "../../../tree/tree.ts";
import { UnitCache } from "../../cache/cache.ts";
import { stampOutput, writeManifest, type Manifest, type WrittenFile } from "../../cache/manifest.ts";
import type { TrackedFiles } from "../../cache/tracked-files.ts";
import { isPathRead } from "../../cache/tracked-files.ts";
import { ofKind } from "../../emit/output-file.ts";
import { timeTexts } from "../../emit/pieces.ts";
import { replaceOutputs } from "../leftovers.ts";
import { cacheDirOf, treeOptionsOf, type BuildRequest, type ProductOutcome } from "../options.ts";
import { publish } from "../publish.ts";
import { joinPieces } from "./join-pieces.ts";
import { redoRule } from "./redo-rule.ts";
import { writeStreamMap, type MappedRule, type StreamMap } from "./stream-map.ts";

/** A product in which only files of single rules have changed since its last build. */
export interface EditedProduct {
  readonly id: string;
  readonly manifest: Manifest<Required<ProductOutcome>>;
  readonly map: StreamMap;
  /** Indexes into the map's rules. */
  readonly editedRules: ReadonlySet<number>;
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
    const last = stream && fresh && this.#bytesOf(stream);
    if (!last || this.#files.changedInUse) return undefined;

    const texts = timeTexts(time);
    for (const { label, piece } of map.times) fresh.set(piece, Buffer.from(texts[label]));
    const joined = joinPieces(last, map, fresh);
    const files = ofKind("datastream", [{ path: stream.path, chunks: joined.chunks }]);
    const outputs = publish(out, files);
    replaceOutputs(this.#request, id, files);
    const dir = cacheDirOf(this.#request, id);
    for (const written of outputs) writeStreamMap(dir, manifest.request, written, joined.map);
    writeManifest(dir, {
      ...manifest,
      outputs,
      paths: this.#files.restamped(manifest.paths) ?? manifest.paths,
    });
    return manifest.outcome;
  }

  close(): void {
    this.#tree.close();
  }

  async #freshPieces({
    manifest,
    map,
    editedRules,
  }: EditedProduct): Promise<Map<number, Buffer> | undefined> {
    const known = new Set<string>(manifest.paths.map(({ read }) => read));
    const redone = [...editedRules].map(async (index) => {
      const cache = new UnitCache(this.#files);
      const pieces = await redoRule(
        this.#tree,
        cache,
        map,
        decodeData(map.rules[index] ?? "") as unknown as MappedRule,
      );
      // A rule that has come to read a further path, or another rule's file, changes what the map says.
      const readsAsBefore = [...cache.used.values()]
        .flatMap(({ dependencies }) => dependencies)
        .every(
          ({ read }) => !isPathRead(read) || (known.has(read) && (map.owners.get(read) ?? index) === index),
        );
      return readsAsBefore ? pieces : undefined;
    });
    const all = await Promise.all(redone);
    return all.every((pieces) => pieces !== undefined) ? new Map(all.flat()) : undefined;
  }

  /** Nothing, if it has been replaced meanwhile, as by another build. */
  #bytesOf({ path, stamp }: WrittenFile): Buffer | undefined {
    const file = join(this.#request.out, path);
    try {
      const bytes = readFileSync(file);
      return stampOutput(file, path).stamp === stamp ? bytes : undefined;
    } catch (cause) {
      if (isSystemError(cause)) return undefined;
      throw cause;
    }
  }
}
