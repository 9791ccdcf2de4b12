/**
 * The syntax tree. `If`, `Or`, `And`, `Not` and `Extends` are built by nunjucks, and the other nodes
 * follow their shape. The lexer presents a file as one long line, so `colno` is an offset into it.
 */
import type { Value } from "../python/values.ts";

type Node<Name extends string, Fields> = { typename: Name; colno: number } & Fields;

export type BinaryOperator = "+" | "-" | "~" | "*" | "/" | "//" | "%" | "**";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

export interface Arguments {
  positional: Expression[];
  keywords: { name: string; value: Expression }[];
  /** `*list` */
  spread?: Expression;
  /** `**dict` */
  spreadKeywords?: Expression;
}

/** A filter or a test, with its arguments. */
export interface FilterOrTest {
  colno: number;
  name: string;
  args: Arguments;
}

export interface DictEntry {
  key: Expression;
  value: Expression;
}

export type Call = Node<"FunCall", { callee: Expression; args: Arguments }>;
export type Member =
  | Node<"Attribute", { target: Expression; name: string }>
  | Node<"Item", { target: Expression; key: Expression }>;
export type Binary = Node<"Binary", { operator: BinaryOperator; left: Expression; right: Expression }>;
export type Logical = Node<"And" | "Or", { left: Expression; right: Expression }>;
export type Compare = Node<
  "Compare",
  { first: Expression; rest: { operator: ComparisonOperator; operand: Expression }[] }
>;

export type Expression =
  | Node<"Literal", { value: Value }>
  | Node<"Symbol", { name: string }>
  | Node<"Array" | "Tuple", { items: Expression[] }>
  | Node<"Dict", { entries: DictEntry[] }>
  | Node<"Slice", { target: Expression; bounds: (Expression | null)[] }>
  | Node<"Filter" | "Is", { target: Expression; applied: FilterOrTest }>
  | Node<"Not" | "Neg" | "Pos", { target: Expression }>
  | Node<"InlineIf", { cond: Expression; body: Expression; else_: Expression | null }>
  | Member
  | Binary
  | Compare
  | Logical
  | Call;

/** What an assignment writes to: a name, several to unpack into, or an attribute of a namespace. */
export type AssignmentTarget = string | AssignmentTarget[] | { namespace: string; attribute: string };

/** One `target = value` of a `with` block. */
export interface Binding {
  target: AssignmentTarget;
  value: Expression;
}

export interface ImportedName {
  name: string;
  alias: string;
}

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
    target: AssignmentTarget;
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
    bind: string | ImportedName[];
    withContext: boolean;
  }
>;

export type Statement =
  | Node<"TemplateData", { text: string; raw: boolean }>
  | Node<"RunawayComment", object>
  | Node<"Output", { value: Expression }>
  | Node<"If", { cond: Expression; body: Body; else_: Statement | null }>
  | Node<"Set", { target: AssignmentTarget; value: Expression }>
  | Node<"SetBlock", { target: AssignmentTarget; filters: FilterOrTest[]; body: Body }>
  | Node<"FilterBlock", { filters: FilterOrTest[]; body: Body }>
  | Node<"CallBlock", { call: Call; caller: MacroNode }>
  | Node<"With", { bindings: Binding[]; body: Body }>
  | Node<"Extends", { template: Expression }>
  | Body
  | MacroNode
  | For
  | Include
  | Import;
