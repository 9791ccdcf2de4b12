import { createHash } from "node:crypto";
import {
  ContentError,
  error,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from "../../../base/diagnostics/diagnostic.ts";
import { bytesOf } from "../../../base/files/chunks.ts";
import { emitDataStream } from "../../../compiler/emit/data-stream.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import { productIds } from "../../../tree/layout.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";

interface TrialBuild {
  /** A hash of the data stream. Absent if the product does not build. */
  readonly digest?: string;
  readonly diagnostics: readonly Diagnostic[];
}

async function buildInMemory(tree: Tree, id: string): Promise<TrialBuild> {
  const resolution = await resolveProduct(tree, id);
  const benchmark = await renderBenchmark(resolution, { sce: true, everyRule: true });
  const { diagnostics } = resolution.session;
  if (hasErrors(diagnostics)) return { diagnostics };
  const stream = bytesOf(emitDataStream(benchmark, new Date(0)).chunks);
  return { diagnostics, digest: createHash("sha256").update(stream).digest("hex") };
}

/**
 * The old form means what the new one does, so every product's data stream has to stay as it is. Returns the
 * warnings about the old forms that are left.
 */
export function checkSameStreams(tree: Tree, draft: Draft): Promise<Diagnostic[]> {
  const isEdited = draft.plan().changes.length > 0;
  return tree.withOverlay(draft.overlay(), async (edited) => {
    const left: Diagnostic[] = [];
    for (const id of productIds(tree.files, tree.layers)) {
      const before = await buildInMemory(tree, id);
      if (before.digest === undefined) throw new ContentError(...before.diagnostics);
      const after = isEdited ? await buildInMemory(edited, id) : before;
      if (after.digest !== before.digest) {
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
