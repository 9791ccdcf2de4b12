import type { Check, Observation } from "../check.ts";
import type { Successors } from "../side.ts";
import type { Surface } from "./surface.ts";

export interface Surfaces {
  readonly before: Surface;
  readonly after: Surface;
  readonly successors: Successors;
}

export type TreeCheck = Check<Surfaces>;

/** `message` goes on from the name of the subject. */
type Say = (message: string, more?: Pick<Observation, "detail" | "successors">) => Observation;

export function about(kind: string, subject: string): { breaks: Say; differs: Say } {
  const say =
    (breaking: boolean): Say =>
    (message, more) => ({ breaking, subject, kind, message: `the ${kind} "${subject}" ${message}`, ...more });
  return { breaks: say(true), differs: say(false) };
}

export function missingFrom<T>(others: Iterable<T>, members: Iterable<T>): T[] {
  const known = new Set(others);
  return [...new Set(members)].filter((member) => !known.has(member));
}
