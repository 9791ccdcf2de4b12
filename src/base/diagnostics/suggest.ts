import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a misspelling of. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.max(2, name.length / 3)) + 0.5;
  for (const candidate of candidates) {
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && edits < name.length && candidate !== name)
      [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Two swapped letters are a likelier slip than two wrong ones. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1.5 : edits;
}

/** Notes for a diagnostic: one if a candidate is near, otherwise none. */
export function didYouMean(name: string, candidates: Iterable<string>): string[] {
  const match = nearest(name, candidates);
  return match === undefined ? [] : [`did you mean "${match}"?`];
}
