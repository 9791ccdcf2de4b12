import { commonEnds } from "./common-ends.ts";

export interface EditedLines {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

const LINE_FEED = 0x0a;

/**
 * The lines that one version of a file has more often than the other, without the white space around them. So a line
 * that only moved or was indented is no edit. Whenever the versions hold some text a different number of times, which
 * is what `git log -S` asks, one of these lines holds it.
 */
export function editedLines(before: Buffer, after: Buffer): EditedLines {
  if (before.length === 0) return { added: wholeFile(after), removed: [] };
  if (after.length === 0) return { added: [], removed: wholeFile(before) };
  const common = commonEnds(before, after);
  const start = common.start === 0 ? 0 : before.lastIndexOf(LINE_FEED, common.start - 1) + 1;
  const lineEnd = before.indexOf(LINE_FEED, before.length - common.end);
  const skippedAtEnd = lineEnd < 0 ? 0 : before.length - lineEnd;
  const middleOf = (content: Buffer): string[] => linesIn(content, start, content.length - skippedAtEnd);
  return unmatchedLines(middleOf(before), middleOf(after));
}

function wholeFile(content: Buffer): string[] {
  return linesIn(content, 0, content.length)
    .map((line) => line.trim())
    .filter(Boolean);
}

/** Text that is not UTF-8 is taken for Latin-1. */
function linesIn(content: Buffer, start: number, end: number): string[] {
  const text = content.toString("utf8", start, end);
  return (text.includes("\ufffd") ? content.toString("latin1", start, end) : text).split("\n");
}

/** Walks both lists side by side, so that the long runs in which they agree cost no look-up. */
function unmatchedLines(before: readonly string[], after: readonly string[]): EditedLines {
  /** How many more times `after` has each line so far. Negative if `before` has it more often. */
  const surplus = new Map<string, number>();
  const add = (line: string, amount: number): void => {
    if (line !== "") surplus.set(line, (surplus.get(line) ?? 0) + amount);
  };
  for (let [old, now] = [0, 0]; old < before.length || now < after.length;) {
    if (before[old] === after[now]) {
      old += 1;
      now += 1;
      continue;
    }
    const [oldLine, newLine] = [before[old]?.trim(), after[now]?.trim()];
    // A line that the other list has already shown means that this list is behind, and catches up alone.
    const isBeforeBehind = oldLine !== undefined && (surplus.get(oldLine) ?? 0) > 0;
    const isAfterBehind = !isBeforeBehind && newLine !== undefined && (surplus.get(newLine) ?? 0) < 0;
    if (oldLine !== undefined && !isAfterBehind) {
      add(oldLine, -1);
      old += 1;
    }
    if (newLine !== undefined && !isBeforeBehind) {
      add(newLine, 1);
      now += 1;
    }
  }
  const added: string[] = [];
  const removed: string[] = [];
  for (const [line, amount] of surplus)
    for (let left = Math.abs(amount); left > 0; left -= 1) (amount > 0 ? added : removed).push(line);
  return { added, removed };
}
