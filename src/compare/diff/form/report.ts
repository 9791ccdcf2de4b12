import { count, printable, type Paint } from "../../../base/diagnostics/format.ts";
import { formatTable } from "../../../base/text/table.ts";
import type { FormDifference } from "./compare.ts";

/** How much of an example is shown before and after the first character that differs. */
const BEFORE = 40;
const AFTER = 60;

export function formatFormDifferences(differences: readonly FormDifference[], paint: Paint): string[] {
  return differences.flatMap(({ check, reader, purpose, part, count: times, example: { subject, a, b } }) => {
    let at = 0;
    while (at < a.length && a[at] === b[at]) at++;
    return [
      paint(
        "bold",
        printable(`form ${check} ${part}: ${subject}${times > 1 ? ` and ${count(times - 1, "other")}` : ""}`),
      ),
      `  ${paint("dim", `${reader}: ${purpose}`)}`,
      `  ${paint("red", `-${excerpt(a, at)}`)}`,
      `  ${paint("green", `+${excerpt(b, at)}`)}`,
      "",
    ];
  });
}

/** In quotes and with escapes, as the difference is often white space. */
function excerpt(text: string, at: number): string {
  const [start, end] = [Math.max(0, at - BEFORE), at + AFTER];
  const quoted = printable(JSON.stringify(text.slice(start, end)));
  return `${start > 0 ? "..." : ""}${quoted}${end < text.length ? "..." : ""}`;
}

export function formatFormSummary(differences: readonly FormDifference[], paint: Paint): string[] {
  if (differences.length === 0) return ["No difference of form."];
  const rows = differences.map((one) => [one.check, one.part, one.reader, String(one.count)]);
  const header = ["Check", "Part", "Reader", "differ"];
  const total = differences.reduce((sum, one) => sum + one.count, 0);
  return [
    "",
    ...formatTable(rows, { header, columns: [{}, {}, {}, { align: "right" }], paint }),
    "",
    `${count(total, "difference")} of form.`,
  ];
}
