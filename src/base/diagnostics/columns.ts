import { printable } from "./format.ts";

export type Row = readonly string[];

/** A longer cell pushes its own row out, and not the whole column. */
const MAX_COLUMN = 48;

/** Aligned columns, with each cell on one line and safe for a terminal. */
export function columns(rows: readonly Row[]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/\s*[\n\t]\s*/g, " ")));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach(
      ({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length > MAX_COLUMN ? 0 : length)),
    );
  return cells.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
