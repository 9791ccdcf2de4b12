/**
 * Whether the scanner can compile a regular expression. OpenSCAP 1.3 uses PCRE 8 in UTF-8 mode, and later
 * versions can use PCRE2. Neither library is needed here: the tests hold this code against both.
 */
import { Cursor, PatternError, type PatternProblem } from "./cursor.ts";
import { parsePattern } from "./parse.ts";
import { checkStructure } from "./structure.ts";

export type { PatternProblem };

/** Why PCRE refuses to compile `pattern`, if it does. */
export function patternProblem(pattern: string): PatternProblem | undefined {
  return problemAt(new Cursor(pattern));
}

/**
 * Why PCRE2 refuses a pattern that PCRE compiles, such as `[\w-.]`. It knows the differences in escapes,
 * classes, options and names, and is silent about the others and about a pattern that has a `patternProblem`.
 */
export function pcre2Problem(pattern: string): PatternProblem | undefined {
  const cursor = new Cursor(pattern);
  return problemAt(cursor) ? undefined : cursor.refusedByPcre2;
}

function problemAt(cursor: Cursor): PatternProblem | undefined {
  try {
    checkStructure(parsePattern(cursor));
    return undefined;
  } catch (thrown) {
    if (thrown instanceof PatternError) return { offset: thrown.offset, message: thrown.message };
    throw thrown;
  }
}
