/**
 * How many bytes two versions of a file have in common at the start, and how many of the rest at the end. Most changes
 * are small and many files are large, so skipping these saves most of the work of comparing them.
 */
export function commonEnds(before: Buffer, after: Buffer): { start: number; end: number } {
  const shorter = Math.min(before.length, after.length);
  const start = equalLength(shorter, (from, to) => before.compare(after, from, to, from, to));
  const end = equalLength(shorter - start, (from, to) =>
    before.compare(after, after.length - to, after.length - from, before.length - to, before.length - from),
  );
  return { start, end };
}

/** The length of the run of equal bytes, up to a limit, found by bisection. */
function equalLength(limit: number, compare: (from: number, to: number) => number): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (compare(low, middle) === 0) low = middle;
    else high = middle - 1;
  }
  return low;
}
