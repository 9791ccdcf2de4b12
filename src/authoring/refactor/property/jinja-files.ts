/** The files of a tree that go through Jinja, as they are written. */
import { posix } from "node:path";
import { hasTags, type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { filesBelow, pathIn, textToSearch } from "../../../tree/files.ts";
import { sourceFiles } from "../../../tree/index.ts";
import type { Reader } from "../../../tree/reader.ts";
import { SHARED_DIR } from "../../../testing/discover.ts";

export interface JinjaFile {
  readonly file: string;
  readonly text: string;
}

const AREAS = ["templates", "macros", "checks", "controls", "guide", "applicability", "profiles"] as const;
const NOT_RENDERED = /\.(md|rst|py)$|\/(product|template)\.ya?ml$/;
const LITERAL_PATH = /^\w+\s*(["'])([^"'\\]+)\1(?:\s+(?:as|import|with|without|ignore)\b|$)/;

/** The files that are rendered once a product has its properties. */
export function renderedFiles(reader: Reader, { scenarios }: { scenarios: boolean }): JinjaFile[] {
  const helpers = scenarios
    ? reader.layers.flatMap(({ root }) => filesBelow(reader, pathIn(root, SHARED_DIR)))
    : [];
  const paths = [...sourceFiles(reader, { areas: AREAS, scenarios }), ...helpers];
  return jinjaFilesAmong(
    reader,
    paths.filter((path) => !NOT_RENDERED.test(path)),
  );
}

export function jinjaFilesAmong(reader: Reader, paths: readonly string[]): JinjaFile[] {
  return paths.flatMap((file) => {
    const text = reader.attempt(() => textToSearch(reader, file)) ?? "";
    return hasTags(text) ? { file, text } : [];
  });
}

/** The files, and all that they include or import by a literal path, wherever in the tree those are. */
export function withLoadedFiles(reader: Reader, files: readonly JinjaFile[]): JinjaFile[] {
  const found = new Map(files.map((source) => [source.file, source]));
  // The loop also visits the files that it adds.
  for (const { file, text } of found.values()) {
    const folders = [posix.dirname(file), ...reader.layers.map(({ root }) => root)];
    const paths = loadingTags(text)
      .flatMap((tag) => literalPathOf(tag) ?? [])
      .flatMap((path) => folders.map((folder) => posix.join(folder, path)))
      .filter((path) => reader.layers.some(({ root }) => reader.scope.tree.files.contains(path, root)));
    for (const source of jinjaFilesAmong(reader, paths)) found.set(source.file, source);
  }
  return [...found.values()];
}

/** The `include`, `import` and `from` tags of a text. */
export function loadingTags(text: string): Tag[] {
  if (!/\b(?:include|import)\b/.test(text)) return [];
  return tagsIn(text).filter(({ keyword }) => ["include", "import", "from"].includes(keyword));
}

/** The path that such a tag loads, or nothing if Jinja computes it. */
export function literalPathOf({ code }: Tag): string | undefined {
  return LITERAL_PATH.exec(code)?.[2];
}
