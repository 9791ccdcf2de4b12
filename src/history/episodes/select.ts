import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { RelevantChange } from "../query/changes.ts";
import type { Episode } from "../query/result.ts";
import { searchHint } from "../query/subject.ts";
import { type FoundEpisode, MIN_CHANGES } from "./episodes.ts";

/** Each episode with those of its changes that a query's filters have left. One with too few is left out. */
export function episodesWithin(
  found: readonly FoundEpisode[],
  changes: readonly RelevantChange[],
  fewest = MIN_CHANGES,
): Episode<RelevantChange>[] {
  const byId = new Map(changes.map((change) => [change.id, change]));
  return found.flatMap(({ topic, related, trend, changes: ids }) => {
    const kept = ids.flatMap((id) => byId.get(id) ?? []);
    if (kept.length < fewest) return [];
    const dates = kept.map(({ date }) => date).sort();
    const [began = "", ended = began] = [dates[0], dates.at(-1)];
    // The filters may have left out the change with which the topic came or went.
    const isWhole = kept.some(({ id }) => id === (trend === "entered" ? ids[0] : ids.at(-1)));
    return {
      topic,
      related,
      trend: isWhole ? trend : "reworked",
      inferred: true,
      began,
      ended,
      changes: kept,
    };
  });
}

/** The episode that has this topic, or else one that lists it as related. Case and leading folders are ignored. */
export function pickEpisode(found: readonly FoundEpisode[], topic: string, subject: string): FoundEpisode {
  const isIt = (term: string): boolean => `/${topic.toLowerCase()}`.endsWith(`/${term.toLowerCase()}`);
  const episode = found.find((each) => isIt(each.topic)) ?? found.find(({ related }) => related.some(isIt));
  if (episode) return episode;
  const topics = found.map((each) => each.topic);
  throw new UsageError(`${subject} has no episode "${topic}"`, [
    ...didYouMean(topic, topics),
    ...(topics.length > 0 ? [`its episodes are: ${topics.join(", ")}`] : []),
    searchHint(topic),
  ]);
}
