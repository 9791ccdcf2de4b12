import type { Check, CheckFinding } from "../check.ts";
import type { DeclaredSuccessors } from "../product-release.ts";
import type { Surface } from "./surface.ts";

export interface Surfaces {
  readonly before: Surface;
  readonly after: Surface;
  readonly successors: DeclaredSuccessors;
}

export type TreeCheck = Check<Surfaces>;

/** `message` is the rest of a sentence that starts with the subject, such as "was removed". */
type Reporter = (message: string, more?: Pick<CheckFinding, "detail" | "successors">) => CheckFinding;

export function about(kind: string, subject: string): { breaks: Reporter; differs: Reporter } {
  const reporter =
    (breaking: boolean): Reporter =>
    (message, more) => ({ breaking, subject, kind, message: `the ${kind} "${subject}" ${message}`, ...more });
  return { breaks: reporter(true), differs: reporter(false) };
}

/** The `members` that are not among `others`. */
export function missingFrom<T>(others: Iterable<T>, members: Iterable<T>): T[] {
  const known = new Set(others);
  return [...new Set(members)].filter((member) => !known.has(member));
}
