// The layout of every table that a command prints. Cells are plain text: the table makes them safe for a terminal,
// measures them, and only then paints them, so that colours never shift a column.
import { type Paint, printable } from "../diagnostics/format.ts";

export type Row = readonly string[];

export interface Column {
  readonly align?: "left" | "right";
  readonly style?: Parameters<Paint>[0];
  /** A wider cell pushes out its own row, and not the whole column. With 0, no cell of the column is padded. */
  readonly maxWidth?: number;
}

export interface TableOptions {
  /** A first row, in bold. */
  readonly header?: Row;
  /** By position. A column that is not listed is left-aligned, unpainted and at most 48 wide. */
  readonly columns?: readonly Column[];
  /** The number of spaces before each line. */
  readonly indent?: number;
  readonly paint?: Paint;
}

export const COLUMN_GAP = "  ";
const DEFAULT_MAX_WIDTH = 48;

/** One line for each row, without trailing space. */
export function formatTable(rows: readonly Row[], options: TableOptions = {}): string[] {
  const { header, columns = [], indent = 0, paint = (_, text) => text } = options;
  const table = (header ? [header, ...rows] : rows).map((row) => row.map(oneLine));
  const widths = columnWidths(table, columns);
  return table.map((row, index) => {
    const isHeader = header !== undefined && index === 0;
    const cells = row.map((text, at) => {
      const column = columns[at] ?? {};
      const style = isHeader ? "bold" : column.style;
      const painted = style && text !== "" ? paint(style, text) : text;
      const padding = " ".repeat(Math.max(0, (widths[at] ?? 0) - displayWidth(text)));
      return column.align === "right" ? padding + painted : painted + padding;
    });
    return (" ".repeat(indent) + cells.join(COLUMN_GAP)).trimEnd();
  });
}

export function columnWidths(rows: readonly Row[], columns: readonly Column[] = []): number[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [at, cell] of row.entries()) {
      const width = displayWidth(cell);
      const fits = width <= (columns[at]?.maxWidth ?? DEFAULT_MAX_WIDTH);
      widths[at] = Math.max(widths[at] ?? 0, fits ? width : 0);
    }
  return widths;
}

/** The number of terminal columns that text takes: two for East Asian characters and emoji, none for accents. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "");
  const wide = visible.match(
    /[\p{Ideographic}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/gu,
  );
  return [...visible].length + (wide?.length ?? 0);
}

function oneLine(cell: string): string {
  return printable(cell).replace(/\s*[\n\t]\s*/g, " ");
}
