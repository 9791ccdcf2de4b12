/** The parts of a pattern, with only as much detail as it takes to tell whether PCRE compiles it. */
export type Node = Atom | Group | Reference | Repeat;

export interface Atom {
  /**
   * `character` matches exactly one, `characters` one or more (`\R`, `\X`), and `byte` is `\C`.
   * `marker` matches no text: an anchor, a callout, or a verb other than `(*ACCEPT)`.
   */
  kind: "character" | "characters" | "byte" | "marker" | "accept";
  offset: number;
  /** Set where one node stands for a run of so many plain characters. */
  count?: number;
  /** The fewest bytes that PCRE compiles it to. */
  size: number;
}

export interface Group {
  kind: "group";
  offset: number;
  /** The index after its ")". */
  end: number;
  role: "plain" | "lookahead" | "lookbehind" | "conditional";
  /** Of a capturing group. The whole pattern is group 0. */
  number?: number;
  /** Of a conditional group. An assertion as the condition is the first node of the first branch instead. */
  condition?: Condition;
  branches: Node[][];
}

export interface Condition {
  target: number | string;
  /** True for a name without brackets or quotes, which may be a keyword, such as `DEFINE`. */
  bare: boolean;
}

export interface Reference {
  /** A back reference matches the text that a group matched. A call runs the group's pattern again. */
  kind: "backReference" | "call";
  offset: number;
  /** A group's number or name. */
  target: number | string;
}

export interface Repeat {
  kind: "repeat";
  offset: number;
  item: Node;
  min: number;
  max: number;
  possessive: boolean;
}

export interface Pattern {
  root: Group;
  /** The capturing groups by number. Where `(?|` gives several the same number, the first. */
  groups: Map<number, Group>;
  /** The number of the first group with each name. */
  names: Map<string, number>;
}

export function isAssertion(node: Node): boolean {
  return node.kind === "group" && (node.role === "lookahead" || node.role === "lookbehind");
}

export function groupOf(pattern: Pattern, target: number | string): Group | undefined {
  return pattern.groups.get(typeof target === "number" ? target : (pattern.names.get(target) ?? -1));
}
