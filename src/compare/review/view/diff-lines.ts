// Reads and shortens the lines of a unified diff.
import { count } from "../../../base/diagnostics/format.ts";

export const isEdit = (line: string): boolean => line.startsWith("+") || line.startsWith("-");

/** Neighbouring lines that are all removed, all added, or all context. */
function runsOf(lines: readonly string[]): string[][] {
  const runs: string[][] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last && last[0]?.[0] === line[0]) last.push(line);
    else runs.push([line]);
  }
  return runs;
}

/** Such as "+3 -1 lines". */
export function sizeOf(lines: readonly string[]): string {
  const amounts = ["+", "-"].map((sign) => ({
    sign,
    amount: lines.filter((line) => line[0] === sign).length,
  }));
  const parts = amounts.filter(({ amount }) => amount > 0).map(({ sign, amount }) => `${sign}${amount}`);
  return `${parts.join(" ")} ${lines.filter(isEdit).length === 1 ? "line" : "lines"}`;
}

/**
 * About `most` lines, or `lines` itself if it is no longer. The context goes first, and then the end. A line that
 * starts with "…" marks each gap. Removed lines are never shown without some of those that replace them.
 */
export function shortDiff(lines: readonly string[], most: number): readonly string[] {
  if (lines.length <= most + 1) return lines;
  const edits = lines.filter(isEdit).length;
  const runs = runsOf(lines);
  const isAlone = runs.filter(([line = ""]) => isEdit(line)).length === 1;
  const perRun = isAlone || edits <= most ? most : Math.ceil(most / 3);
  const kept: string[] = [];
  let gap: string[] = [];
  const markGap = (): void => {
    const missing = gap.filter(isEdit).length;
    if (missing > 0) kept.push(`… ${count(missing, "more line")}`);
    else if (gap.length > 0 && kept.length > 0) kept.push("…");
    gap = [];
  };
  for (const [at, run] of runs.entries()) {
    const [first = ""] = run;
    const isReplacement = first.startsWith("+") && runs[at - 1]?.[0]?.[0] === "-";
    if (kept.length >= most - 1 && !isReplacement) {
      gap = gap.concat(runs.slice(at).flat());
      break;
    }
    if (isEdit(first)) {
      // One line of context says where the edit is.
      const context = /^ .*\S/.test(gap.at(-1) ?? "") ? gap.splice(-1) : [];
      markGap();
      const shown = run.length <= perRun + 1 ? run : run.slice(0, perRun);
      kept.push(...context, ...shown);
      gap = run.slice(shown.length);
    } else gap = gap.concat(run);
  }
  if (gap.some(isEdit)) markGap();
  return kept;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** For each line that replaces another or is replaced by one, the part in which the two differ. */
export function editedRanges(lines: readonly string[]): (Range | undefined)[] {
  return runsOf(lines).flatMap((run, at, runs) => {
    const sign = run[0]?.[0];
    const other = sign === "-" ? runs[at + 1] : sign === "+" ? runs[at - 1] : undefined;
    const isPaired = other?.length === run.length && isEdit(other[0] ?? "");
    return run.map((line, index) => (isPaired ? differingPart(line, other[index] ?? "") : undefined));
  });
}

function differingPart(line: string, other: string): Range {
  const shorter = Math.min(line.length, other.length);
  let [start, tail] = [1, 0];
  while (start < shorter && line[start] === other[start]) start++;
  while (start + tail < shorter && line.at(-1 - tail) === other.at(-1 - tail)) tail++;
  // Whole words read better, and this never parts the two halves of a surrogate pair.
  const inWord = (at: number): boolean => /[\w\ud800-\udfff]/.test(line[at] ?? "");
  let end = line.length - tail;
  while (start > 1 && inWord(start - 1)) start--;
  while (inWord(end)) end++;
  return { start, end };
}

/** The hunk that holds a line of the new side, from just before that line. A hunk must have its `@@` header. */
export function hunkFrom(lines: readonly string[], wanted: number): string[] {
  let [hunk, number, isFound] = [[] as string[], 0, false];
  for (const line of lines) {
    const header = /^@@ -\S+ \+(\d+)/.exec(line);
    if (header && isFound) break;
    if (header) {
      [hunk, number] = [[], Number(header[1])];
      continue;
    }
    isFound ||= number >= wanted;
    if (!isFound) hunk = hunk.slice(-1);
    hunk.push(line);
    if (!line.startsWith("-")) number++;
  }
  return isFound && hunk.some(isEdit) ? hunk : [...lines];
}
