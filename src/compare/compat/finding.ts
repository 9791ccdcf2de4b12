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
  /** True if the successors apply to only some of the systems that the subject applied to. */
  readonly partial?: boolean;
  /** True if a successor is a guess from the history, which nobody has declared. */
  readonly inferred?: boolean;
  /** The bump that it needs unless it breaks. Absent for the usual one, `minor`. */
  readonly bump?: Bump;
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

const RISING_BUMPS: readonly Bump[] = ["none", "patch", "minor", "major"];

export function highestBump(bumps: readonly Bump[]): Bump {
  return RISING_BUMPS.findLast((bump) => bumps.includes(bump)) ?? "none";
}

/** A break needs a major version, even if it is accepted. */
function bumpOf({ breaking, bump = "minor" }: CompatFinding): Bump {
  return breaking ? "major" : bump;
}

export function isOpenBreak({ breaking, accepted }: Pick<CompatFinding, "breaking" | "accepted">): boolean {
  return breaking && accepted === undefined;
}

/** Its findings are in falling order of weight: breaks, accepted breaks, and then the others by their bump. */
export function verdictOf(findings: readonly CompatFinding[]): Verdict {
  const weightOf = (finding: CompatFinding): number =>
    RISING_BUMPS.indexOf(bumpOf(finding)) + Number(isOpenBreak(finding));
  return {
    compatible: !findings.some(isOpenBreak),
    requiredBump: highestBump(findings.map(bumpOf)),
    findings: findings.toSorted((a, b) => weightOf(b) - weightOf(a)),
  };
}
