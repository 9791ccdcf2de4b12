import { distance } from "fastest-levenshtein";

/**
 * Whether `written` is `meant`, but for capitals or a slip of the fingers. It is stricter than `nearest`, which only
 * adds a note to something that is wrong anyway: this may decide whether there is anything to report.
 */
export function isSlipOf(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  if (a === b) return true;
  const longest = Math.max(a.length, b.length);
  if (longest < 3 || Math.abs(a.length - b.length) > 2) return false;
  const edits = distance(a, b);
  // Among words of three letters, one other letter is another word.
  if (edits === 1) return longest > 3 || a.length !== b.length;
  return edits === 2 && (longest >= 8 || swapsNeighbours(a, b));
}

function swapsNeighbours(a: string, b: string): boolean {
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) === b;
}
