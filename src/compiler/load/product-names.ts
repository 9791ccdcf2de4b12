import { isList, type Data } from "../../base/data.ts";
import type { Product, ProductNames } from "../../model/content.ts";
import type { HostFunctions, Reader } from "../../tree/reader.ts";

/** A header must give a product's whole name. In an OVAL `affected` element it may stand within a longer one. */
export type NameMatching = "whole" | "within";

/**
 * Whether the names in a `platform` header, or in an OVAL `affected` element, cover a product.
 * As upstream has it, `multi_platform_slmicro5` counts as `multi_platform_slmicro`.
 */
export function covers(
  { multiPlatforms, platformNames }: Pick<Product, "multiPlatforms" | "platformNames">,
  names: readonly string[],
  matching: NameMatching,
): boolean {
  return names.some(
    (name) =>
      multiPlatforms.some((multi) => name.includes(multi)) ||
      platformNames.some((own) => (matching === "whole" ? name.trim() === own : name.includes(own))),
  );
}

/** Whether they cover the product for which files are being rendered. */
export function coversProduct(
  reader: Reader,
  names: readonly string[],
  matching: NameMatching = "whole",
): boolean {
  const product = {
    multiPlatforms: reader.product("multiPlatforms"),
    platformNames: reader.product("platformNames"),
  };
  return covers(product, names, matching);
}

export function namesOf({ id, lineage, platformNames, multiPlatforms }: Product): ProductNames {
  return { id, lineage, platformNames, multiPlatforms };
}

const MAX_NAME = 256;

/** The files of one of a rule's folders that are for the product, best first: `rhel9`, then `rhel`, then `shared`. */
export function filesForProduct(reader: Reader, dir: string, extensions?: readonly string[]): string[] {
  const lineage = reader.product("lineage");
  const rank = (name: string): number => {
    const dot = name.includes(".") ? name.lastIndexOf(".") : name.length;
    const stem = name.slice(0, dot);
    if (extensions && !extensions.includes(name.slice(dot))) return -1;
    // Any file for a product comes before all those for the product that it extends.
    const generation = lineage.toReversed().findLastIndex((id) => id.startsWith(stem));
    return stem === "shared" ? 0 : generation < 0 ? -1 : generation * MAX_NAME + stem.length;
  };
  const candidates = reader.list(dir).files.filter((name) => rank(name) >= 0);
  return candidates.sort((a, b) => rank(b) - rank(a)).map((name) => `${dir}/${name}`);
}

/** The template functions that need to know the tree's products. */
export function productFunctions(
  products: readonly Pick<Product, "id" | "fullName" | "multiPlatforms">[],
): HostFunctions {
  const nameOf = (id: Data): string => {
    const multi = `multi_platform_${String(id)}`;
    const name = products.find((product) => product.id === id)?.fullName;
    if (name === undefined && !products.some((product) => product.multiPlatforms.includes(multi))) {
      throw new Error(`no product "${String(id)}"`);
    }
    return name ?? multi;
  };
  const byName: HostFunctions["byName"] = {
    product_to_name: (id = null) => nameOf(id),
    product_to_platform: (ids = null) =>
      (isList(ids) ? ids : [ids]).map((id) => `<platform>${nameOf(id)}</platform>`).join("\n"),
  };
  return {
    byName,
    basis: JSON.stringify(products.map(({ id, fullName, multiPlatforms }) => [id, fullName, multiPlatforms])),
  };
}

/** `key@product` replaces `key` for that product, and is dropped for the others. Each entry keeps its full key. */
export function entriesForProduct<T>(
  reader: Reader,
  mapping: Readonly<Record<string, T>>,
): Map<string, { key: string; value: T }> {
  const chosen = new Map<string, { key: string; value: T }>();
  const ranks = new Map<string, number>();
  for (const [key, value] of Object.entries(mapping)) {
    const at = key.indexOf("@");
    const name = at < 0 ? key : key.slice(0, at);
    const rank = at < 0 ? Infinity : reader.product("lineage").indexOf(key.slice(at + 1));
    if (rank < 0 || rank > (ranks.get(name) ?? Infinity)) continue;
    chosen.set(name, { key, value });
    ranks.set(name, rank);
  }
  return chosen;
}
