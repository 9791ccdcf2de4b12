import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Data } from "../../../base/data.ts";
import {
  ContentError,
  error,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from "../../../base/diagnostics/diagnostic.ts";
import { bytesOf } from "../../../base/files/chunks.ts";
import { emitDataStream } from "../../../compiler/emit/data-stream.ts";
import { openProduct } from "../../../compiler/load/sources.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import { askIndex } from "../../../tree/index.ts";
import { productIds } from "../../../tree/layout.ts";
import { readTargets, type Target } from "../../../tree/targets.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";

interface TrialBuild {
  /** A hash of the data stream, and the merged parameters. Absent if the product does not build. */
  readonly result?: { readonly digest?: string; readonly parameters?: Data };
  readonly diagnostics: readonly Diagnostic[];
}

async function buildInMemory(tree: Tree, id: string): Promise<TrialBuild> {
  const resolution = await resolveProduct(tree, id);
  const benchmark = await renderBenchmark(resolution, { sce: true, everyRule: true });
  const { diagnostics } = resolution.session;
  if (hasErrors(diagnostics)) return { diagnostics };
  const stream = bytesOf(emitDataStream(benchmark, new Date(0)).chunks);
  const digest = createHash("sha256").update(stream).digest("hex");
  return { diagnostics, result: { digest, parameters: benchmark.product.properties.parameters } };
}

/** A target differs from its product only by its parameters. */
async function openTarget(tree: Tree, target: Target): Promise<TrialBuild> {
  const { session, product } = await openProduct(tree, target.product, undefined, target.id);
  const { diagnostics } = session;
  return hasErrors(diagnostics)
    ? { diagnostics }
    : { diagnostics, result: { parameters: product.properties.parameters } };
}

/**
 * The old form means what the new one does, so every product's data stream has to stay as it is, and so do the
 * parameters of every product and target. Returns the warnings about the old forms that are left.
 */
export function checkSameStreams(tree: Tree, draft: Draft): Promise<Diagnostic[]> {
  const isEdited = draft.plan().changes.length > 0;
  const trials = [
    ...productIds(tree.files, tree.layers).map((id) => ({
      id,
      run: (each: Tree) => buildInMemory(each, id),
    })),
    ...askIndex(tree, readTargets).map((target) => ({
      id: target.id,
      run: (each: Tree) => openTarget(each, target),
    })),
  ];
  return tree.withOverlay(draft.overlay(), async (edited) => {
    const left: Diagnostic[] = [];
    for (const { id, run } of trials) {
      const before = await run(tree);
      if (!before.result) throw new ContentError(...before.diagnostics);
      const after = isEdited ? await run(edited) : before;
      if (!isDeepStrictEqual(after.result, before.result)) {
        const message = `rewriting the old forms would change what ${id} builds, so nothing was written`;
        throw new ContentError(
          error("refused", message, undefined, ['"content lint" lists them, to be changed by hand']),
          ...after.diagnostics.filter(({ severity }) => severity === "error"),
        );
      }
      left.push(...after.diagnostics.filter(({ code }) => code === "old-form"));
    }
    return inReadingOrder(left);
  });
}
