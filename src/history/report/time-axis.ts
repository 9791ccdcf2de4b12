const DAY = 86_400_000;

export const percent = (x: number): string => `${x.toFixed(2)}%`;

export interface TimeAxis {
  /** Where a day (YYYY-MM-DD) lies, in percent of the width. */
  at(date: string): number;
  readonly ticks: readonly { readonly label: string; readonly x: number }[];
}

/** Spans the given days with a little room at each end, marked in years, months or days as the span allows. */
export function timeAxis(dates: readonly string[]): TimeAxis {
  const times = dates.map(Date.parse).sort((a, b) => a - b);
  const [first = 0, last = first] = [times[0], times.at(-1)];
  const room = Math.max((last - first) * 0.02, DAY);
  const [start, end] = [first - room, last + room];
  const at = (date: string): number => ((Date.parse(date) - start) / (end - start)) * 100;

  const days = (end - start) / DAY;
  const length = days > 900 ? "YYYY".length : days > 70 ? "YYYY-MM".length : "YYYY-MM-DD".length;
  const labels = new Set<string>();
  for (let time = start; time <= end; time += DAY) labels.add(new Date(time).toISOString().slice(0, length));
  const ticks = [...labels].map((label) => ({ label, x: at(label) })).filter(({ x }) => x >= 0);
  return { at, ticks };
}

/** Goes from left to right, and drops each item that is less than `gap` from the last one kept. */
export function spaced<T extends { readonly x: number }>(items: readonly T[], gap: number): T[] {
  let free = -Infinity;
  return items.filter(({ x }) => {
    if (x < free) return false;
    free = x + gap;
    return true;
  });
}
