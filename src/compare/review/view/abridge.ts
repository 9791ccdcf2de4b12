// Shortens entries for the terminal and for Markdown. Every cut leaves a mark that says how much is missing.
import { count } from "../../../base/diagnostics/format.ts";
import { editedRanges, isEdit, shortDiff, sizeOf } from "./diff-lines.ts";
import type { Detail, Entry, Phrase, Section, Span } from "./entry.ts";

const NAMES = 8;
/** Later entries of a section keep only their first line, unless the section is an alarm. */
const DETAILED_ENTRIES = 30;
/** Of a series, such as the variants of one change. */
const DETAILS = 4;
const DIFF_LINES = 12;
/** After the first diff of a series, only one this short is shown. The others give their size. */
const LATER_LINES = 6;
const VERBATIM_LINES = 12;
const LINE_WIDTH = 200;
const TEXT_WIDTH = 600;

export interface Abridged {
  readonly sections: readonly Section[];
  /** What kinds of things were cut, as the start of a sentence. Empty if nothing was. */
  readonly cuts: string;
}

type Cut = "details of later entries" | "folded entries" | "long lists" | "long diffs" | "long lines";

export function abridge(sections: readonly Section[]): Abridged {
  const cuts = new Set<Cut>();
  const shownSources = new Set<string>();
  const shorten = (entry: Entry, isDetailed: boolean): Entry => {
    if (entry.members) cuts.add("folded entries");
    if (!isDetailed && entry.details.length > 0) cuts.add("details of later entries");
    const details = firstOfEachSeries(isDetailed ? entry.details : [], cuts);
    return {
      label: entry.label,
      heading: shortPhrase(entry.heading, cuts),
      scope: entry.scope && shortPhrase(entry.scope, cuts),
      details: shortDetails(details, shownSources, cuts),
    };
  };
  const kept = sections
    .filter(({ rank }) => rank !== "appendix")
    .map(({ title, rank, entries }) => ({
      title,
      rank,
      entries: entries.map((entry, at) => shorten(entry, rank === "alarm" || at < DETAILED_ENTRIES)),
    }));
  return { sections: kept, cuts: [...cuts].sort().join(", ") };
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

function shortDetails(details: readonly Detail[], shownSources: Set<string>, cuts: Set<Cut>): Detail[] {
  const seriesWithDiff = new Set<string | undefined>();
  return details.map((detail) => {
    const { text, series, source } = detail;
    // An edit that causes many changes is shown with one of them.
    if (source !== undefined && shownSources.has(source)) return { text: shortPhrase(text, cuts) };
    const short = shortDetail(detail, series !== undefined && seriesWithDiff.has(series.one), cuts);
    if (short.diff) seriesWithDiff.add(series?.one);
    if (short.source !== undefined) shownSources.add(short.source);
    return short;
  });
}

function shortDetail(detail: Detail, isLater: boolean, cuts: Set<Cut>): Detail {
  const { text, diff = [], verbatim = [], source, isWhole } = detail;
  const caption = shortPhrase(text, cuts);
  if (verbatim.length > VERBATIM_LINES) cuts.add("long lists");
  const lines = firstLines(verbatim, VERBATIM_LINES).map((line) => clip(line, TEXT_WIDTH, cuts));
  if (diff.length === 0) return { text: caption, verbatim: lines };

  const most = isLater ? LATER_LINES : DIFF_LINES;
  if (isWhole || (isLater && diff.filter(isEdit).length > most)) {
    cuts.add("long diffs");
    return { text: [...caption, ` [${sizeOf(diff)}]`] };
  }
  const narrow = narrowLines(diff, cuts);
  const short = shortDiff(narrow, most);
  if (short === narrow) return { text: caption, source, diff: short };
  cuts.add("long diffs");
  return { text: [...caption, `${caption.length > 0 ? " " : ""}[${sizeOf(diff)}]`], source, diff: short };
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

function narrowLines(diff: readonly string[], cuts: Set<Cut>): string[] {
  const ranges = editedRanges(diff);
  return diff.map((line, at) => {
    // The part of a long line that was edited must stay in sight.
    const from = (ranges[at]?.start ?? 0) - LINE_WIDTH / 4;
    if (line.length <= LINE_WIDTH || from <= LINE_WIDTH / 4) return clip(line, LINE_WIDTH, cuts);
    cuts.add("long lines");
    return clip(`${line[0]}…${line.slice(from).replace(/^[\udc00-\udfff]/, "")}`, LINE_WIDTH, cuts);
  });
}

function firstLines(lines: readonly string[], most: number): readonly string[] {
  if (lines.length <= most) return lines;
  return [...lines.slice(0, most), `… ${count(lines.length - most, "more line")}`];
}

function clip(text: string, width: number, cuts: Set<Cut>): string {
  if (text.length <= width) return text;
  cuts.add("long lines");
  return `${text.slice(0, width).replace(/[\ud800-\udbff]$/, "")}…`;
}
