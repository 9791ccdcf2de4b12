import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";
import { FIX_LANGUAGES, type FixLanguage } from "../model/languages.ts";
import { cmakeCalls, cmakeSetting } from "./cmake.ts";
import { isEmpty, pathIn, type FileSource } from "./files.ts";

/** Where a tree keeps each kind of source. No other module knows which layout it is reading. */
export interface Layout {
  /** "." for the top layer; for a lower one, its path from the top layer. The other paths here include it. */
  readonly root: string;
  readonly products: string;
  readonly controls: string;
  /** For products that name no `benchmark_root`. */
  readonly guide: string;
  readonly templates: string;
  readonly macros: string;
  readonly applicability: string;
  readonly checks: string;
  readonly components: string;
  readonly properties: string;
  readonly references: string;
  /** Upstream's Python file of constants that describe products. */
  readonly constants?: string;
}

export const OWN_LAYOUT: Layout = {
  root: ".",
  products: "products",
  controls: "controls",
  guide: "content/guide",
  templates: "content/templates",
  macros: "content/macros",
  applicability: "content/applicability",
  checks: "content/checks",
  components: "content/components",
  properties: "content/properties",
  references: "content/references",
};

export const UPSTREAM_LAYOUT: Layout = {
  root: ".",
  products: "products",
  controls: "controls",
  guide: "linux_os/guide",
  templates: "shared/templates",
  macros: "shared/macros",
  applicability: "shared/applicability",
  checks: "shared/checks/oval",
  components: "components",
  properties: "product_properties",
  references: "shared/references",
};

export function findLayout(source: FileSource, root = "."): Layout {
  const has = (dir: string): boolean => !isEmpty(source.list(pathIn(root, dir)));
  const isOwn = has("content") || !(has("shared") || has("linux_os"));
  const hasConstants = !isOwn && source.list(pathIn(root, "ssg")).files.includes("constants.py");
  const layout = isOwn
    ? OWN_LAYOUT
    : hasConstants
      ? { ...UPSTREAM_LAYOUT, constants: "ssg/constants.py" }
      : UPSTREAM_LAYOUT;
  const folders = Object.entries(layout).map(([kind, path]: [string, string]) => [kind, pathIn(root, path)]);
  return { ...layout, ...Object.fromEntries(folders), root };
}

export function productIds(source: FileSource, layers: readonly Layout[]): string[] {
  const ids = layers.flatMap(({ products }) =>
    source
      .list(products)
      .dirs.filter((id) =>
        source.list(`${products}/${id}`).files.some((name) => /^product\.ya?ml$/.test(name)),
      ),
  );
  return [...new Set(ids)].sort();
}

export function requireProduct(id: string, known: readonly string[]): void {
  if (known.includes(id)) return;
  throw new UsageError(`no product "${id}"`, [
    ...didYouMean(id, known),
    `this tree has: ${known.join(", ") || "no products"}`,
  ]);
}

export function isTree(dir: string): boolean {
  const has = (name: string): boolean => existsSync(join(dir, name));
  return (
    has("content.yml") ||
    has("content.yaml") ||
    (has("products") && ["content/guide", "linux_os", "shared/macros"].some(has))
  );
}

/** The nearest tree at or above a folder. */
export function findTree(start: string): string | undefined {
  const dir = resolve(start);
  if (isTree(dir)) return dir;
  return dirname(dir) === dir ? undefined : findTree(dirname(dir));
}

export function versionFromBuildFiles(source: FileSource, root: string): string | undefined {
  const calls = cmakeCalls(source, root);
  const parts = ["MAJOR", "MINOR", "PATCH"].map((part) => cmakeSetting(calls, `SSG_${part}_VERSION`));
  return parts.includes(undefined) ? undefined : parts.join(".");
}

export function fixLanguagesFromBuildFiles(
  source: FileSource,
  productDir: string,
): FixLanguage[] | undefined {
  const listed = cmakeSetting(cmakeCalls(source, productDir), "PRODUCT_REMEDIATION_LANGUAGES")?.split(";");
  return listed && FIX_LANGUAGES.filter((language) => listed.includes(language));
}
