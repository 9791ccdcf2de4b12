export interface RuleMention {
  /**
   * - `entry`: an item of a list of rules.
   * - `former`: an item of a rule's `formerly`.
   * - `definition`: another check extends the rule's.
   * - `oval-name`: another check refers to a longer name, which the rule's check may derive from the id.
   * - `namesake`: a definition outside the rule's folder has its id.
   * - `opaque`: Jinja or a template is given the id, or may build it.
   * - `prose`: anything else. The build does not depend on it.
   */
  readonly kind: "entry" | "former" | "definition" | "oval-name" | "namesake" | "opaque" | "prose";
  readonly path: string;
  /** Where the id starts. */
  readonly offset: number;
  /** The whole entry or name, such as `!rule` or `rule.severity=high`, with any quotes. */
  readonly start: number;
  readonly end: number;
}

export interface RuleName {
  readonly id: string;
  readonly dir: string;
  readonly variants: readonly string[];
}

/** The template parameter that holds the id for which a rule's variables are named. It does not follow a rename. */
export const VARIABLE_STEM = "variable_stem";

/** The keys whose value is a list of rules. */
export const RULE_LISTS = ["selections", "rules", "related_rules", "requires", "conflicts"];
