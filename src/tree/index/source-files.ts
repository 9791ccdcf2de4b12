// Every file of a tree, for commands that search or rewrite text.
import { posix } from "node:path";
import { filesBelow } from "../files.ts";
import type { Layout } from "../layout.ts";
import type { Reader } from "../reader.ts";
import { checkFiles, templateFiles } from "./listings.ts";
import { allProducts, type IndexedProduct } from "./products.ts";

const AREAS = [
  "products",
  "controls",
  "guide",
  "templates",
  "macros",
  "applicability",
  "checks",
  "components",
  "properties",
  "profiles",
] as const;

/** A part of a tree. It may span several folders: one in each layer, and any that a product names. */
export type Area = (typeof AREAS)[number];

/**
 * The files of all layers in some areas, each path once. A template or a shared check that a higher layer replaces is
 * left out, as no build reads it.
 */
export function sourceFiles(
  reader: Reader,
  { areas = AREAS, scenarios }: { areas?: readonly Area[]; scenarios: boolean },
): string[] {
  const products = allProducts(reader);
  const dirs = new Set(areas.flatMap((area) => foldersOf(area, reader.layers, products)));
  const files = [...dirs].flatMap(
    (dir) => reader.attempt(() => filesBelow(reader, dir, scenarios ? [] : ["tests"])) ?? [],
  );
  const isReplaced = replacementTest(reader);
  return [...new Set(files)].filter((file) => !isReplaced(file));
}

function foldersOf(area: Area, layers: readonly Layout[], products: readonly IndexedProduct[]): string[] {
  if (area === "profiles") return products.flatMap(({ profileDirs }) => profileDirs);
  const usual = layers.map((layer) => layer[area]);
  if (area === "guide") return [...usual, ...products.flatMap(({ guideDirs }) => guideDirs)];
  if (area === "controls") return [...usual, ...products.flatMap(({ policyDirs }) => policyDirs)];
  if (area === "applicability") return [...usual, ...products.flatMap(({ cpeDirs }) => cpeDirs)];
  return usual;
}

function replacementTest(reader: Reader): (file: string) => boolean {
  if (reader.layers.length === 1) return () => false;
  const replaced = [
    ...templateFiles(reader).flatMap(({ id, file }) =>
      reader.layers.map(({ templates }) => `${templates}/${id}`).filter((dir) => dir !== posix.dirname(file)),
    ),
    ...checkFiles(reader).flatMap(({ id, file }) =>
      reader.layers.map(({ checks }) => `${checks}/${id}.xml`).filter((path) => path !== file),
    ),
  ];
  return (file) => replaced.some((path) => file === path || file.startsWith(`${path}/`));
}

/**
 * Each of `paths` that passes through a link, and the path that it leads to. These share their file with another
 * path, so an edit to one changes the other too.
 */
export function linkedFiles({ scope }: Reader, paths: readonly string[]): Set<string> {
  const linked = new Set<string>();
  for (const path of paths) {
    const target = scope.tree.files.realPath(path);
    if (target !== path) linked.add(path).add(target);
  }
  return linked;
}
