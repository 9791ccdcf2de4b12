import { existsSync, realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { isFields } from "../base/data.ts";
import type { DiagnosticCode } from "../base/diagnostics/codes.ts";
import { ContentError, error, locationIn } from "../base/diagnostics/diagnostic.ts";
import { locateYaml, parseYaml, YamlError } from "../syntax/yaml/index.ts";
import { filesIn, pathIn, stemOf, type Files, type FileSource } from "./files.ts";
import { findLayout, isTree, type Layout } from "./layout.ts";

/** The trees that `extends` in content.yml stacks up, the lowest first. A tree that extends none is one layer. */
export function findLayers(files: Files): [Layout, ...Layout[]] {
  const layers: [Layout, ...Layout[]] = [findLayout(files)];
  for (let next = extendsSettingOf(files, layers[0]); next; next = extendsSettingOf(files, layers[0])) {
    const top = realpathSync(files.root);
    const folder = resolve(top, layers[0].root, next.path);
    // These reads tell the cache where a link leads, and --watch where a missing tree may appear.
    const named = relative(top, folder) || ".";
    files.text(named);
    files.list(named);
    if (!existsSync(folder) || !isTree(folder))
      throw next.error("unknown-layer", `there is no content tree at ${next.path}`);
    const root = relative(top, realpathSync(folder)) || ".";
    if (layers.some((layer) => layer.root === root)) {
      const path = [...layers.map((layer) => layer.root).reverse(), root].join(" -> ");
      throw next.error("cycle", `trees extend each other: ${path}`);
    }
    layers.unshift(findLayout(files, root));
  }
  return layers;
}

interface ExtendsSetting {
  readonly path: string;
  /** An error that points at the setting. */
  error(code: DiagnosticCode, message: string): ContentError;
}

/** Reads only `extends`. The whole file is validated later, by `readSettings`, which needs the layers. */
function extendsSettingOf(source: FileSource, { root }: Layout): ExtendsSetting | undefined {
  const file = ["content.yaml", "content.yml"]
    .map((name) => pathIn(root, name))
    .find((path) => source.text(path) !== undefined);
  const text = (file && source.text(file)) ?? "";
  if (!file || !text.includes("extends")) return undefined;
  try {
    const { value } = parseYaml(text);
    if (!isFields(value) || typeof value.extends !== "string") return undefined;
    const { start = 0, end = 0 } = locateYaml(text, ["extends"])?.value ?? {};
    return {
      path: value.extends,
      error: (code, message) =>
        new ContentError(error(code, message, locationIn(file, text, start, end - start))),
    };
  } catch (cause) {
    throw cause instanceof YamlError
      ? new ContentError(error("yaml", cause.message, locationIn(file, text, cause.offset)))
      : cause;
  }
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
