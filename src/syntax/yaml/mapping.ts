import { YamlError } from "./error.ts";
import {
  CORE_TAG,
  dereference,
  type Pair,
  type Mapping,
  type Scalar,
  type SyntaxNode,
} from "./syntax-tree.ts";

const MERGE_TAG = `${CORE_TAG}merge`;

export function pair(key: SyntaxNode, value: SyntaxNode): Pair {
  if (key.kind === "scalar") return { key, value, merged: false };
  const target = dereference(key);
  if (target.kind !== "scalar") {
    throw new YamlError("a key cannot be a list or a mapping: if this is text, quote it", key.start);
  }
  return pair({ ...target, start: key.start, end: key.end }, value);
}

/** Applies `<<` as PyYAML does: merged pairs come first, so that the mapping's own override them. */
export function mapping(pairs: readonly Pair[], start: number, end: number): Mapping {
  if (pairs.some(isMerge)) {
    const merged = pairs.filter(isMerge).flatMap(({ value }) => pairsToMerge(value));
    pairs = merged.concat(pairs.filter((own) => !isMerge(own)));
  }
  return { kind: "mapping", pairs, start, end };
}

function isMerge({ key }: { readonly key: Scalar }): boolean {
  if (key.tag === undefined || key.tag === "!") return key.text === "<<" && key.plain;
  return key.tag === MERGE_TAG;
}

function pairsToMerge(value: SyntaxNode): Pair[] {
  const target = dereference(value);
  // In a list of mappings the first overrides the others, so it has to come last.
  const sources = target.kind === "sequence" ? target.items.toReversed() : [value];
  return sources.flatMap((source) => {
    const node = dereference(source);
    if (node.kind !== "mapping") {
      throw new YamlError('"<<" merges a mapping or a list of mappings', source.start);
    }
    return node.pairs.map(({ key, value }) => ({ key, value, merged: true }));
  });
}
