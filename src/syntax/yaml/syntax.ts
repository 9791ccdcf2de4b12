/** The tree that the parser builds: structure and places, with no scalar given a type yet. */
export type Syntax = Scalar | Sequence | Mapping | Alias;

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Scalar extends Span {
  readonly kind: "scalar";
  readonly text: string;
  /** Whether the spelling decides the type, in the absence of a tag. */
  readonly plain: boolean;
  readonly tag: string | undefined;
}

export interface Sequence extends Span {
  readonly kind: "sequence";
  readonly items: readonly Syntax[];
}

export interface Mapping extends Span {
  readonly kind: "mapping";
  /** Merges are applied and duplicates are kept: of two entries with one key, the later wins. */
  readonly entries: readonly Entry[];
}

export interface Entry {
  readonly key: Scalar;
  readonly value: Syntax;
  /** Came through `<<`, so to repeat its key is an override and no mistake. */
  readonly merged: boolean;
}

export interface Alias extends Span {
  readonly kind: "alias";
  readonly target: Exclude<Syntax, Alias>;
}

/** What `!!` stands for. */
export const CORE_TAG = "tag:yaml.org,2002:";

export function scalar(text: string, plain: boolean, start: number, end: number): Scalar {
  return { kind: "scalar", text, plain, tag: undefined, start, end };
}

export function emptyScalar(offset: number): Scalar {
  return scalar("", true, offset, offset);
}

export function dereference(node: Syntax): Exclude<Syntax, Alias> {
  return node.kind === "alias" ? node.target : node;
}
