// A review for a terminal.
import { type Paint, printable } from "../../../base/diagnostics/format.ts";
import type { Review } from "../result.ts";
import { abridge, type Abridged } from "./abridge.ts";
import { type Detail, type Entry, plainText, type Section } from "./entry.ts";
import { outlineOf } from "./outline.ts";

const COLOURS = { bad: "red", warning: "yellow", good: "green", plain: "dim" } as const;

/** `full` lifts all folding and all cuts. */
export function formatReview(review: Review, options: { paint: Paint; full?: boolean }): string[] {
  const { paint, full } = options;
  const outline = outlineOf(review);
  const { sections, cuts } = full ? unfold(outline.sections) : abridge(outline.sections);
  return [
    paint("bold", oneLine(`${outline.title}: ${outline.headline}`)),
    ...sections.flatMap(({ title, entries }) => [
      "",
      paint("bold", title),
      ...entries.flatMap((entry, at) => [
        ...(entries[at - 1]?.details.length ? [""] : []),
        ...entryLines(entry, paint),
      ]),
    ]),
    ...(cuts ? ["", paint("dim", `Cut: ${cuts}. --full shows everything.`)] : []),
  ];
}

function unfold(sections: readonly Section[]): Abridged {
  const shown = new Set<string>();
  // An edit that causes many changes is shown with the first.
  const once = (detail: Detail): Detail => {
    if (detail.source === undefined) return detail;
    if (shown.has(detail.source)) return { text: detail.text };
    shown.add(detail.source);
    return detail;
  };
  const unfolded = sections.map((section) => ({
    ...section,
    entries: section.entries
      .flatMap((entry) => entry.members ?? [entry])
      .map((entry) => ({ ...entry, details: entry.details.map(once) })),
  }));
  return { sections: unfolded, cuts: "" };
}

function entryLines({ label, heading, scope = [], details }: Entry, paint: Paint): string[] {
  const title = heading.map((span) => {
    const text = oneLine(plainText([span]));
    return label && typeof span !== "string" ? paint("bold", text) : text;
  });
  return [
    `  ${label ? `${paint(COLOURS[label.tone], label.text)} ` : ""}${title.join("")}`,
    ...(scope.length > 0 ? [`    ${oneLine(plainText(scope))}`] : []),
    ...details.flatMap((detail) => detailLines(detail, paint)),
  ];
}

function detailLines({ text, diff = [], verbatim = [] }: Detail, paint: Paint): string[] {
  const colourOf = (line: string): Parameters<Paint>[0] =>
    line.startsWith("-") ? "red" : line.startsWith("+") ? "green" : "dim";
  return [
    ...(text.length > 0 ? [`    ${oneLine(plainText(text))}`] : []),
    ...diff.map((line) => `      ${paint(colourOf(line), oneLine(line))}`),
    ...verbatim.map((line) => `    ${oneLine(line)}`),
  ];
}

/** Text from the tree must not start a line, where it could pass for one of the review's own. */
function oneLine(text: string): string {
  return printable(text).replaceAll("\n", " ");
}
