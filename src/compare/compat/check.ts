import type { Comparison } from "./comparison.ts";
import type { Finding } from "./finding.ts";

export type Observation = Omit<Finding, "check">;

export interface Check<Input = Comparison> {
  readonly id: string;
  /** What it finds, for the manual. */
  readonly purpose: string;
  run(input: Input): Iterable<Observation>;
}

export function runChecks<Input>(checks: readonly Check<Input>[], input: Input): Finding[] {
  return checks.flatMap((check) => [...check.run(input)].map((found) => ({ check: check.id, ...found })));
}

export function quoted(names: readonly string[], conjunction = "and"): string {
  const all = names.map((name) => `"${name}"`);
  return [all.slice(0, -1).join(", "), ...all.slice(-1)].filter(Boolean).join(` ${conjunction} `);
}

/** Something that users can name is gone. `what` starts the message. */
export function removal(
  what: string,
  successors: readonly string[] = [],
): Pick<Finding, "breaking" | "message" | "successors"> {
  const message = `${what} left the data stream`;
  if (successors.length === 0) return { breaking: true, message };
  return { breaking: true, message: `${message}; use ${quoted(successors)}`, successors };
}
