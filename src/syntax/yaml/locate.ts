import { scalarValue } from "./data.ts";
import { parseDocument } from "./document.ts";
import { YamlError } from "./error.ts";
import { dereference, type Span, type SyntaxNode } from "./syntax-tree.ts";

export interface YamlLocation {
  /** Absent for an item of a list and for the root. */
  key?: Span;
  value: Span;
  /** False if nothing is at the path. The location is then that of the last step that exists. */
  exact: boolean;
}

interface Child {
  readonly key?: Span;
  readonly value: SyntaxNode;
}

/**
 * Finds where the value at `path` in the result of `parseYaml` was written, by parsing again.
 * Returns undefined if the text is not valid YAML.
 */
export function locateYaml(text: string, path: readonly (string | number)[]): YamlLocation | undefined {
  try {
    let found: Child = { value: parseDocument(text) };
    for (const step of path) {
      const next = childOf(found.value, String(step));
      if (!next) return locationOf(found, false);
      found = next;
    }
    return locationOf(found, true);
  } catch (error) {
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

function childOf(parent: SyntaxNode, step: string): Child | undefined {
  const node = dereference(parent);
  if (node.kind === "mapping") return node.pairs.findLast(({ key }) => String(scalarValue(key)) === step);
  const value = node.kind === "sequence" && /^\d+$/.test(step) ? node.items[Number(step)] : undefined;
  return value && { value };
}

function locationOf({ key, value }: Child, exact: boolean): YamlLocation {
  const span = ({ start, end }: Span): Span => ({ start, end });
  return { ...(key && { key: span(key) }), value: span(value), exact };
}
