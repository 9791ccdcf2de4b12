import { count, printable, type Paint } from "../../base/diagnostics/format.ts";
import {
  COLUMN_GAP,
  columnWidths,
  displayWidth,
  formatTable,
  type Column,
  type Row,
} from "../../base/text/table.ts";
import { describeLayer } from "../layers/name.ts";
import { isNews, type Change, type Declared, type PendingChange, type QueryResult } from "./result.ts";

export interface TextOptions {
  /** Whether sweeps, selections and changes to shared code are only counted, and not listed. */
  readonly fold: boolean;
  readonly limit: number;
  readonly width: number;
  readonly paint: Paint;
}

/** One line of a list of changes. */
interface ChangeLine {
  readonly change: Change;
  readonly showsRelation: boolean;
  readonly note: string;
}

const MAX_REACTIONS = 5;
const FOLDED_RELATIONS = [
  { relation: "sweep", one: "tree-wide sweep", many: "tree-wide sweeps" },
  { relation: "selection", one: "selection-only change", many: "selection-only changes" },
  { relation: "shared", one: "change to shared code", many: "changes to shared code" },
];

export function formatResult(
  { component, rule, declared, changes }: QueryResult<PendingChange>,
  options: TextOptions,
): string[] {
  const { paint } = options;
  const heading = rule ? `${rule}${component ? ` (${component})` : ""}` : (component ?? "");
  const wanted = options.fold ? changes.filter(isNews) : changes;
  const shown = wanted.slice(0, options.limit).map((change) => change.describe());
  const lines = formatChangeLines(shown.map(changeLine), 2, options);
  const headings = shown.map(headingOf);
  const notShown = [
    ...(wanted.length > shown.length ? [count(wanted.length - shown.length, "older change")] : []),
    ...FOLDED_RELATIONS.flatMap(({ relation, one, many }) => {
      const amount = options.fold ? changes.filter((change) => change.relation === relation).length : 0;
      return amount > 0 ? count(amount, one, many) : [];
    }),
  ];
  return [
    `${paint("bold", oneLine(heading))}: ${count(declared.length, "declared change")}, ${count(changes.length, "change")} in the history`,
    ...(declared.length > 0 ? ["", paint("bold", "Declared")] : []),
    ...declared.flatMap((entry, at) => [...(at > 0 ? [""] : []), ...declaredLines(entry, options)]),
    ...lines.flatMap((line, at) => [
      ...(headings[at] === headings[at - 1] ? [] : ["", paint("bold", headings[at] ?? "")]),
      line,
    ]),
    ...(notShown.length > 0
      ? [
          "",
          paint("dim", `Not shown: ${notShown.join(", ")}.`),
          paint("dim", "Use --all, or narrow with --rule, --since or --grep."),
        ]
      : []),
  ];
}

/** Releases and the numbers of pull requests are those of one repository, so the heading names the layer too. */
function headingOf({ release, layers }: Change): string {
  const where = layers ? `, in ${layers.map(describeLayer).join(" and ")}` : "";
  return oneLine(`${release ?? "Unreleased"}${where}`);
}

function declaredLines(
  { id, version, kind, summary, rules, reactions }: Declared,
  options: TextOptions,
): string[] {
  const { paint } = options;
  const shown = options.fold ? reactions.slice(0, MAX_REACTIONS) : reactions;
  const reactionLines = shown.map((reaction) => ({
    change: reaction,
    showsRelation: false,
    note: `${reaction.inferred ? "inferred: " : ""}${oneLine(reaction.evidence)}`,
  }));
  return [
    ...(id === null
      ? [`  ${oneLine(summary)}`]
      : [
          `  ${paint("yellow", oneLine(version ?? ""))}  ${oneLine(id)} ${paint("dim", `(${kind})`)}`,
          `    ${oneLine(summary)}`,
        ]),
    ...(rules.length > 0 ? [paint("dim", `    rules: ${oneLine(rules.join(", "))}`)] : []),
    ...formatChangeLines(reactionLines, 4, options),
    ...(reactions.length > shown.length
      ? [paint("dim", `    and ${count(reactions.length - shown.length, "older reaction")}`)]
      : []),
  ];
}

function changeLine(change: Change): ChangeLine {
  const { relation, rules, added, via, inferred } = change;
  const items = via
    .filter((key) => !["variable", "property"].includes(relation) || key.startsWith(`${relation}:`))
    .map((key) => key.replace(/^\w+:/, ""));
  const byRule = rules.length > 0 && ["rule", "selection", "sweep"].includes(relation);
  const [first = "", ...others] = byRule ? new Set([...added, ...rules]) : items;
  const note = `${added.includes(first) ? "new " : ""}${first}${others.length > 0 ? ` +${others.length}` : ""}`;
  return { change, showsRelation: true, note: oneLine(inferred ? `inferred: ${note}` : note) };
}

/** On a narrow terminal the title gets room first, but the note keeps enough to say "inferred". */
function formatChangeLines(
  rows: readonly ChangeLine[],
  indent: number,
  { width, paint }: TextOptions,
): string[] {
  const leadingCells = ({ change: { date, pr, commit, relation }, showsRelation }: ChangeLine): Row => [
    date,
    pr === null ? commit.slice(0, 7) : `#${pr}`,
    ...(showsRelation ? [relation] : []),
  ];
  const leadingWidths = columnWidths(rows.map(leadingCells));
  const room = leadingWidths.reduce(
    (left, taken) => left - taken - COLUMN_GAP.length,
    width - indent - COLUMN_GAP.length,
  );
  const cells = rows.map((row) => {
    const title = clip(oneLine(row.change.title), Math.max(30, room - Math.min(row.note.length, 18)));
    return [...leadingCells(row), title, clip(row.note, Math.max(12, room - displayWidth(title)))];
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

function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim());
}
