import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { type Change, type Declared, isNews, type QueryResult } from "./result.ts";

export interface View {
  /** Whether changes that are not news about the component become a count. */
  readonly fold: boolean;
  readonly limit: number;
  readonly width: number;
  readonly paint: Paint;
}

const REACTIONS = 5;
const FOLDED = [
  ["sweep", "tree-wide sweep", "tree-wide sweeps"],
  ["selection", "selection-only change", "selection-only changes"],
  ["shared", "change to shared code", "changes to shared code"],
] as const;

export function formatResult({ component, rule, declared, changes }: QueryResult, view: View): string[] {
  const { paint } = view;
  const heading = rule ? `${rule}${component ? ` (${component})` : ""}` : (component ?? "");
  const wanted = view.fold ? changes.filter(isNews) : changes;
  const shown = wanted.slice(0, view.limit);
  const rest = [
    ...(wanted.length > shown.length ? [count(wanted.length - shown.length, "older change")] : []),
    ...FOLDED.flatMap(([relation, one, many]) => {
      const amount = view.fold ? changes.filter((change) => change.relation === relation).length : 0;
      return amount > 0 ? count(amount, one, many) : [];
    }),
  ];
  return [
    `${paint("bold", oneLine(heading))}: ${count(declared.length, "declared change")}, ${count(changes.length, "change")} in the history`,
    ...(declared.length > 0 ? ["", paint("bold", "Declared")] : []),
    ...declared.flatMap((entry, at) => [...(at > 0 ? [""] : []), ...declaredLines(entry, view)]),
    ...shown.flatMap((change, at) => [
      ...(change.release === shown[at - 1]?.release
        ? []
        : ["", paint("bold", oneLine(change.release ?? "Unreleased"))]),
      changeLine(change, view),
    ]),
    ...(rest.length > 0
      ? [
          "",
          paint("dim", `Not shown: ${rest.join(", ")}.`),
          paint("dim", "Use --all, or narrow with --rule, --since or --grep."),
        ]
      : []),
  ];
}

function declaredLines({ id, version, kind, summary, rules, reactions }: Declared, view: View): string[] {
  const { paint } = view;
  const shown = view.fold ? reactions.slice(0, REACTIONS) : reactions;
  return [
    ...(id === null
      ? [`  ${oneLine(summary)}`]
      : [
          `  ${paint("yellow", oneLine(version ?? ""))}  ${oneLine(id)} ${paint("dim", `(${kind})`)}`,
          `    ${oneLine(summary)}`,
        ]),
    ...(rules.length > 0 ? [paint("dim", `    rules: ${oneLine(rules.join(", "))}`)] : []),
    ...shown.map((reaction) => {
      const note = `${reaction.inferred ? "inferred: " : ""}${oneLine(reaction.evidence)}`;
      return `  ${line(reaction, "", note, { ...view, width: view.width - 2 })}`;
    }),
    ...(reactions.length > shown.length
      ? [paint("dim", `    and ${count(reactions.length - shown.length, "older reaction")}`)]
      : []),
  ];
}

function changeLine(change: Change, view: View): string {
  const { relation, rules, added, via, inferred } = change;
  const things = via
    .filter((key) => !["variable", "property"].includes(relation) || key.startsWith(`${relation}:`))
    .map((key) => key.replace(/^\w+:/, ""));
  const byRule = rules.length > 0 && ["rule", "selection", "sweep"].includes(relation);
  const [first = "", ...others] = byRule ? new Set([...added, ...rules]) : things;
  const note = `${added.includes(first) ? "new " : ""}${first}${others.length > 0 ? ` +${others.length}` : ""}`;
  return line(
    change,
    relation.padEnd(view.fold ? 10 : 11),
    oneLine(inferred ? `inferred: ${note}` : note),
    view,
  );
}

/** The title has the first claim on a narrow terminal, but the note keeps enough to say "inferred". */
function line(
  { date, pr, commit, title }: Change,
  label: string,
  note: string,
  { width, paint }: View,
): string {
  const name = (pr === null ? commit.slice(0, 7) : `#${pr}`).padEnd(7);
  const room = width - `  ${date}  ${name}  ${label}  `.length;
  const text = clip(oneLine(title), Math.max(30, room - Math.min(note.length, 18)));
  return `  ${date}  ${paint("green", name)}  ${label}${text}  ${paint("dim", clip(note, Math.max(12, room - text.length)))}`.trimEnd();
}

function clip(text: string, width: number): string {
  const characters = [...text];
  return characters.length > width ? `${characters.slice(0, width - 1).join("")}…` : text;
}

function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim());
}
