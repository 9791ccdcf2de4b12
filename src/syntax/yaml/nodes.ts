import { parseDocument } from "./document.ts";
import { doubleQuote } from "./quoting.ts";
import { SPELLS_NON_STRING } from "./spelling.ts";
import type { Entry, Scalar, Syntax } from "./syntax.ts";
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
export type Node = string | Verbatim | Node[] | Map<string | Verbatim, Node>;

/** Aliases become copies, merges are applied, and the last of duplicate keys wins. */
export function parseNodes(text: string): Node {
  return toNode(parseDocument(text));
}

function toNode(node: Syntax): Node {
  switch (node.kind) {
    case "scalar":
      return toScalar(node);
    case "sequence":
      return node.items.map(toNode);
    case "mapping":
      return toMap(node.entries);
    case "alias":
      return toNode(node.target);
  }
}

function toScalar({ text, plain, tag }: Scalar): string | Verbatim {
  if (tag === undefined) return plain && SPELLS_NON_STRING.test(text) ? new Verbatim(text) : text;
  return new Verbatim(`${spellTag(tag)} ${plain && /^\w[-\w.]*$/.test(text) ? text : doubleQuote(text)}`);
}

function toMap(entries: readonly Entry[]): Node {
  const map = new Map<string | Verbatim, Node>();
  let verbatimKeys: Map<string, Verbatim> | undefined;
  for (const entry of entries) {
    let key = toScalar(entry.key);
    if (key instanceof Verbatim) {
      verbatimKeys ??= new Map();
      key = verbatimKeys.get(key.text) ?? key;
      verbatimKeys.set(key.text, key);
    }
    // To PyYAML `yes` and `true` are one key, so a repeated key has to stay behind its other spellings.
    if (verbatimKeys) map.delete(key);
    map.set(key, toNode(entry.value));
  }
  return map;
}
