// Guesses which quote or keyword lacks its counterpart. Bash pairs each closer with the nearest opener, so what it
// finds open at the end is often not what the author left open.
import type { Region } from "./regions.ts";

export interface ShellRemark {
  readonly message: string;
  readonly offset: number;
  readonly length?: number;
}

/** What was probably left open before the offset at which Bash gave up. */
export function findUnclosed(
  script: string,
  regions: readonly Region[],
  stop: number,
): ShellRemark | undefined {
  const earlier = regions.filter(({ start, closer }) => start < stop && closer !== "");
  const open = earlier.findLast(({ closed, end }) => !closed && end >= stop);
  const culprit =
    earlier.find((region) => runsIntoNextQuote(script, region)) ??
    (open && (earlier.find((region) => tookCloserOf(script, open, region)) ?? open));
  if (!culprit) return undefined;
  const { kind, opener, closer, start, hereDocument } = culprit;
  if (hereDocument)
    return { message: "this here-document never ends", offset: hereDocument.operator, length: 2 };
  const message = /quotes|backticks/.test(kind)
    ? `this ${opener} is never closed`
    : `this "${opener}" has no "${closer}"`;
  return { message, offset: start, length: opener.length };
}

/** True for quotes that span lines and end at what looks like the start of other quotes, as in `echo "text`. */
function runsIntoNextQuote(script: string, { kind, start, end, closed }: Region): boolean {
  return (
    closed &&
    /quotes|backticks/.test(kind) &&
    script.slice(start, end).includes("\n") &&
    /^[^\n].[^\s;&|<>)"']/.test(script.slice(end - 1, end + 2))
  );
}

/** True for a block inside `open` whose closer is indented less than its opener, and so was meant for an outer one. */
function tookCloserOf(script: string, open: Region, { start, end, closer, closed }: Region): boolean {
  const indentAt = (offset: number): number =>
    script.slice(script.lastIndexOf("\n", offset) + 1, offset + 1).search(/\S/);
  return closed && start > open.start && closer === open.closer && indentAt(end) < indentAt(start);
}
