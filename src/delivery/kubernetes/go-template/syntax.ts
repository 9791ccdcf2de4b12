import type { Bytes } from "./bytes.ts";
import type { TemplateFunction } from "./functions.ts";
import type { Value } from "./values.ts";

/** How deep blocks may nest, and parentheses too. */
export const MAX_DEPTH = 100;

export interface Template {
  readonly body: Body;
  /** The names in every `.name`, whether or not it is ever evaluated. */
  readonly fieldNames: ReadonlySet<Bytes>;
}

export type Body = readonly Statement[];

export type Statement =
  | { readonly kind: "text"; readonly text: Bytes }
  | { readonly kind: "action"; readonly source: Bytes; readonly pipeline: Pipeline }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "if" | "with"; readonly branches: readonly Branch[]; readonly otherwise: Body }
  | { readonly kind: "range"; readonly loop: Branch; readonly otherwise: Body };

/** An `if`, `else if`, `with`, `else with` or `range`, and the statements that it governs. */
export interface Branch {
  readonly source: Bytes;
  readonly pipeline: Pipeline;
  readonly body: Body;
}

/** `$variable := first | call | call`, where only `first` is required. */
export interface Pipeline {
  readonly kind: "pipeline";
  /** Only a `range` can have two. */
  readonly variables: readonly Bytes[];
  /** True for `=`, which changes variables that exist. `:=` declares new ones. */
  readonly assigns: boolean;
  readonly first: Expression;
  /** Each gets the result so far as its last argument. */
  readonly calls: readonly Call[];
}

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly callee: TemplateFunction;
  readonly operands: readonly Expression[];
}

export type Expression =
  | Pipeline
  | Call
  | { readonly kind: "literal"; readonly value: Value }
  | { readonly kind: "dot" }
  | { readonly kind: "variable"; readonly name: Bytes }
  | { readonly kind: "field"; readonly owner: Expression; readonly name: Bytes };
