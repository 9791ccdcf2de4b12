export type ItemKind = "profile" | "group" | "rule" | "variable";

/** One thing that a user of the old side would notice on the new one. */
export interface Finding {
  /** The id of the check that found it. */
  readonly check: string;
  readonly breaking: boolean;
  /** What the user refers to, as the old side names it: an id without its XCCDF prefix. */
  readonly subject: string;
  /** Whole without the other fields, as release notes print it alone. */
  readonly message: string;
  /** What the subject is. An `ItemKind` for data streams; trees have more kinds. */
  readonly kind?: string;
  /** Which part of the subject, such as a selector or a language. With the rest, it tells findings apart. */
  readonly detail?: string;
  /** What takes the subject's place. */
  readonly successors?: readonly string[];
  /** The rules concerned, through which release notes find the components. */
  readonly rules?: readonly string[];
  /** Set when several products are compared, and it is not found in all. */
  readonly product?: string;
  /** The reason for which this break is accepted. */
  readonly accepted?: string;
}

export type Bump = "none" | "patch" | "minor" | "major";

export interface Verdict {
  readonly compatible: boolean;
  readonly requiredBump: Bump;
  readonly findings: readonly Finding[];
}

/** Whatever a user can notice is more than a patch. A break that is accepted still needs its major version. */
export function verdictOf(findings: readonly Finding[]): Verdict {
  const breaks = findings.filter(({ breaking }) => breaking);
  const compatible = breaks.every(({ accepted }) => accepted !== undefined);
  const requiredBump = breaks.length > 0 ? "major" : findings.length > 0 ? "minor" : "none";
  return { compatible, requiredBump, findings };
}
