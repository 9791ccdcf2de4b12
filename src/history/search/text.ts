import { count } from "../../base/diagnostics/format.ts";
import { formatLog, numberOf, oneLine, type LogOptions } from "../query/log-text.ts";
import type { FoundChange, SearchResult } from "./result.ts";

export interface SearchTextOptions extends LogOptions {
  /** Whether the changes that only moved the text are counted, and not listed. */
  readonly fold: boolean;
}

export function formatSearch({ text, changes }: SearchResult, options: SearchTextOptions): string[] {
  const { paint, fold } = options;
  const shown = changes.filter(({ found }) => !fold || found.some((place) => place !== "moved"));
  const moves = changes.length - shown.length;
  const firsts = changes.flatMap(({ first, date, pr, commit }) =>
    first.map((milestone) => `First in a ${milestone}: ${date}, ${numberOf({ pr, commit })}`),
  );
  return [
    `${paint("bold", oneLine(text))}: ${count(changes.length, "change")} in the history`,
    ...firsts,
    ...formatLog(
      shown.map((change) => ({ change, kind: kindOf(change), note: noteOf(change) })),
      options,
    ),
    ...(moves > 0
      ? ["", paint("dim", `Not shown: ${count(moves, "change")} that only moved it. Use --all.`)]
      : []),
  ];
}

function kindOf({ found, added, removed }: FoundChange): string {
  if (found[0] !== "edits") return found[0] ?? "";
  return [added > 0 && `+${added}`, removed > 0 && `-${removed}`].filter(Boolean).join(" ");
}

function noteOf({ first, items }: FoundChange): string {
  const [item = "", ...others] = items;
  const where = `${item.replace(/^file:.*\/|^\w+:/, "")}${others.length > 0 ? ` +${others.length}` : ""}`;
  return first.length > 0 ? `first ${first.join(", ")}: ${where}` : where;
}
