// The folders that a tree's products read, and those that were meant to be among them.
import { posix } from "node:path";
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { isYamlName, pathIn, type FileSource } from "../../files.ts";
import { OWN_LAYOUT, productIds, UPSTREAM_LAYOUT, type Layout } from "../../layout.ts";
import type { Reader } from "../../reader.ts";
import type { IndexedProduct } from "../products.ts";
import { isMeantAsYaml, isYamlNamed, looksLikeSource } from "./names.ts";
import { filesNearTop, listingOf, meant, strayFile, strayFolder, type Stray } from "./stray.ts";

export type ProductFolders = Pick<IndexedProduct, "guideDirs" | "profileDirs" | "policyDirs" | "cpeDirs">;

type LayoutArea = Exclude<keyof Layout, "root" | "constants">;

/** A folder that some product reads, and what it reads there. */
export interface FolderInUse {
  readonly area: LayoutArea | "profiles";
  readonly dir: string;
}

/** For each folder of a layout, the files that tell it from another folder that happens to have such a name. */
const TELLING_FILES: Readonly<Record<LayoutArea, RegExp>> = {
  products: /^product\.ya?ml$|\.profile$/,
  controls: /\.ya?ml$/,
  guide: /^(rule|group|benchmark)\.ya?ml$|^shared\.|\.var$/,
  templates: /^(template|extra_ovals)\.ya?ml$|\.template$/,
  macros: /\.jinja$/,
  applicability: /\.ya?ml$|\.xml$/,
  checks: /\.xml$/,
  components: /\.ya?ml$/,
  properties: /\.ya?ml$/,
  references: /^disa-stig-|^cce-.*-avail\.txt$/,
};
const AREAS = Object.keys(TELLING_FILES) as LayoutArea[];

export function foldersInUse(layers: readonly Layout[], products: readonly ProductFolders[]): FolderInUse[] {
  const named = (area: FolderInUse["area"], key: keyof ProductFolders): FolderInUse[] =>
    [...new Set(products.flatMap((product) => product[key]))].map((dir) => ({ area, dir }));
  const fixed = AREAS.filter((area) => !["guide", "applicability", "controls"].includes(area));
  return [
    ...fixed.flatMap((area) => layers.map((layer) => ({ area, dir: layer[area] }))),
    ...named("guide", "guideDirs"),
    ...named("applicability", "cpeDirs"),
    ...named("controls", "policyDirs"),
    ...named("profiles", "profileDirs"),
  ];
}

export function isWithin(path: string, dir: string): boolean {
  return dir === "." ? !path.startsWith("../") : path === dir || path.startsWith(`${dir}/`);
}

/** Misnamed settings, and folders that have the name of another layout, a misspelt one, or the wrong parent. */
export function straysInLayout(source: FileSource, layer: Layout, inUse: readonly FolderInUse[]): Stray[] {
  const strays = ["content", "migrations", "accepted-breaks"].flatMap((stem) =>
    misnamed(source, layer.root, stem),
  );
  const seen = new Set<string>();
  for (const area of AREAS) {
    const paths = [OWN_LAYOUT[area], UPSTREAM_LAYOUT[area]];
    const names = [area, ...(area === "properties" ? ["property", UPSTREAM_LAYOUT.properties] : [])];
    const spellings = [...paths, ...names.flatMap((name) => [name, `content/${name}`, `shared/${name}`])];
    for (const dir of new Set(spellings.flatMap((path) => foldersLike(source, layer.root, path)))) {
      const isRead = (path: string): boolean => inUse.some((used) => isWithin(path, used.dir));
      if (isRead(dir)) continue;
      const files = filesNearTop(source, dir, (name) => TELLING_FILES[area].test(name)).filter(
        (file) => !isRead(file) && !seen.has(file),
      );
      for (const file of files) seen.add(file);
      if (dir === layer[area])
        strays.push(...strayFolder(dir, files, "every product names another in its place"));
      else if (isWithin(layer[area], dir))
        strays.push(...files.map((file) => strayFile(file, `it belongs in ${layer[area]}/`)));
      else if (posix.basename(dir) === layer[area])
        strays.push(...strayFolder(dir, files, "it belongs at the top of the tree"));
      else strays.push(...strayFolder(dir, files, meant(layer[area])));
    }
  }
  return strays;
}

/** The folders whose path from `dir` is `path`, but for slips. */
function foldersLike(source: FileSource, dir: string, path: string): string[] {
  const inside = (parents: string[], name: string): string[] =>
    parents.flatMap((parent) =>
      listingOf(source, parent)
        .dirs.filter((each) => isSlipOf(each, name))
        .map((each) => pathIn(parent, each)),
    );
  return path.split("/").reduce(inside, [dir]);
}

/** Beside the real file, a similar name is likely to be something else. */
function misnamed(source: FileSource, dir: string, stem: string): Stray[] {
  const { files } = listingOf(source, dir);
  if (files.some((name) => isYamlNamed(name, stem))) return [];
  return files
    .filter((name) => isMeantAsYaml(name, stem))
    .map((name) => strayFile(pathIn(dir, name), meant(`${stem}.yml`)));
}

/** The strays in the folders of the products in `lineage`, and the folders that fail to be a product. */
export function straysAmongProducts(
  reader: Reader,
  lineage: readonly string[],
  inUse: readonly FolderInUse[],
): Stray[] {
  const known = productIds(reader, reader.layers);
  const isRead = (path: string): boolean =>
    inUse.some(({ area, dir }) => area !== "products" && isWithin(path, dir));
  const sourcesIn = (dir: string, wanted: (name: string) => boolean): string[] =>
    filesNearTop(reader, dir, wanted).filter((file) => !isRead(file));
  const isSelection = (name: string): boolean => name.endsWith(".profile") || isYamlName(name);

  const inProduct = (dir: string): Stray[] => {
    const { files, dirs } = listingOf(reader, dir);
    const profiles = files.filter((name) => name.endsWith(".profile") && !isRead(`${dir}/${name}`));
    const folders = dirs.flatMap((name) => {
      const path = `${dir}/${name}`;
      const right = ["profiles", "controls"].find((each) => isSlipOf(name, each));
      if (!right || isRead(path)) return [];
      const advice = name === right ? "profiles_root names another in its place" : meant(right);
      return strayFolder(path, sourcesIn(path, isSelection), advice);
    });
    return [
      ...misnamed(reader, dir, "product"),
      ...profiles.map((name) => strayFile(`${dir}/${name}`, meant(`profiles/${name}`))),
      ...folders,
    ];
  };
  const inOther = (dir: string): Stray[] => {
    const files = misnamed(reader, dir, "product");
    if (files.length > 0) return files;
    const id = posix.basename(dir);
    return strayFolder(dir, sourcesIn(dir, isSelection), "it has no product.yml", ...didYouMean(id, known));
  };

  return reader.layers.flatMap(({ products }) => {
    const { files, dirs } = listingOf(reader, products);
    const loose = files.filter(
      (name) => looksLikeSource(name) && isSelection(name) && !isRead(`${products}/${name}`),
    );
    return [
      ...loose.map((name) => strayFile(`${products}/${name}`, "a product is a folder with a product.yml")),
      ...dirs.filter((id) => lineage.includes(id)).flatMap((id) => inProduct(`${products}/${id}`)),
      ...dirs.filter((id) => !known.includes(id)).flatMap((id) => inOther(`${products}/${id}`)),
    ];
  });
}
