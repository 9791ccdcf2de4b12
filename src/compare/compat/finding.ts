/** One thing that a user of the old side would notice on the new one. */
export interface CompatFinding {
  /** The id of the check that found it. */
  readonly check: string;
  readonly breaking: boolean;
  /** What the user refers to, as the old side names it: an id without its XCCDF prefix. */
  readonly subject: string;
  /** Can be understood without the other fields, as release notes print it alone. */
  readonly message: string;
  /** What the subject is, such as "rule", "profile" or "macro". */
  readonly kind?: string;
  /** Which part of the subject, such as a selector or a language. It tells apart findings about one subject. */
  readonly detail?: string;
  /** What takes the subject's place. */
  readonly successors?: readonly string[];
  /** The rules concerned, through which release notes find the components. */
  readonly rules?: readonly string[];
  /** Set only if some of the compared products do not have this finding. */
  readonly product?: string;
  /** The reason for which this break is accepted. */
  readonly accepted?: string;
}

export type Bump = "none" | "patch" | "minor" | "major";

export interface Verdict {
  readonly compatible: boolean;
  readonly requiredBump: Bump;
  readonly findings: readonly CompatFinding[];
}

/** Any change needs at least a minor version. A break needs a major one, even if it is accepted. */
export function verdictOf(findings: readonly CompatFinding[]): Verdict {
  const breaks = findings.filter(({ breaking }) => breaking);
  const compatible = breaks.every(({ accepted }) => accepted !== undefined);
  // That one is about the user's tailoring, and holds for the old release too.
  const changes = findings.filter(({ check }) => check !== "tailoring-blocked");
  const requiredBump = breaks.length > 0 ? "major" : changes.length > 0 ? "minor" : "none";
  return { compatible, requiredBump, findings };
}
