import { cceProblem } from "../../model/cce.ts";
import type { Product } from "../../model/content.ts";
import { askIndex, ccePoolFiles } from "../../tree/index.ts";
import { filesOf, type SourceFile } from "../../tree/layers.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Draft } from "./draft.ts";

/** The file of unused CCEs for a product: named by its `cce_pool`, else for the product, else for its CPE vendor. */
export function poolOf(tree: Tree, { id, properties, cpes }: Product): string | undefined {
  const pools = askIndex(tree, ccePoolFiles);
  const names = [properties.cce_pool, id, cpes[0]?.name.split(":")[2]];
  return names.map((name) => pools.find((pool) => pool.id === name)?.file).find(Boolean);
}

/** Takes the first CCE out of the product's pool. Without one it leaves a note: a CCE is never invented. */
function takeFirst(draft: Draft, tree: Tree, product: Product): string | undefined {
  const pool = poolOf(tree, product);
  if (pool && !tree.isOwn(pool)) {
    draft.note(`No new CCE for ${product.id}: the pool ${pool} belongs to a lower layer.`);
    return undefined;
  }
  const line = pool ? /^[ \t]*(CCE-\S*).*\n?/m.exec(draft.text(pool)) : null;
  if (!pool || !line?.[1]) {
    const reason = pool
      ? `${pool} is empty`
      : `there is no pool for it, such as ${tree.layout.references}/cce-${product.id}-avail.txt`;
    draft.note(`No new CCE for ${product.id}: ${reason}.`);
    return undefined;
  }
  const problem = cceProblem(line[1]);
  if (problem) draft.refuse(pool, line.index, `${line[1]} is not a CCE: ${problem}`);
  draft.replace(pool, line.index, line.index + line[0].length, "");
  return line[1];
}

/** Takes a CCE that no rule has out of a product's pool. */
export type TakeCce = (product: Product) => string | undefined;

/** Pools go stale when a CCE is copied out by hand, so entries that one of the rules spells are dropped. */
export function openPools(draft: Draft, tree: Tree, rules: readonly SourceFile[]): TakeCce {
  const used = new Set(
    rules.flatMap(filesOf).flatMap((file) => tree.files.text(file)?.match(/CCE-\d+-\d/g) ?? []),
  );
  return (product) => {
    let cce = takeFirst(draft, tree, product);
    for (; cce && used.has(cce); cce = takeFirst(draft, tree, product))
      draft.note(`${cce} is in use already, and was dropped from ${poolOf(tree, product)}.`);
    if (cce) used.add(cce);
    return cce;
  };
}
