import { parseDocument } from "./document.ts";
import { YamlError } from "./error.ts";
import type { Span, SyntaxNode } from "./syntax-tree.ts";

/** Where the quoted and block scalars of a text stand: in those, a `#` starts no comment. Invalid YAML has none. */
export function quotedScalarsOf(text: string): Span[] {
  const spansIn = (node: SyntaxNode): Span[] => {
    if (node.kind === "scalar") return node.plain ? [] : [node];
    if (node.kind === "sequence") return node.items.flatMap(spansIn);
    // What is merged in stands elsewhere in the text, and is found there.
    return node.kind === "alias"
      ? []
      : node.pairs.flatMap(({ value, merged }) => (merged ? [] : spansIn(value)));
  };
  try {
    return spansIn(parseDocument(text));
  } catch (cause) {
    if (cause instanceof YamlError) return [];
    throw cause;
  }
}
