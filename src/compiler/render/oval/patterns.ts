import { patternProblem, type PatternProblem } from "../../../syntax/pcre/check.ts";
import { defineUnit } from "../../cache/session.ts";

/** A watching build runs for long, so the set is emptied now and then. */
const MAX_REMEMBERED = 4000;
const compiling = new Set<string>();

/** Why the scanner cannot compile the pattern. Templates repeat their patterns, so those that compile are remembered. */
export function compileProblem(pattern: string): PatternProblem | undefined {
  if (compiling.has(pattern)) return undefined;
  const problem = patternProblem(pattern);
  if (compiling.size === MAX_REMEMBERED) compiling.clear();
  if (!problem) compiling.add(pattern);
  return problem;
}

/** For the patterns that variables make, which are known only when all entities are linked. "" stands for no problem. */
export const patternsUnit = defineUnit("oval-patterns", (_, patterns: readonly string[]): string[] =>
  patterns.map((pattern) => compileProblem(pattern)?.message ?? ""),
);
