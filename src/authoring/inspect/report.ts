/** What `rule show` knows about a rule for one product. It is also the command's JSON. */
export interface RuleReport {
  readonly id: string;
  readonly product: string;
  readonly file: string;
  /** Outermost first. */
  readonly groups: readonly string[];
  readonly description: string;
  readonly rationale: string;
  readonly components: readonly TracedValue[];
  readonly polymorphism?: "split" | "merged";
  readonly variants: readonly VariantReport[];
  /** What the data stream can hold: one rule, or one for each variant of a split rule that can apply. */
  readonly rules: readonly EmittedRule[];
  readonly profiles: readonly ProfileReport[];
  readonly controls: readonly ControlReport[];
}

export interface Provenance {
  readonly file: string;
  readonly line?: number;
  /** Why this place counts, unless it is simply the rule's own key: "group ssh_server", "cce@rhel9". */
  readonly via?: string;
}

/** A named value, and where it is written. */
export interface TracedValue {
  readonly name: string;
  readonly value: string;
  readonly source: Provenance;
}

export interface VariantReport {
  readonly name: string;
  readonly platform: string;
  /** The id of the rule that it becomes or joins. Absent if it cannot apply to the product. */
  readonly becomes?: string;
  readonly source: Provenance;
}

export interface EmittedRule {
  readonly id: string;
  readonly xccdfId: string;
  readonly values: readonly TracedValue[];
  readonly references: readonly TracedValue[];
  /** One, or one for each variant of a merged rule. */
  readonly implementations: readonly ImplementationReport[];
}

export interface ImplementationReport {
  readonly variant?: string;
  readonly template?: TracedValue;
  readonly parameters: readonly TracedValue[];
  readonly files: readonly ServingFile[];
}

/** The file that gives a rule its check or its fix in one language. */
export interface ServingFile {
  readonly language: string;
  readonly file: string;
  readonly from: "rule" | "variant" | "template" | "shared";
  /** False if the file would be used, but its platform header leaves the product out. */
  readonly applies: boolean;
}

export interface ProfileReport {
  readonly id: string;
  readonly hidden: boolean;
  /** The rules that it selects in the end. Empty if it selects the rule and then drops it. */
  readonly selects: readonly string[];
  readonly reasons: readonly SelectionReason[];
  readonly refinements: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** The values that it gives the variables that the rule's prose and template name. */
  readonly variables: Readonly<Record<string, string>>;
}

/** Why a profile selects a rule, or drops it. */
export interface SelectionReason {
  readonly kind: "direct" | "control" | "parent" | "removed" | "filtered";
  /** The entry, the controls or the parent profile. */
  readonly name: string;
  readonly source: Provenance;
}

export interface ControlReport {
  readonly policy: string;
  readonly id: string;
  readonly title: string;
  readonly levels: readonly string[];
  /** Whether a profile of the product draws on its policy. */
  readonly used: boolean;
  /** The control that it includes, if it does not name the rule itself. */
  readonly through?: string;
  readonly source: Provenance;
}
