/** Holds the edited tree against the present one. */
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { isWithin } from "../../../base/files/real-path.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { emitDataStream } from "../../../compiler/emit/data-stream.ts";
import { loadAllProducts } from "../../../compiler/load/sources.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { resolveReached } from "../../../compiler/resolve/product.ts";
import type { Product } from "../../../model/content.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";

export interface Extraction {
  readonly name: string;
  readonly picked: readonly string[];
  readonly editedFiles: readonly string[];
}

/** Refuses unless each product has the new property with the right value, and all its others as they were. */
export async function checkExtraction(
  tree: Tree,
  draft: Draft,
  products: readonly Product[],
  extraction: Extraction,
): Promise<void> {
  const { name, picked } = extraction;
  const refusal = ({ id, file }: Product, what: string): ContentError =>
    new ContentError(
      error("refused", `with the property "${name}", the ${what} of ${id} would change`, startOf(file), [
        "the build may read a property of that name, or copy an edited file without rendering it",
      ]),
    );
  await tree.withOverlay(draft.overlay(), async (edited) => {
    const after = await loadAllProducts(new Session({ tree: edited }));
    for (const product of products) {
      const expected = { ...product.properties, [name]: String(picked.includes(product.id)) };
      const actual = after.products.find(({ id }) => id === product.id)?.properties;
      if (!isDeepStrictEqual({ ...actual }, expected)) throw refusal(product, "other properties");
    }
    for (const product of productsToBuild(tree, products, extraction)) {
      if ((await streamHash(tree, product)) !== (await streamHash(edited, product)))
        throw refusal(product, "data stream");
    }
  });
}

/**
 * With those properties, each new test gives what the old one gave. The builds are for what Jinja cannot tell, so one
 * product stands for all that have the same guide and value, unless a file in its own folder is edited.
 */
function productsToBuild(
  tree: Tree,
  products: readonly Product[],
  { picked, editedFiles }: Extraction,
): Product[] {
  const kindOf = ({ id, guideDirs }: Product): string => {
    const hasOwnEdits = editedFiles.some((file) => isWithin(file, `${tree.layout.products}/${id}`));
    return hasOwnEdits ? id : JSON.stringify([guideDirs, picked.includes(id)]);
  };
  return [...new Map(products.map((product) => [kindOf(product), product])).values()];
}

/** It throws the errors of a product that does not build. */
async function streamHash(tree: Tree, { id }: Product): Promise<string> {
  const resolution = await resolveReached(tree, id);
  const benchmark = await renderBenchmark(resolution, { sce: true });
  resolution.session.throwErrors();
  const hash = createHash("sha256");
  for (const chunk of emitDataStream(benchmark, new Date(0)).chunks) {
    if (typeof chunk === "function") chunk((block) => void hash.update(block));
    else hash.update(chunk);
  }
  return hash.digest("hex");
}
