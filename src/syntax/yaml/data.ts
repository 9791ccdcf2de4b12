import type { Data } from "../../base/data.ts";
import { parseDocument } from "./document.ts";
import { YamlError } from "./error.ts";
import { exactNumber, SPELLS_NULL } from "./spelling.ts";
import type { Pair, Scalar, Slip, SyntaxNode } from "./syntax-tree.ts";
import { spellTag } from "./tags.ts";

/** A key that a mapping has twice, and the offsets of the two. The second wins. */
export interface Duplicate {
  key: string;
  first: number;
  second: number;
}

/** By the offset of the second key, since aliases can lead to one mapping many times. */
export type Duplicates = Map<number, Duplicate>;

const DIGIT_NINE = 0x39;
const INTEGER_LIKE = /^(?:0|[1-9]\d*)$/;

/**
 * Reads a source file, keeping the author's spelling: booleans and dates stay text, and so does any number
 * that would not be written back the same (`1.10`, `0644`). A mapping is a plain object, or a Map if an
 * object would convert or reorder its keys.
 */
export function parseYaml(text: string, slips?: Slip[]): { value: Data; duplicates: Duplicate[] } {
  const duplicates: Duplicates = new Map();
  const value = toData(parseDocument(text, slips), duplicates);
  return { value, duplicates: [...duplicates.values()].sort((a, b) => a.second - b.second) };
}

function toData(node: SyntaxNode, duplicates: Duplicates): Data {
  switch (node.kind) {
    case "scalar":
      return scalarValue(node);
    case "sequence":
      return node.items.map((item) => toData(item, duplicates));
    case "mapping":
      return toMapping(node.pairs, duplicates);
    case "alias":
      return toData(node.target, duplicates);
  }
}

/** A quick test for what can be neither a number nor null, as most scalars are. */
function isWord(text: string): boolean {
  return text.length > "null".length && text.charCodeAt(0) > DIGIT_NINE;
}

export function scalarValue({ text, plain, tag, start, tagStart = start }: Scalar): string | number | null {
  if (tag === undefined || tag === "!") {
    if (!plain || isWord(text)) return text;
    return text.length <= 4 && SPELLS_NULL.test(text) ? null : (exactNumber(text) ?? text);
  }
  switch (spellTag(tag)) {
    case "!!null":
      return null;
    case "!!int":
    case "!!float":
      return exactNumber(text) ?? text;
    case "!!str":
    case "!!bool":
    case "!!timestamp":
      return text;
    default:
      throw new YamlError(`the tag "${spellTag(tag)}" is not supported: if it is text, quote it`, tagStart);
  }
}

function toMapping(pairs: readonly Pair[], duplicates: Duplicates): Data {
  if (!pairs.every(hasFieldName)) {
    const map = new Map(pairs.map(({ key, value }) => [scalarValue(key), toData(value, duplicates)]));
    if (map.size < pairs.length) findDuplicates(pairs, duplicates);
    return map;
  }

  const fields: Record<string, Data> = {};
  let repeats = false;
  for (const pair of pairs) {
    const name = pair.key.text;
    const value = toData(pair.value, duplicates);
    repeats ||= Object.hasOwn(fields, name);
    if (name !== "__proto__") fields[name] = value;
    else Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true });
  }
  if (repeats) findDuplicates(pairs, duplicates);
  return fields;
}

/** Whether a plain object can hold the key: objects turn other types into text, and move integer keys to the front. */
function hasFieldName({ key }: Pair): boolean {
  if (key.tag === undefined && isWord(key.text)) return true;
  return typeof scalarValue(key) === "string" && !INTEGER_LIKE.test(key.text);
}

export function findDuplicates(
  pairs: readonly Pair[],
  duplicates: Duplicates,
  nameOf: (key: Scalar) => Data = scalarValue,
): void {
  const offsets = new Map<Data, number>();
  for (const { key, merged } of pairs) {
    if (merged) continue;
    const name = nameOf(key);
    const first = offsets.get(name);
    if (first !== undefined) duplicates.set(key.start, { key: String(name), first, second: key.start });
    offsets.set(name, key.start);
  }
}
