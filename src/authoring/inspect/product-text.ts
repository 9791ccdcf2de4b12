import { type Data, entriesOf } from "../../base/data.ts";
import { type Paint, printable } from "../../base/diagnostics/format.ts";
import { formatTable, type Row } from "../../base/text/table.ts";
import { type Explanation, leavesOf, type ProductReport } from "./product.ts";

export function formatProduct(report: ProductReport, paint: Paint): string[] {
  const { product, fullName, target, layers, files, properties, parameters, explanation } = report;
  if (explanation) return formatExplanation(explanation, paint);
  const section = (title: string, entries: readonly (readonly [string, Data])[]): string[] =>
    entries.length > 0
      ? ["", paint("bold", title), ...indented(entries.map(([key, value]) => [key, spell(value)]).sort())]
      : [];
  return [
    paint("bold", printable(`${product}: ${fullName}${target ? `, for the target ${target}` : ""}`)),
    ...indented([
      ["layers", layers.join(", ")],
      ["files", files.join(", ")],
    ]),
    ...section("Properties", entriesOf(properties)),
    ...section("Parameters", leavesOf(parameters)),
  ];
}

function formatExplanation({ kind, key, value, steps }: Explanation, paint: Paint): string[] {
  const rows = steps.map((step) => [
    step.level,
    step.file ? `${step.file}:${step.line}` : "(no file)",
    step.action,
    spell(step.value),
  ]);
  return [paint("bold", printable(`${kind} ${key} = ${spell(value)}`)), ...indented(rows)];
}

function indented(rows: readonly Row[]): string[] {
  return formatTable(rows, { indent: 2 });
}

function spell(value: Data): string {
  return JSON.stringify(value);
}
