import { YamlError } from "./error.ts";
import { CORE_TAG, dereference, type Entry, type Mapping, type Scalar, type Syntax } from "./syntax.ts";

const MERGE_TAG = `${CORE_TAG}merge`;

export function entry(key: Syntax, value: Syntax): Entry {
  if (key.kind === "scalar") return { key, value, merged: false };
  const target = dereference(key);
  if (target.kind !== "scalar") {
    throw new YamlError("a key cannot be a list or a mapping: if this is text, quote it", key.start);
  }
  return entry({ ...target, start: key.start, end: key.end }, value);
}

/** Applies `<<` as PyYAML does: merged entries come first, so that the mapping's own override them. */
export function mapping(entries: readonly Entry[], start: number, end: number): Mapping {
  if (entries.some(isMerge)) {
    const merged = entries.filter(isMerge).flatMap(({ value }) => entriesToMerge(value));
    entries = merged.concat(entries.filter((own) => !isMerge(own)));
  }
  return { kind: "mapping", entries, start, end };
}

function isMerge({ key }: { readonly key: Scalar }): boolean {
  if (key.tag === undefined || key.tag === "!") return key.text === "<<" && key.plain;
  return key.tag === MERGE_TAG;
}

function entriesToMerge(value: Syntax): Entry[] {
  const target = dereference(value);
  // In a list of mappings the first wins.
  const sources = target.kind === "sequence" ? target.items.toReversed() : [value];
  return sources.flatMap((source) => {
    const node = dereference(source);
    if (node.kind !== "mapping") {
      throw new YamlError('"<<" merges a mapping or a list of mappings', source.start);
    }
    return node.entries.map(({ key, value }) => ({ key, value, merged: true }));
  });
}
