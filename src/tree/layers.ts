import { existsSync, realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { ContentError, error } from "../base/diagnostics/diagnostic.ts";
import { filesIn, stemOf, type Files, type FileSource } from "./files.ts";
import { extendsSettingOf, type ExtendsSetting } from "./layers/settings-file.ts";
import { objectionToVersion, requireValidRange, versionOfLayers } from "./layers/versions.ts";
import { findLayout, isTree, type Layout } from "./layout.ts";

/** Departures from what content.yml says. They are for comparisons, and never for a build whose output is kept. */
export interface LayerOptions {
  /** A tree to use in place of a lower one. The tree that the top layer extends has the depth 1. */
  readonly substitute?: { readonly depth: number; readonly folder: string };
  readonly ignoresRanges?: boolean;
}

/**
 * The trees that `extends` in content.yml stacks up, the lowest first. A tree that extends none is one layer.
 * It throws if one has a version that the layer above does not accept. Every command comes through here, and a build
 * does so before it looks at its cache.
 */
export function findLayers(files: Files, options: LayerOptions = {}): [Layout, ...Layout[]] {
  const layers: [Layout, ...Layout[]] = [findLayout(files)];
  const settings: ExtendsSetting[] = [];
  for (let next; (next = extendsSettingOf(files, layers[0].root));) {
    if (next.range) requireValidRange(next.range);
    const path = layers.length === options.substitute?.depth ? options.substitute.folder : next.path.text;
    const top = realpathSync(files.root);
    const folder = resolve(top, layers[0].root, path);
    // These reads tell the cache where a link leads, and --watch where a missing tree may appear.
    const named = relative(top, folder) || ".";
    files.text(named);
    files.list(named);
    if (!existsSync(folder) || !isTree(folder))
      throw new ContentError(
        error("unknown-layer", `there is no content tree at ${path}`, next.path.location()),
      );
    const root = relative(top, realpathSync(folder)) || ".";
    if (layers.some((layer) => layer.root === root)) {
      const cycle = [...layers.map((layer) => layer.root).reverse(), root].join(" -> ");
      throw new ContentError(error("cycle", `trees extend each other: ${cycle}`, next.path.location()));
    }
    layers.unshift(findLayout(files, root));
    settings.unshift(next);
  }
  const objections = settings.flatMap(({ path, range }, index) => {
    if (!range || options.ignoresRanges) return [];
    return objectionToVersion(range, path.text, versionOfLayers(files, layers.slice(0, index + 1))) ?? [];
  });
  if (objections.length > 0) throw new ContentError(...objections);
  return layers;
}

/** The layer that a file belongs to. */
export function layerOf(layers: readonly Layout[], file: string): Layout | undefined {
  const holders = layers.filter(({ root }) =>
    root === "." ? !file.startsWith("../") : file.startsWith(`${root}/`),
  );
  return holders.sort((a, b) => b.root.replace(/^\.$/, "").length - a.root.replace(/^\.$/, "").length)[0];
}

/** The file that defines something, and those of higher layers that override some of its keys. */
export interface SourceFile {
  readonly id: string;
  readonly file: string;
  readonly overrides?: readonly string[];
}

/** The defining file and its overrides, the lowest layer's first. */
export function filesOf({ file, overrides = [] }: Omit<SourceFile, "id">): string[] {
  return [file, ...overrides];
}

export function overridden<Source extends SourceFile>(source: Source, file: string): Source {
  return { ...source, overrides: [...(source.overrides ?? []), file] };
}

/** The files in `dirs`, by name without extension. A file overrides one of that name in an earlier folder. */
export function stackedFiles(
  source: FileSource,
  dirs: readonly string[],
  wanted: (name: string) => boolean,
): SourceFile[] {
  const found: SourceFile[] = [];
  for (const dir of dirs) {
    const below = new Map(found.map(({ id }, index) => [id, index]));
    for (const file of filesIn(source, dir, wanted)) {
      const index = below.get(stemOf(file)) ?? found.length;
      const lower = found[index];
      found[index] = lower ? overridden(lower, file) : { id: stemOf(file), file };
    }
  }
  return found;
}
