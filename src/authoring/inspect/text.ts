import { posix } from "node:path";
import { type Paint, printable } from "../../base/diagnostics/format.ts";
import { type Column, formatTable } from "../../base/text/table.ts";
import type { EmittedRule, ProfileReport, Provenance, SelectionReason, RuleReport } from "./report.ts";

interface ReportLine {
  readonly name: string;
  readonly value: string;
  readonly source?: Provenance;
}

interface ReportSection {
  readonly title: string;
  readonly rows: readonly ReportLine[];
}

const PROSE_WIDTH = 100;
const VALUE_WIDTH = 52;
const COLUMNS: readonly Column[] = [{ maxWidth: Infinity }, { maxWidth: VALUE_WIDTH }, { style: "dim" }];

const REASONS: Record<SelectionReason["kind"], (name: string) => string> = {
  direct: (name) => `names ${name}`,
  control: (name) => `control ${name}`,
  parent: (name) => `extends ${name}`,
  removed: (name) => `drops it with ${name}`,
  filtered: () => "drops it with filter_rules",
};

/** Three columns: what, its value, and where that came from. Paths in the rule's folder are given from there. */
export function formatReport(report: RuleReport, paint: Paint): string[] {
  const dir = `${posix.dirname(report.file)}/`;
  const place = ({ file, line, via }: Provenance): string =>
    `${file.startsWith(dir) ? file.slice(dir.length) : file}${line ? `:${line}` : ""}${via ? ` (${via})` : ""}`;
  const section = (title: string, rows: readonly ReportLine[]): string[] => {
    const cells = rows.flatMap(({ name, value, source }) => {
      const [first = "", ...continued] = wrap(value, VALUE_WIDTH);
      return [[name, first, source ? place(source) : ""], ...continued.map((line) => ["", line])];
    });
    const lines = formatTable(cells, { columns: COLUMNS, indent: 2, paint });
    return rows.length > 0 ? ["", paint("bold", printable(title)), ...lines] : [];
  };
  const paragraph = (text: string): string[] => ["", ...wrap(printable(text), PROSE_WIDTH)];
  const unused = [...new Set(report.controls.filter(({ used }) => !used).map(({ policy }) => policy))];
  const shipped = report.profiles.some(({ selects }) => selects.length > 0);

  return [
    `${paint("bold", report.id)} for ${report.product}`,
    paint("dim", printable(dir)),
    ...paragraph(report.description),
    ...paragraph(`Why: ${report.rationale}`),
    ...section(
      `Variants (${report.polymorphism})`,
      report.variants.map(({ name, platform, becomes, source }) => ({
        name,
        value: `${platform}\n${becomes ? `-> ${becomes}` : `cannot apply to ${report.product}`}`,
        source,
      })),
    ),
    ...report.rules.flatMap((rule) => ruleSections(rule).flatMap(({ title, rows }) => section(title, rows))),
    ...section("Profiles", report.profiles.flatMap(profileRows)),
    ...(shipped
      ? []
      : ["", paint("yellow", `No profile selects it, so ${report.product} does not ship it.`)]),
    ...section(
      "Controls",
      report.controls
        .filter(({ used }) => used)
        .map(({ policy, id, title, through, source }) => ({
          name: `${policy}:${id}`,
          value: shortened(title),
          source: { ...source, via: through && `through ${through}` },
        })),
    ),
    ...(unused.length > 0
      ? paragraph(`Also in policies that no profile of ${report.product} names: ${unused.join(", ")}`)
      : []),
    ...section("Components", report.components),
  ];
}

function ruleSections({ id, values, references, implementations }: EmittedRule): ReportSection[] {
  return [
    { title: `Rule ${id}`, rows: values },
    ...implementations.map(({ variant, template, parameters, files }) => ({
      title: `Check and fixes${variant ? ` of the variant ${variant}` : ""}`,
      rows: [
        ...(template ? [template] : []),
        ...parameters.map((parameter) => ({ ...parameter, name: `  ${parameter.name}` })),
        ...(files.some(({ language }) => language === "oval") ? [] : [{ name: "oval", value: "none" }]),
        ...files.map(({ language, file, from, applies }) => ({
          name: language,
          value: applies ? `${from} file` : "none: this file leaves the product out",
          source: { file },
        })),
      ],
    })),
    { title: "References", rows: references },
  ];
}

function profileRows({ id, hidden, selects, reasons, refinements, variables }: ProfileReport): ReportLine[] {
  const mark = selects.length === 0 ? " (not selected)" : hidden ? " (hidden)" : "";
  return [
    ...reasons.map(({ kind, name, source }, index) => ({
      name: index === 0 ? id + mark : "",
      value: REASONS[kind](name),
      source,
    })),
    ...Object.entries(refinements).flatMap(([rule, attributes]) =>
      Object.entries(attributes).map(([name, value]) => ({ name: "", value: `${rule}.${name} = ${value}` })),
    ),
    ...Object.entries(variables).map(([name, value]) => ({ name: "", value: `$${name} = ${value}` })),
  ];
}

function shortened(text: string): string {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > VALUE_WIDTH ? `${line.slice(0, VALUE_WIDTH - 3)}...` : line;
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(String.raw`\S.{0,${width - 1}}(?=\s|$)|\S+`, "g")) ?? [""];
}
