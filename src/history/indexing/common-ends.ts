/** A native comparison costs as much as comparing this many bytes one by one. */
const BLOCK = 256;

/**
 * How many bytes two versions of a file have in common at the start, and how many of the rest at the end. Most changes
 * are small and many files are large, so skipping these saves most of the work of comparing them.
 */
export function commonEnds(before: Buffer, after: Buffer): { start: number; end: number } {
  const shorter = Math.min(before.length, after.length);
  let start = nearlyEqualLength(shorter, (from, to) => before.compare(after, from, to, from, to));
  while (start < shorter && before[start] === after[start]) start += 1;
  const rest = shorter - start;
  let end = nearlyEqualLength(rest, (from, to) =>
    before.compare(after, after.length - to, after.length - from, before.length - to, before.length - from),
  );
  while (end < rest && before[before.length - 1 - end] === after[after.length - 1 - end]) end += 1;
  return { start, end };
}

/** The length of the run of equal bytes, up to a limit and at most one block too short, found by bisection. */
function nearlyEqualLength(limit: number, compare: (from: number, to: number) => number): number {
  let [low, high] = [0, limit];
  while (high - low > BLOCK) {
    const middle = Math.ceil((low + high) / 2);
    if (compare(low, middle) === 0) low = middle;
    else high = middle - 1;
  }
  return low;
}
