import { count } from "../../base/diagnostics/format.ts";
import { formatEpisodes, spanOf } from "../episodes/text.ts";
import { formatLog, formatLogLines, oneLine, type LogLine, type LogOptions } from "./log-text.ts";
import { isNews, type Change, type Declared, type PendingChange, type QueryResult } from "./result.ts";

export interface TextOptions extends LogOptions {
  /** Whether sweeps, selections and changes to shared code are only counted, and not listed. */
  readonly fold: boolean;
  readonly limit: number;
  /** False when the user has asked for a part of the log, and for nothing else. */
  readonly showsEpisodes: boolean;
}

const MAX_REACTIONS = 5;
const FOLDED_RELATIONS = [
  { relation: "sweep", one: "tree-wide sweep", many: "tree-wide sweeps" },
  { relation: "selection", one: "selection-only change", many: "selection-only changes" },
  { relation: "shared", one: "change to shared code", many: "changes to shared code" },
];

export function formatResult(
  { component, rule, episodes, declared, changes }: QueryResult<PendingChange>,
  options: TextOptions,
): string[] {
  const { paint } = options;
  const wanted = options.fold ? changes.filter(isNews) : changes;
  const shown = wanted.slice(0, options.limit).map((change) => change.describe());
  const notShown = [
    ...(wanted.length > shown.length ? [count(wanted.length - shown.length, "older change")] : []),
    ...FOLDED_RELATIONS.flatMap(({ relation, one, many }) => {
      const amount = options.fold ? changes.filter((change) => change.relation === relation).length : 0;
      return amount > 0 ? count(amount, one, many) : [];
    }),
  ];
  return [
    `${paint("bold", subjectOf({ component, rule }))}: ${count(declared.length, "declared change")}, ${count(changes.length, "change")} in the history`,
    ...(options.showsEpisodes ? formatEpisodes(episodes, options) : []),
    ...(declared.length > 0 ? ["", paint("bold", "Declared")] : []),
    ...declared.flatMap((entry, at) => [...(at > 0 ? [""] : []), ...declaredLines(entry, options)]),
    ...formatLog(shown.map(changeLine), options),
    ...(notShown.length > 0
      ? [
          "",
          paint("dim", `Not shown: ${notShown.join(", ")}.`),
          paint("dim", "Use --all, or narrow with --rule, --since or --grep."),
        ]
      : []),
  ];
}

/** The view of `--episode`: the result's one episode, oldest first. */
export function formatEpisode(result: QueryResult<PendingChange>, options: TextOptions): string[] {
  const { paint } = options;
  const [episode] = result.episodes;
  if (!episode) return [`${paint("bold", subjectOf(result))}: the filters leave no change of this episode`];
  const { topic, trend, related, changes } = episode;
  const shown = changes.slice(0, options.limit).map((change) => changeLine(change.describe()));
  return [
    `${paint("bold", `${subjectOf(result)}: ${oneLine(topic)}`)} ${trend}, ${spanOf(episode)}, ${count(changes.length, "change")} (inferred)`,
    ...(related.length > 0 ? [paint("dim", `Edited with it: ${oneLine(related.join(", "))}`)] : []),
    ...formatLog(shown, options),
    ...(changes.length > shown.length
      ? ["", paint("dim", `Not shown: ${count(changes.length - shown.length, "later change")}.`)]
      : []),
  ];
}

function subjectOf({ component, rule }: Pick<QueryResult, "component" | "rule">): string {
  return oneLine(rule ? `${rule}${component ? ` (${component})` : ""}` : (component ?? ""));
}

function declaredLines(
  { id, version, kind, summary, rules, reactions }: Declared,
  options: TextOptions,
): string[] {
  const { paint } = options;
  const shown = options.fold ? reactions.slice(0, MAX_REACTIONS) : reactions;
  const reactionLines = shown.map((reaction) => ({
    change: reaction,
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
    ...formatLogLines(reactionLines, 4, options),
    ...(reactions.length > shown.length
      ? [paint("dim", `    and ${count(reactions.length - shown.length, "older reaction")}`)]
      : []),
  ];
}

function changeLine(change: Change): LogLine {
  const { relation, rules, added, via, inferred } = change;
  const items = via
    .filter((key) => !["variable", "property"].includes(relation) || key.startsWith(`${relation}:`))
    .map((key) => key.replace(/^\w+:/, ""));
  const byRule = rules.length > 0 && ["rule", "selection", "sweep"].includes(relation);
  const [first = "", ...others] = byRule ? new Set([...added, ...rules]) : items;
  const note = `${added.includes(first) ? "new " : ""}${first}${others.length > 0 ? ` +${others.length}` : ""}`;
  return { change, kind: relation, note: oneLine(inferred ? `inferred: ${note}` : note) };
}
