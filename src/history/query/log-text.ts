// A list of changes in a terminal, one a line, as `changes query` and `changes search` print it.
import { printable, type Paint } from "../../base/diagnostics/format.ts";
import {
  COLUMN_GAP,
  columnWidths,
  displayWidth,
  formatTable,
  type Column,
  type Row,
} from "../../base/text/table.ts";
import { describeLayer } from "../layers/name.ts";
import type { Change } from "./result.ts";

export interface LogOptions {
  readonly width: number;
  readonly paint: Paint;
}

export interface LogLine {
  readonly change: Pick<Change, "date" | "pr" | "commit" | "title" | "release" | "layers">;
  /** A column before the title. Either all lines of a list have it, or none. */
  readonly kind?: string;
  readonly note: string;
}

/** The lines under the releases that brought them. */
export function formatLog(rows: readonly LogLine[], options: LogOptions): string[] {
  const headings = rows.map(({ change }) => headingOf(change));
  return formatLogLines(rows, 2, options).flatMap((line, at) => [
    ...(headings[at] === headings[at - 1] ? [] : ["", options.paint("bold", headings[at] ?? "")]),
    line,
  ]);
}

/** Releases and the numbers of pull requests are those of one repository, so the heading names the layer too. */
function headingOf({ release, layers }: LogLine["change"]): string {
  const where = layers ? `, in ${layers.map(describeLayer).join(" and ")}` : "";
  return oneLine(`${release ?? "Unreleased"}${where}`);
}

export function numberOf({ pr, commit }: Pick<Change, "pr" | "commit">): string {
  return pr === null ? commit.slice(0, 7) : `#${pr}`;
}

/** On a narrow terminal the title gets room first, but the note keeps enough to say "inferred". */
export function formatLogLines(
  rows: readonly LogLine[],
  indent: number,
  { width, paint }: LogOptions,
): string[] {
  const leadingCells = ({ change, kind }: LogLine): Row => [
    change.date,
    numberOf(change),
    ...(kind === undefined ? [] : [kind]),
  ];
  const leadingWidths = columnWidths(rows.map(leadingCells));
  const room = leadingWidths.reduce(
    (left, taken) => left - taken - COLUMN_GAP.length,
    width - indent - COLUMN_GAP.length,
  );
  const cells = rows.map((row) => {
    const title = clip(oneLine(row.change.title), Math.max(30, room - Math.min(row.note.length, 18)));
    return [...leadingCells(row), title, clip(oneLine(row.note), Math.max(12, room - displayWidth(title)))];
  });
  const columns: Column[] = [
    ...leadingWidths.map((_, at): Column => (at === 1 ? { style: "green" } : {})),
    // Each note follows its title directly, so that a short title leaves room for a long note.
    { maxWidth: 0 },
    { style: "dim" },
  ];
  return formatTable(cells, { columns, indent, paint });
}

function clip(text: string, width: number): string {
  const characters = [...text];
  return characters.length > width ? `${characters.slice(0, width - 1).join("")}…` : text;
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim());
}
