import { type Diagnostic, formatLocation, type Location } from "./diagnostic.ts";

export type Paint = (style: "red" | "yellow" | "green" | "bold" | "dim", text: string) => string;

const EXCERPT_WIDTH = 140;

export function formatDiagnostic(diagnostic: Diagnostic, paint: Paint = (_, text) => text): string {
  const { severity, code, message, location, notes } = diagnostic;
  const colour = severity === "error" ? "red" : "yellow";
  const place = location ? `${paint("bold", formatLocation(location))} ` : "";
  return [
    `${place}${paint(colour, `${severity}[${code}]`)}: ${printable(message)}`,
    ...(location ? excerptLines(location, (text) => paint(colour, text)) : []),
    ...notes.map((note) => `  note: ${printable(note).replaceAll("\n", "\n    ")}`),
  ].join("\n");
}

function excerptLines(
  { excerpt, line, column, length = 1 }: Location,
  mark: (text: string) => string,
): string[] {
  if (!excerpt) return [];
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const shown = printable(excerpt.slice(from, from + EXCERPT_WIDTH)).replaceAll("\t", " ");
  const start = column - 1 - from;
  const carets = "^".repeat(Math.max(1, Math.min(length, shown.length - start)));
  const gutter = String(line).padStart(5);
  return [`${gutter} | ${shown}`, `${" ".repeat(gutter.length)} | ${" ".repeat(start)}${mark(carets)}`];
}

/**
 * Makes text safe for a terminal: replaces control characters, which start escape sequences, and bidirectional ones.
 */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  // `toLocaleString` would load the locale data, which takes longer than some commands do.
  const digits = String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${digits} ${amount === 1 ? singular : plural}`;
}
