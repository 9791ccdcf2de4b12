import { ContentError, hasErrors, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { Benchmark } from "../../model/benchmark.ts";
import { showsUnselectedRules } from "../../model/output-kinds.ts";
import { rulesIn } from "../../model/resolved.ts";
import { withoutMuted } from "../../tree/settings.ts";
import { Tree } from "../../tree/tree.ts";
import { skippedCheck, UnitCache } from "../cache/cache.ts";
import { readManifest, writeManifest, type WrittenFile } from "../cache/manifest.ts";
import { SharedRuns } from "../cache/shared-runs.ts";
import { StoredRuns } from "../cache/stored-runs.ts";
import type { TrackedFiles } from "../cache/tracked-files.ts";
import { outputsOf } from "../emit/outputs.ts";
import { listingOf } from "../packaging/listing.ts";
import { packagedOutputsOf } from "../packaging/outputs.ts";
import { renderBenchmark } from "../render/benchmark.ts";
import { startRendering } from "../render/rendering.ts";
import { resolveProduct, resolveReached, type Resolution } from "../resolve/product.ts";
import { replaceOutputs } from "./leftovers.ts";
import {
  cacheDirOf,
  keyOfRequest,
  kindsOf,
  treeOptionsOf,
  type BuildOptions,
  type BuildRequest,
  type ProductOutcome,
} from "./options.ts";
import { publish } from "./publish.ts";
import { mapStream } from "./redo/map-stream.ts";
import { writeStreamMap, type StreamMap } from "./redo/stream-map.ts";
import { countSharedReads } from "./shared-reads.ts";

/** The cached units of each product, kept from one build to the next. */
export type RunsInMemory = Map<string, StoredRuns>;

/**
 * A last check of a rendered product, which the caller supplies. An error that it reports to the resolution's
 * session keeps the output from being written.
 */
export type Gate = (resolution: Resolution, benchmark: Benchmark, options: BuildOptions) => Promise<void>;

/** One build of one product. Only one that has succeeded has written anything. */
interface Run {
  readonly outcome: ProductOutcome;
  readonly written?: readonly WrittenFile[];
  readonly map?: StreamMap;
}

/** Builds products one after another. They share parsed files, and every unit that reads the same in both. */
export class Compiler {
  readonly #request: BuildRequest;
  readonly #files: TrackedFiles;
  readonly #tree: Tree;
  readonly #memory?: RunsInMemory;
  readonly #shared = new SharedRuns();

  constructor(request: BuildRequest, files: TrackedFiles, memory?: RunsInMemory) {
    this.#request = request;
    this.#files = files;
    this.#memory = memory;
    this.#tree = new Tree(files, treeOptionsOf(request));
    if (this.#tree.layers.some(({ constants }) => constants)) this.#tree.python.warmUp();
  }

  async compile(id: string, gate: Gate): Promise<ProductOutcome> {
    const stored = this.#request.cache === false ? undefined : this.#storedRuns(id);
    const cache = this.#cacheFor(id, stored);
    this.#files.forgetUses();
    const run = await this.#run(id, cache, gate).catch((cause: unknown): Run => {
      if (!(cause instanceof ContentError)) throw cause;
      return { outcome: { diagnostics: withoutMuted(this.#tree, cause.diagnostics) } };
    });
    if (cache && !this.#files.changedInUse) {
      this.#shared.add(cache.used.values());
      // A failed or thin build sees only a part of the tree, and must not push the rest out of the cache.
      const isPartial = !run.written || this.#request.rule !== undefined;
      stored?.save(isPartial ? new Map([...stored.byKey, ...cache.used]) : cache.used);
    }
    if (stored) this.#recordBuild(id, run);
    return run.outcome;
  }

  /** A product's model, from the units that builds have cached. Nothing is written, and mistakes are thrown. */
  async render(id: string): Promise<{ resolution: Resolution; benchmark: Benchmark }> {
    this.#files.learn(readManifest(cacheDirOf(this.#request, id))?.paths ?? []);
    const cache = new UnitCache(this.#files, this.#storedRuns(id).byKey, this.#shared);
    const resolution = await resolveProduct(this.#tree, id, cache, this.#request.target);
    const benchmark = await renderBenchmark(resolution, { sce: this.#request.sce ?? true });
    const { diagnostics } = resolution.session;
    if (hasErrors(diagnostics)) throw new ContentError(...diagnostics);
    return { resolution, benchmark };
  }

  close(): void {
    this.#tree.close();
  }

  /** None if there is no earlier run and no later use, as keeping runs would then only cost time. */
  #cacheFor(id: string, stored: StoredRuns | undefined): UnitCache | undefined {
    const { borrowCacheOf, products } = this.#request;
    const earlier = stored ?? (borrowCacheOf === undefined ? undefined : this.#storedRuns(id, borrowCacheOf));
    const isLone = !stored && !earlier?.byKey.size && products !== "all" && products.length <= 1;
    return isLone ? undefined : new UnitCache(this.#files, earlier?.byKey, this.#shared);
  }

  /** Writes the manifest and the stream's map, with which the next build can take a shortcut. */
  #recordBuild(id: string, { outcome, written, map }: Run): void {
    if (!written) return;
    const dir = cacheDirOf(this.#request, id);
    const isTrusted = !this.#files.changedInUse && !skippedCheck(outcome.diagnostics);
    const manifestId = writeManifest(dir, {
      request: isTrusted ? keyOfRequest(this.#request) : "",
      paths: this.#files.usedStates(),
      outputs: written,
      outcome,
    });
    if (map && written[0]) writeStreamMap(dir, manifestId, written[0], map);
  }

  async #run(id: string, cache: UnitCache | undefined, gate: Gate): Promise<Run> {
    const { out, strict, sce = true, rule, target, time = new Date() } = this.#request;
    const kinds = kindsOf(this.#request);
    const resolution = await (strict || rule !== undefined
      ? resolveProduct(this.#tree, id, cache, target)
      : resolveReached(this.#tree, id, cache, target, kinds.some(showsUnselectedRules)));
    const rendering = await startRendering(resolution, sce);
    const benchmark = await renderBenchmark(resolution, { sce, rule, everyRule: strict, rendering });
    await gate(resolution, benchmark, this.#request);
    const diagnosticsSoFar = (): Diagnostic[] =>
      withoutMuted(this.#tree, resolution.session.diagnostics).map((found) =>
        strict ? { ...found, severity: "error" } : found,
      );
    const ofRendering = diagnosticsSoFar();
    if (hasErrors(ofRendering)) return { outcome: { diagnostics: ofRendering } };

    const compiled = { resolution, rendering, benchmark, kinds, time, sce };
    const outputs = [...outputsOf(benchmark, compiled), ...(await packagedOutputsOf(compiled))];
    const diagnostics = diagnosticsSoFar();
    if (hasErrors(diagnostics)) return { outcome: { diagnostics } };

    const written = publish(out, outputs);
    replaceOutputs(this.#request, id, outputs);
    countSharedReads(this.#files, resolution.session);
    const isMapped = this.#request.cache !== false && rule === undefined && kinds.join() === "datastream";
    const spans = isMapped && outputs[0]?.spans;
    const counts = { rules: rulesIn(benchmark).length, profiles: benchmark.profiles.length };
    return {
      outcome: {
        built: { product: id, ...counts, files: written.map(({ path }) => path), upToDate: false },
        listing: listingOf(benchmark, outputs),
        diagnostics,
      },
      written,
      map:
        spans && cache
          ? mapStream({ resolution, benchmark, trace: rendering.trace, cache, spans })
          : undefined,
    };
  }

  #storedRuns(id: string, out = this.#request.out): StoredRuns {
    const salt = JSON.stringify([this.#request.tool, this.#tree.options, this.#tree.layers]);
    const known = this.#memory?.get(salt + id) ?? new StoredRuns(cacheDirOf({ out }, id), salt);
    this.#memory?.set(salt + id, known);
    return known;
  }
}
