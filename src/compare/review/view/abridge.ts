// Shortens entries for the terminal and for Markdown. Every cut leaves a mark that says how much is missing.
import { count } from "../../../base/diagnostics/format.ts";
import { editedRanges, isEdit, runsOf } from "./diff-lines.ts";
import type { Detail, Entry, Phrase, Section, Span } from "./entry.ts";

const NAMES = 8;
/** Of a series, such as the variants of one change. */
const DETAILS = 3;
const DIFF_LINES = 16;
const SOURCE_LINES = 10;
/** In a diff that is too long, of each run of removed or added lines. So both sides of a rewrite show. */
const RUN_LINES = 5;
const LINE_WIDTH = 200;
const TEXT_WIDTH = 600;

export interface Abridged {
  readonly sections: readonly Section[];
  /** What kinds of things were cut, as the start of a sentence. Empty if nothing was. */
  readonly cuts: string;
}

type Cut =
  "folded entries" | "long lists" | "long diffs" | "long lines" | "added or removed checks and fixes";

export function abridge(sections: readonly Section[]): Abridged {
  const cuts = new Set<Cut>();
  const shownSources = new Set<string>();
  const shorten = (entry: Entry): Entry => {
    if (entry.members) cuts.add("folded entries");
    return {
      label: entry.label,
      heading: shortPhrase(entry.heading, cuts),
      scope: entry.scope && shortPhrase(entry.scope, cuts),
      details: firstOfEachSeries(entry.details, cuts).map((detail) =>
        shortDetail(withSourceOnce(detail, shownSources), cuts),
      ),
    };
  };
  const kept = sections
    .filter(({ rank }) => rank !== "appendix")
    .map((section) => ({ ...section, entries: section.entries.map(shorten) }));
  return { sections: kept, cuts: [...cuts].sort().join(", ") };
}

/** An edit that causes many changes is shown with the first. `shown` is added to. */
export function withSourceOnce(detail: Detail, shown: Set<string>): Detail {
  if (detail.source === undefined) return detail;
  if (shown.has(detail.source)) return { text: detail.text };
  shown.add(detail.source);
  return detail;
}

function firstOfEachSeries(details: readonly Detail[], cuts: Set<Cut>): Detail[] {
  return details.flatMap((detail) => {
    const { series } = detail;
    const all = series ? details.filter((other) => other.series?.one === series.one) : [];
    if (!series || all.indexOf(detail) < DETAILS) return [detail];
    cuts.add("long lists");
    const rest = count(all.length - DETAILS, `more ${series.one}`, `more ${series.many}`);
    return detail === all.at(-1) ? [{ text: [`… ${rest}`] }] : [];
  });
}

function shortDetail({ text, diff, verbatim, source, isWhole }: Detail, cuts: Set<Cut>): Detail {
  const caption = shortPhrase(text, cuts);
  if (isWhole && diff?.length) {
    cuts.add("added or removed checks and fixes");
    return { text: [...caption, ` (${count(diff.length, "line")})`] };
  }
  return {
    text: caption,
    source,
    diff: diff && shortDiff(diff, source === undefined ? DIFF_LINES : SOURCE_LINES, cuts),
    verbatim: verbatim && firstLines(verbatim, DIFF_LINES, cuts).map((line) => clip(line, TEXT_WIDTH, cuts)),
  };
}

function shortPhrase(phrase: Phrase, cuts: Set<Cut>): Phrase {
  return phrase.flatMap((span): Span[] => {
    if (typeof span === "string") return [clip(span, TEXT_WIDTH, cuts)];
    if ("code" in span) return [{ code: clip(span.code, TEXT_WIDTH, cuts) }];
    const { names, shown = NAMES } = span;
    // "and 1 more" is no shorter than the name.
    const kept = names.length > shown + 1 ? names.slice(0, shown) : names;
    const list = { names: kept.map((name) => clip(name, LINE_WIDTH, cuts)) };
    if (kept === names) return [list];
    cuts.add("long lists");
    return [list, ` and ${count(names.length - shown, "more", "more")}`];
  });
}

function shortDiff(diff: readonly string[], most: number, cuts: Set<Cut>): string[] {
  const ranges = editedRanges(diff);
  const lines = diff.map((line, at) => {
    // The part of a long line that was edited must stay in sight.
    const from = (ranges[at]?.start ?? 0) - LINE_WIDTH / 4;
    if (line.length <= LINE_WIDTH || from <= LINE_WIDTH / 4) return clip(line, LINE_WIDTH, cuts);
    cuts.add("long lines");
    return clip(`${line[0]}…${line.slice(from).replace(/^[\udc00-\udfff]/, "")}`, LINE_WIDTH, cuts);
  });
  if (lines.length <= most + 1) return lines;
  cuts.add("long diffs");
  const runs = runsOf(lines);
  const kept: string[] = [];
  let left = lines.length;
  for (const run of runs) {
    const [first = ""] = run;
    // A run of added lines is never parted from the removed ones that it replaces.
    if (
      kept.length >= most - 2 &&
      !(first.startsWith("+") && runs[runs.indexOf(run) - 1]?.[0]?.startsWith("-"))
    )
      break;
    const isAlone = runs.filter(([line = ""]) => isEdit(line)).length === 1;
    kept.push(...firstLines(run, isAlone && isEdit(first) ? most - 2 : RUN_LINES, cuts));
    left -= run.length;
  }
  return left > 0 ? [...kept, moreLines(left)] : kept;
}

const moreLines = (amount: number): string => `… ${count(amount, "more line")}`;

function firstLines(lines: readonly string[], most: number, cuts: Set<Cut>): readonly string[] {
  if (lines.length <= most + 1) return lines;
  cuts.add("long diffs");
  return [...lines.slice(0, most), moreLines(lines.length - most)];
}

function clip(text: string, width: number, cuts: Set<Cut>): string {
  if (text.length <= width) return text;
  cuts.add("long lines");
  return `${text.slice(0, width).replace(/[\ud800-\udbff]$/, "")}…`;
}
