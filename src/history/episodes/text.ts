import { count } from "../../base/diagnostics/format.ts";
import { formatTable } from "../../base/text/table.ts";
import { type LogOptions, numberOf, oneLine } from "../query/log-text.ts";
import type { Episode, PendingChange } from "../query/result.ts";

/** So many episodes are told with their pull requests, and fit a terminal's first screen. The others are named. */
const MAX_TOLD = 5;
const MAX_NUMBERS = 30;
const INDENT = "    ";

export function spanOf({ began, ended }: Pick<Episode, "began" | "ended">): string {
  return [...new Set([began, ended].map((date) => date.slice(0, "YYYY-MM".length)))].join(" to ");
}

/** `fold` is false when every episode is to be told in full. */
export function formatEpisodes(
  episodes: readonly Episode<PendingChange>[],
  { fold, width, paint }: LogOptions & { readonly fold: boolean },
): string[] {
  if (episodes.length === 0) return [];
  const told = fold ? episodes.slice(0, MAX_TOLD) : episodes;
  const headings = formatTable(
    told.map((episode) => [
      episode.topic,
      episode.trend,
      spanOf(episode),
      count(episode.changes.length, "change"),
    ]),
    { indent: 2, paint, columns: [{ style: "yellow", maxWidth: 30 }] },
  );
  const others = episodes
    .slice(told.length)
    .map(({ topic }, at, all) => oneLine(topic) + (all[at + 1] ? "," : ""));
  return [
    "",
    `${paint("bold", "Episodes")} ${paint("dim", "(inferred; --episode TOPIC tells one)")}`,
    ...told.flatMap(({ changes }, at) => {
      const listed = fold && changes.length > MAX_NUMBERS + 1 ? changes.slice(0, MAX_NUMBERS) : changes;
      const rest = changes.length > listed.length ? [`and ${changes.length - listed.length} later`] : [];
      const lines = wrap([...listed.map(numberOf), ...rest], width - INDENT.length);
      return [headings[at] ?? "", ...lines.map((line) => INDENT + paint("green", line))];
    }),
    ...(others.length > 0 ? wrap(["Also:", ...others], width - 2).map((line) => `  ${line}`) : []),
  ];
}

function wrap(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
