import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { type Column, formatTable } from "../../base/text/table.ts";
import { type StreamDiff, type Difference, STATES } from "./compare.ts";

/** An entity that is on one side only gets one line, not one for each field. */
export function formatDifferences(differences: readonly Difference[], paint: Paint): string[] {
  const titles = new Set<string>();
  return differences.flatMap(({ field, subject, state, lines, whole }) => {
    const title = printable(`${state} ${whole ? (field.split(".")[0] ?? "") : field} ${subject}`);
    if (whole && titles.has(title)) return [];
    titles.add(title);
    const body = lines.map(printable).map((line) => {
      const style = line.startsWith("-") ? "red" : line.startsWith("+") ? "green" : "dim";
      return `  ${paint(style, line)}`;
    });
    return [paint("bold", title), ...body, ""];
  });
}

export function formatSummary({ fields, total, parity }: StreamDiff, paint: Paint): string[] {
  const rows = Object.entries(fields).map(([field, tally]) => [
    field,
    ...STATES.map((state) => String(tally[state])),
  ]);
  const columns: Column[] = [{}, ...STATES.map((): Column => ({ align: "right" }))];
  const differing = total.fields - total.same;
  return [
    ...formatTable(rows, { header: ["Field", ...STATES], columns, paint }),
    "",
    `Parity ${parity}%: ${differing === 0 ? "no difference" : count(differing, "difference")} in ${count(total.fields, "field")}.`,
  ];
}
