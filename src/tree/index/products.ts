import { posix } from "node:path";
import { type Fields, isFields, isList } from "../../base/data.ts";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { type Mention, type Origin, type Product, within } from "../../model/content.ts";
import { findYaml } from "../files.ts";
import { layerOf } from "../layers.ts";
import { productIds } from "../layout.ts";
import { migrateFields } from "../migrations/fields.ts";
import { oncePerTree } from "../once.ts";
import { originOf, placeOf, readData } from "../read/document.ts";
import { errorAt } from "../read/place.ts";
import type { Reader } from "../reader.ts";

/** One product.yml, with its properties in their current form. */
interface ProductFile {
  readonly id: string;
  readonly origin: Origin;
  readonly data: Fields;
}

type Folders = Pick<
  Product,
  "guideDirs" | "profilesDir" | "profileDirs" | "policyDirs" | "cpeDirs" | "namedFolders"
>;

export interface IndexedProduct extends Folders {
  readonly id: string;
  /** Its product.yml files, in the order in which they apply. Their keys have not been checked against the schema. */
  readonly parts: readonly ProductFile[];
}

/** In the order of their ids. A product whose files cannot be parsed is reported and left out. */
export const allProducts = oncePerTree((reader): IndexedProduct[] =>
  productIds(reader, reader.layers).flatMap((id) => {
    const parts = reader.attempt(() => productFiles(reader, id));
    return parts ? { id, parts, ...foldersOf(reader, parts) } : [];
  }),
);

/** A product's files in the order in which they apply: those of the product that it extends, then its own by layer. */
function productFiles(reader: Reader, id: string, path: readonly string[] = [id]): ProductFile[] {
  const own = reader.layers.flatMap(({ products }) => {
    const file = findYaml(reader, `${products}/${id}`, "product");
    if (!file) return [];
    const origin = originOf(file);
    const data = readData(reader, origin);
    return { id, origin, data: migrateFields(reader, "property", origin, isFields(data) ? data : {}) };
  });
  const extending = own.findLast(({ data }) => data.extends);
  if (!extending) return own;

  const parent = String(extending.data.extends);
  const known = productIds(reader, reader.layers);
  if (known.includes(parent) && !path.includes(parent))
    return [...productFiles(reader, parent, [...path, parent]), ...own];
  const place = placeOf(reader, within(extending.origin, "extends"));
  throw new ContentError(
    known.includes(parent)
      ? errorAt(place, "cycle", `products extend each other: ${[...path, parent].join(" -> ")}`)
      : errorAt(place, "unknown-product", `no product "${parent}"`, didYouMean(parent, known)),
  );
}

/** A single folder that a product file names is relative to that file; those in a list, to the root of its layer. */
function foldersOf({ layers, layout }: Reader, files: readonly ProductFile[]): Folders {
  const namedFolders: Mention[] = [];
  const named = (key: string, { origin, data }: ProductFile): string[] => {
    const value = data[key];
    const base = isList(value) ? (layerOf(layers, origin.file)?.root ?? ".") : posix.dirname(origin.file);
    return (isList(value) ? value : value ? [value] : []).map((path, index) => {
      const text = posix.join(base, String(path)).replace(/\/$/, "");
      namedFolders.push({ text, origin: isList(value) ? within(origin, key, index) : within(origin, key) });
      return text;
    });
  };
  const lastNamed = (key: string, among = files): string[] => {
    const file = among.findLast(({ data }) => data[key]);
    return file ? named(key, file) : [];
  };
  const [lowest = layout, ...higher] = layers;
  const ids = [...new Set(files.map(({ id }) => id))];
  const productDirs = ids.flatMap((id) => layers.map(({ products }) => `${products}/${id}`));
  const profileDirs = productDirs.map(
    (productDir) =>
      lastNamed(
        "profiles_root",
        files.filter(({ origin }) => posix.dirname(origin.file) === productDir),
      )[0] ?? `${productDir}/profiles`,
  );
  const distinct = (...dirs: string[]): string[] => [...new Set(dirs)];
  return {
    guideDirs: distinct(
      lastNamed("benchmark_root")[0] ?? lowest.guide,
      ...lastNamed("additional_content_directories"),
      ...higher.map(({ guide }) => guide),
    ),
    profilesDir: profileDirs.at(-1) ?? layout.products,
    profileDirs: distinct(...profileDirs),
    policyDirs: layers.flatMap(({ controls, products }) => [
      controls,
      ...ids.map((id) => `${products}/${id}/controls`),
    ]),
    cpeDirs: distinct(
      lastNamed("cpes_root")[0] ?? lowest.applicability,
      ...higher.map(({ applicability }) => applicability),
    ),
    namedFolders,
  };
}
