import { basename } from "node:path";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { shortId, streamFile } from "../../../model/ids.ts";
import { requireProduct } from "../../../tree/layout.ts";
import type { Stream } from "../../stream/model.ts";
import type { Release } from "./open.ts";
import type { TreeRelease } from "./tree-release.ts";

export interface ProductChoice {
  readonly products?: readonly string[];
  /** The old side's product, which each of `products` is to replace. */
  readonly against?: string;
}

/** A product of the old side and the one that takes its place. When two streams are compared, both ids are "". */
interface ProductPair {
  readonly oldId: string;
  readonly newId: string;
}

export function hasProduct(release: Release, id: string): boolean {
  return release.kind === "stream" || release.catalog.products.some((product) => product.id === id);
}

export function pairsOf(
  before: Release,
  after: Release,
  { products, against }: ProductChoice,
): ProductPair[] {
  const [oldIds, newIds] = [idsOf(before), idsOf(after)];
  if (against !== undefined) {
    if (!products) throw new UsageError("--against needs --product, the product that is to replace it");
    if (oldIds) requireProduct(against, oldIds);
    if (newIds) for (const id of products) requireProduct(id, newIds);
    return [...new Set(products)].map((id) => ({ oldId: against, newId: id }));
  }
  if (!oldIds && !newIds) return [{ oldId: "", newId: "" }];
  const known = [...new Set([...(oldIds ?? []), ...(newIds ?? [])])].sort();
  for (const id of products ?? []) requireProduct(id, known);
  if (known.length === 0) throw new UsageError("there are no products to compare");
  const implied = (): string[] => {
    if (before.kind === "stream" && after.kind === "tree") return [productOfStream(after, before.stream)];
    if (before.kind === "tree" && after.kind === "stream") return [productOfStream(before, after.stream)];
    return known;
  };
  return [...new Set(products ?? implied())].map((id) => ({ oldId: id, newId: id }));
}

function idsOf(release: Release): string[] | undefined {
  return release.kind === "tree" ? release.catalog.products.map(({ id }) => id) : undefined;
}

/** Matches by benchmark id. If several products share that id, the stream's file name decides. */
function productOfStream({ catalog: { products }, spec }: TreeRelease, stream: Stream): string {
  const alike = products.filter(({ benchmarkId }) => benchmarkId === shortId("benchmark", stream.id ?? ""));
  const named = (alike.length > 0 ? alike : products).find(
    ({ id }) => basename(stream.file) === streamFile(id, "ds"),
  );
  const product = named ?? (alike.length === 1 ? alike[0] : undefined);
  if (product) return product.id;
  throw new UsageError(
    `cannot tell which product of ${spec} matches ${stream.file}; name it with --product`,
    [`it has: ${products.map(({ id }) => id).join(", ") || "no products"}`],
  );
}
