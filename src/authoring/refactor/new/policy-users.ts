import { apparentPolicyId } from "../../../compiler/load/policies.ts";
import type { Product } from "../../../model/content.ts";
import { textToSearch } from "../../../tree/files.ts";
import { askIndex, policyFiles, profileFiles, sourceFiles } from "../../../tree/index.ts";
import { filesOf } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";

/** An entry such as `- cis_{{{ product }}}:all`, which could name any policy. */
const COMPUTED_ENTRY = /^\s*- *["']?[\w.-]*\{\{\{[^\n]*?\}\}\}[\w.:-]*["']?\s*$/m;

/**
 * The products whose profiles may select controls of the policies, themselves or through a policy that includes
 * them. It searches the text, and errs on the side of too many: resolving every product takes minutes on a large tree.
 */
export function mayUsePolicies(tree: Tree, ids: readonly string[], products: readonly Product[]): Product[] {
  return askIndex(tree, (reader) => {
    const reached = new Set(ids);
    const controlFiles = sourceFiles(reader, { areas: ["controls"], scenarios: false });
    const policies = new Set(products.flatMap((product) => policyFiles(reader, product).flatMap(filesOf)));
    // The loop also visits the ids that it adds.
    for (const id of reached)
      for (const file of controlFiles.filter((each) => textToSearch(reader, each).includes(`${id}:`))) {
        // A part of a policy may belong to any policy in a folder above it.
        const heads = policies.has(file)
          ? [file]
          : [...policies].filter((head) => file.startsWith(head.replace(/[^/]*$/, "")));
        for (const head of heads) reached.add(apparentPolicyId(reader, head));
      }
    return products.filter((product) =>
      profileFiles(reader, product)
        .flatMap(filesOf)
        .map((file) => textToSearch(reader, file))
        .some((text) => COMPUTED_ENTRY.test(text) || [...reached].some((id) => text.includes(`${id}:`))),
    );
  });
}
