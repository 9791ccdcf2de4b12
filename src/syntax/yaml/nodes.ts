import type { Duplicate } from "./data.ts";
import { findDuplicates, type Duplicates } from "./data.ts";
import { parseDocument } from "./document.ts";
import { doubleQuote } from "./quoting.ts";
import { SPELLS_NON_STRING } from "./spelling.ts";
import type { Pair, Scalar, Slip, SyntaxNode } from "./syntax-tree.ts";
import { spellTag } from "./tags.ts";

/**
 * A scalar that PyYAML would not read as a mere string: `yes`, `0644`, `null`, nothing at all, a date,
 * `!unsafe "x"`. Its text is one line of YAML, and is dumped as it is.
 */
export class Verbatim {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** YAML that is edited and written out again, and must then mean the same to PyYAML. */
export type YamlNode = string | Verbatim | YamlNode[] | Map<string | Verbatim, YamlNode>;

/** Aliases become copies, merges are applied, and the last of duplicate keys wins. */
export function parseNodes(text: string): YamlNode {
  return toNode(parseDocument(text));
}

/** As `parseNodes`, with what the nodes have lost of the text. */
export function parseCheckedNodes(text: string): { value: YamlNode; duplicates: Duplicate[]; slips: Slip[] } {
  const slips: Slip[] = [];
  const duplicates: Duplicates = new Map();
  const value = toNode(parseDocument(text, slips), duplicates);
  return { value, duplicates: [...duplicates.values()], slips };
}

function toNode(node: SyntaxNode, duplicates?: Duplicates): YamlNode {
  switch (node.kind) {
    case "scalar":
      return toScalar(node);
    case "sequence":
      return node.items.map((item) => toNode(item, duplicates));
    case "mapping":
      return toMap(node.pairs, duplicates);
    case "alias":
      return toNode(node.target);
  }
}

function toScalar({ text, plain, tag }: Scalar): string | Verbatim {
  if (tag === undefined) return plain && SPELLS_NON_STRING.test(text) ? new Verbatim(text) : text;
  return new Verbatim(`${spellTag(tag)} ${plain && /^\w[-\w.]*$/.test(text) ? text : doubleQuote(text)}`);
}

function toMap(pairs: readonly Pair[], duplicates: Duplicates | undefined): YamlNode {
  const map = new Map<string | Verbatim, YamlNode>();
  let verbatimKeys: Map<string, Verbatim> | undefined;
  for (const pair of pairs) {
    let key = toScalar(pair.key);
    if (key instanceof Verbatim) {
      verbatimKeys ??= new Map();
      key = verbatimKeys.get(key.text) ?? key;
      verbatimKeys.set(key.text, key);
    }
    // To PyYAML `yes` and `true` are one key, so a repeated key moves to the end, where it overrides its other
    // spellings.
    if (verbatimKeys) map.delete(key);
    map.set(key, toNode(pair.value, duplicates));
  }
  if (duplicates && map.size < pairs.length) findDuplicates(pairs, duplicates, ({ text }) => text);
  return map;
}
