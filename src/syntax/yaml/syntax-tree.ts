/** The tree that the parser builds: structure and places, with no scalar given a type yet. */
export type SyntaxNode = Scalar | Sequence | Mapping | Alias;

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Scalar extends Span {
  readonly kind: "scalar";
  readonly text: string;
  /** True if it has no quotes and is not a block. Unless it has a tag, its spelling then decides its type. */
  readonly plain: boolean;
  readonly tag: string | undefined;
  readonly tagStart?: number;
}

export interface Sequence extends Span {
  readonly kind: "sequence";
  readonly items: readonly SyntaxNode[];
}

export interface Mapping extends Span {
  readonly kind: "mapping";
  /** Merges are applied and duplicates are kept: of two pairs with one key, the later wins. */
  readonly pairs: readonly Pair[];
}

/** One key of a mapping, with its value. */
export interface Pair {
  readonly key: Scalar;
  readonly value: SyntaxNode;
  /** True if it was merged in by `<<`. Another pair with its key then overrides it, and is not a duplicate. */
  readonly merged: boolean;
}

export interface Alias extends Span {
  readonly kind: "alias";
  readonly target: Exclude<SyntaxNode, Alias>;
}

/** Valid YAML that may lose a part of what its author wrote. */
export type Slip = Span &
  (
    | { readonly kind: "lone-tag" }
    /** A tag other than YAML's own, such as Ansible's `!unsafe`. */
    | { readonly kind: "local-tag"; readonly tag: string }
    | { readonly kind: "cut-by-comment" }
  );

/** What `!!` stands for. */
export const CORE_TAG = "tag:yaml.org,2002:";

export function scalar(text: string, plain: boolean, start: number, end: number): Scalar {
  return { kind: "scalar", text, plain, tag: undefined, start, end };
}

export function emptyScalar(offset: number): Scalar {
  return scalar("", true, offset, offset);
}

export function dereference(node: SyntaxNode): Exclude<SyntaxNode, Alias> {
  return node.kind === "alias" ? node.target : node;
}
