// Which file a refactoring edits, where several layers have one. `Draft` refuses the edit if that is a lower layer's.
import { posix } from "node:path";
import { type Component, foldersOfRule } from "../../model/content.ts";
import { quote } from "../../syntax/yaml/quoting.ts";
import { askIndex, type IndexedRule, writtenBlocks } from "../../tree/index.ts";
import type { SourceFile } from "../../tree/layers.ts";
import type { Tree } from "../../tree/tree.ts";
import { recordsOf } from "../components/find.ts";
import type { Draft } from "./draft.ts";

/** The file whose value of a key is in force, or else the highest layer's. */
export function fileForKey(tree: Tree, source: Omit<SourceFile, "id">, key: string): string {
  return (
    askIndex(tree, (reader) => writtenBlocks(reader, source, key))?.file ??
    source.overrides?.at(-1) ??
    source.file
  );
}

/** A rule's files in all layers, by their path inside its folder. A higher layer's file hides one of the same path. */
export function filesOfRule(draft: Draft, rule: IndexedRule): Map<string, string> {
  const files = new Map<string, string>();
  for (const dir of foldersOfRule(rule).toReversed())
    for (const file of draft.filesBelow(dir)) files.set(file.slice(dir.length + 1), file);
  return files;
}

/** The top layer's file for a component. Layers join their lists, so it is made if only a lower layer has one. */
export function ownComponentFile(draft: Draft, tree: Tree, { name, origin }: Component): string {
  if (tree.isOwn(origin.file)) return origin.file;
  const file = `${tree.layout.components}/${posix.basename(origin.file)}`;
  const text = `name: ${quote(name)}\n`;
  if (!draft.exists(file)) draft.write(file, text);
  else if (!draft.text(file).startsWith(text))
    draft.refuse(file, 0, `this file is needed for the component "${name}", but holds another`);
  return file;
}

/** The file that has a component's record of an id, or else the one in which a new record belongs. */
export function fileForRecord(draft: Draft, tree: Tree, component: Component, id: string): string {
  const recording = component.parts.find((part) => recordsOf(part).some((record) => record.id === id));
  return recording?.origin.file ?? ownComponentFile(draft, tree, component);
}
