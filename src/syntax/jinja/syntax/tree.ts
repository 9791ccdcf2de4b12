/**
 * The syntax tree. `If`, `Or`, `And`, `Not` and `Extends` are built by nunjucks, and the other nodes
 * follow their shape. The lexer presents a file as one long line, so `colno` is an offset into it.
 */
import type { Value } from "../python/values.ts";

type Node<Name extends string, Fields> = { typename: Name; colno: number } & Fields;

export type BinaryOperator = "+" | "-" | "~" | "*" | "/" | "//" | "%" | "**";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

export interface Arguments {
  positional: Expression[];
  keywords: [name: string, value: Expression][];
  /** `*list` */
  spread?: Expression;
  /** `**dict` */
  spreadKeywords?: Expression;
}

/** A filter or a test, with its arguments. */
export interface Application {
  colno: number;
  name: string;
  args: Arguments;
}

export type Call = Node<"FunCall", { callee: Expression; args: Arguments }>;
export type Compare = Node<"Compare", { first: Expression; rest: [Comparison, Expression][] }>;

export type Expression =
  | Node<"Literal", { value: Value }>
  | Node<"Symbol", { name: string }>
  | Node<"Array" | "Tuple", { items: Expression[] }>
  | Node<"Dict", { pairs: [Expression, Expression][] }>
  | Node<"Attribute", { target: Expression; name: string }>
  | Node<"Item", { target: Expression; key: Expression }>
  | Node<"Slice", { target: Expression; bounds: (Expression | null)[] }>
  | Node<"Filter" | "Is", { target: Expression; application: Application }>
  | Node<"Not" | "Neg" | "Pos", { target: Expression }>
  | Node<"Binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<"And" | "Or", { left: Expression; right: Expression }>
  | Node<"InlineIf", { cond: Expression; body: Expression; else_: Expression | null }>
  | Compare
  | Call;

/** What an assignment writes to: a name, several to unpack into, or an attribute of a namespace. */
export type Target = string | Target[] | { namespace: string; attribute: string };

export interface Parameter {
  name: string;
  fallback: Expression | null;
}

export type Body = Node<"NodeList", { children: Statement[] }>;

export type MacroNode = Node<
  "Macro",
  {
    name: string;
    parameters: Parameter[];
    body: Body;
    /** Which of `varargs`, `kwargs` and `caller` the body mentions. A macro accepts only those. */
    implicit: string[];
  }
>;

export type For = Node<
  "For",
  {
    target: Target;
    items: Expression;
    cond: Expression | null;
    recursive: boolean;
    body: Body;
    else_: Body | null;
  }
>;

export type Include = Node<"Include", { template: Expression; ignoreMissing: boolean; withContext: boolean }>;

export type Import = Node<
  "Import",
  {
    template: Expression;
    /** A name for the whole module, or the names to take from it. */
    bind: string | [name: string, alias: string][];
    withContext: boolean;
  }
>;

export type Statement =
  | Node<"TemplateData", { text: string }>
  | Node<"Output", { value: Expression }>
  | Node<"If", { cond: Expression; body: Body; else_: Statement | null }>
  | Node<"Set", { target: Target; value: Expression }>
  | Node<"SetBlock", { target: Target; filters: Application[]; body: Body }>
  | Node<"FilterBlock", { filters: Application[]; body: Body }>
  | Node<"CallBlock", { call: Call; caller: MacroNode }>
  | Node<"With", { bindings: [Target, Expression][]; body: Body }>
  | Node<"Extends", { template: Expression }>
  | Body
  | MacroNode
  | For
  | Include
  | Import;
