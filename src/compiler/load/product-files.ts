import { posix } from "node:path";
import { type Fields, isFields, isList } from "../../base/data.ts";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { type Mention, type Origin, type Product, within } from "../../model/content.ts";
import { originOf, placeOf, readData } from "../../tree/document.ts";
import { errorAt } from "../../tree/expand.ts";
import { findYaml } from "../../tree/files.ts";
import { layerOf } from "../../tree/layers.ts";
import { productIds } from "../../tree/layout.ts";
import { migrateFields } from "../../tree/migrations.ts";
import type { Reader } from "../../tree/reader.ts";

/** One product.yml, with its properties in their current form. */
export interface ProductFile {
  readonly id: string;
  readonly origin: Origin;
  readonly data: Fields;
}

/** The files that make a product, the lowest first: those of the product that it extends, then its own by layer. */
export function productFiles(reader: Reader, id: string, path: readonly string[] = [id]): ProductFile[] {
  const own = reader.layers.flatMap(({ products }) => {
    const file = findYaml(reader, `${products}/${id}`, "product");
    const data = file && readData(reader, originOf(file));
    if (!file) return [];
    const origin = originOf(file);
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

type Folders = Pick<
  Product,
  "guideDirs" | "profilesDir" | "profileDirs" | "policyDirs" | "cpeDirs" | "namedFolders"
>;

/** A folder that a product file names is relative to that file, whichever layer it is in. */
export function foldersOf({ layers, layout }: Reader, files: readonly ProductFile[]): Folders {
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
  const inForce = (key: string, among = files): string[] => {
    const file = among.findLast(({ data }) => data[key]);
    return file ? named(key, file) : [];
  };
  const [lowest = layout, ...higher] = layers;
  const ids = [...new Set(files.map(({ id }) => id))];
  const homes = ids.flatMap((id) => layers.map(({ products }) => `${products}/${id}`));
  const profileDirs = homes.map(
    (home) =>
      inForce(
        "profiles_root",
        files.filter(({ origin }) => posix.dirname(origin.file) === home),
      )[0] ?? `${home}/profiles`,
  );
  const distinct = (...dirs: string[]): string[] => [...new Set(dirs)];
  return {
    guideDirs: distinct(
      inForce("benchmark_root")[0] ?? lowest.guide,
      ...inForce("additional_content_directories"),
      ...higher.map(({ guide }) => guide),
    ),
    profilesDir: profileDirs.at(-1) ?? layout.products,
    profileDirs: distinct(...profileDirs),
    policyDirs: layers.flatMap(({ controls, products }) => [
      controls,
      ...ids.map((id) => `${products}/${id}/controls`),
    ]),
    cpeDirs: distinct(
      inForce("cpes_root")[0] ?? lowest.applicability,
      ...higher.map(({ applicability }) => applicability),
    ),
    namedFolders,
  };
}
