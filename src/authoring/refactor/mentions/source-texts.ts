import { PINNED_PROFILES } from "../../../model/upstream/names.ts";
import { filesBelow, textToSearch } from "../../../tree/files.ts";
import { askIndex, sourceFiles } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";

/** The text of every source file that could name a rule, by path. */
export type SourceTexts = ReadonlyMap<string, string>;

/** The files of all layers. A picture or a link to nothing has no text, and so names no rule. */
export function readSourceTexts(tree: Tree): SourceTexts {
  return askIndex(tree, (reader) => {
    const paths = [...sourceFiles(reader, { scenarios: true }), ...filesBelow(reader, PINNED_PROFILES)];
    return new Map(paths.map((path) => [path, textToSearch(reader, path)]));
  });
}
