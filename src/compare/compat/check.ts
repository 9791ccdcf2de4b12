import type { ReleaseComparison } from "./comparison.ts";
import type { Bump, CompatFinding } from "./finding.ts";

/** A finding as a check yields it. `runChecks` adds the check's id and bump. */
export type CheckFinding = Omit<CompatFinding, "check" | "bump">;

export interface Check<Input = ReleaseComparison> {
  readonly id: string;
  /** What it finds, for the manual. */
  readonly purpose: string;
  /** The version bump that a finding needs unless it breaks. By default `minor`. */
  readonly bump?: Bump;
  run(input: Input): Iterable<CheckFinding>;
}

export function runChecks<Input>(checks: readonly Check<Input>[], input: Input): CompatFinding[] {
  return checks.flatMap((check) =>
    [...check.run(input)].map((found) => ({
      check: check.id,
      ...found,
      ...(check.bump && { bump: check.bump }),
    })),
  );
}

export function quoted(names: readonly string[], conjunction = "and"): string {
  const all = names.map((name) => `"${name}"`);
  return [all.slice(0, -1).join(", "), ...all.slice(-1)].filter(Boolean).join(` ${conjunction} `);
}

/** The break for something that left the data stream. `what` names it, as in `the rule "x"`. */
export function removal(
  what: string,
  successors: readonly string[] = [],
): Pick<CompatFinding, "breaking" | "message" | "successors"> {
  const message = `${what} left the data stream`;
  if (successors.length === 0) return { breaking: true, message };
  return { breaking: true, message: `${message}; use ${quoted(successors)}`, successors };
}
