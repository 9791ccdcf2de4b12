// An episode is a stretch of a component's history in which changes were about one topic. All of it is inferred.
//
// indexing/terms.ts has stored the names in each change's edits. evidence.ts gathers them for the component, with the
// words of the messages, and topics.ts picks the telling ones. aliases.ts adds the changes that call a topic by the name
// of a rule, and this file decides where each story begins and ends.
import type { Database } from "better-sqlite3";
import type { RelevantChange } from "../query/changes.ts";
import { type Episode, isNews } from "../query/result.ts";
import type { IndexedComponent } from "../query/subject.ts";
import { aliasesOf } from "./aliases.ts";
import { evidenceIn } from "./evidence.ts";
import { type Topic, topicsAmong } from "./topics.ts";
import { trendOf } from "./trend.ts";

export interface FoundEpisode extends Pick<Episode, "topic" | "related" | "trend"> {
  /** The ids of its changes, oldest first. */
  readonly changes: readonly number[];
}

/** A topic, with the lesser ones that tell the same story. */
interface TopicGroup {
  readonly topic: Topic;
  readonly related: Topic[];
}

export const MIN_CHANGES = 2;
const MAX_TOPICS = 50;
const MAX_EPISODES = 15;
const MAX_RELATED = 5;
/** Topics that no message names only fill a list that would be shorter than this. */
const FEW_EPISODES = 3;

/** A long story that holds more than this share of a component's changes is only its everyday work. */
const MAX_SHARE = 0.1;
const LONG_STORY = 70;

const YEAR = 365 * 86_400;
/** After a longer silence, the same topic is another story. */
const LONGEST_PAUSE = 2.5 * YEAR;
/** Edits that name nothing belong to a story if they are this close to the changes that do. */
const MARGIN = YEAR;

/** The most telling first. `history` has all of the components' changes, newest first. */
export function findEpisodes(
  db: Database,
  components: readonly IndexedComponent[],
  history: readonly RelevantChange[],
): FoundEpisode[] {
  const news = history.filter(isNews).reverse();
  const byId = new Map(news.map((change) => [change.id, change]));
  const evidence = evidenceIn(db, [...byId.keys()]);
  const groups = grouped(topicsAmong(db, components, evidence, news.length).slice(0, MAX_TOPICS));
  const aliased = aliasesOf(
    groups.map(({ topic }) => topic),
    news,
    evidence,
  );
  const mostChanges = Math.max(LONG_STORY, news.length * MAX_SHARE);
  return groups
    .flatMap(({ topic, related }) => {
      const spellings = related.filter((other) => isSpelling(topic, other));
      const told = new Set([
        ...[topic, ...spellings].flatMap(({ said }) => said),
        // Before the topic was there, a change to the item was about something else.
        ...(aliased.get(topic) ?? []).filter((id) => (byId.get(id)?.time ?? 0) >= topic.firstSeen),
      ]);
      const changes = storyOf(topic, told, byId);
      if (changes.length < MIN_CHANGES || changes.length > mostChanges) return [];
      // What was said outside the story does not count for it, and a long story tells more than a short one.
      const toldHere = changes.filter((id) => told.has(id)).length;
      const score = topic.score * ((toldHere + 1) / (told.size + 1)) * Math.log2(changes.length);
      return { topic, related, changes, score };
    })
    .sort((a, b) => b.score - a.score)
    .filter(({ topic }, rank) => topic.explained > 0 || rank < FEW_EPISODES)
    .slice(0, MAX_EPISODES)
    .map(({ topic, related, changes }) => ({
      topic: topic.term,
      related: related.slice(0, MAX_RELATED).map(({ term }) => term),
      trend: trendOf(
        db,
        components,
        topic,
        changes.flatMap((id) => byId.get(id) ?? []),
      ),
      changes,
    }));
}

function grouped(topics: readonly Topic[]): TopicGroup[] {
  const groups: TopicGroup[] = [];
  for (const topic of topics) {
    const edited = new Set(topic.edited);
    const isEditedWith = (other: Topic): boolean => {
      const together = other.edited.filter((id) => edited.has(id)).length;
      return together * 2 >= edited.size + other.edited.length - together;
    };
    const group = groups.find((each) => isSpelling(each.topic, topic) || isEditedWith(each.topic));
    if (group) group.related.push(topic);
    else groups.push({ topic, related: [] });
  }
  return groups;
}

/** True for a path and its last part, and for a file's name with and without its extension. */
function isSpelling(a: Topic, b: Topic): boolean {
  const [short, long] = a.key.length < b.key.length ? [a.key, b.key] : [b.key, a.key];
  if (long.endsWith(`/${short}`)) return true;
  return long.startsWith(short) && /[/_]/.test(short) && /^\.[a-z]{2,4}$/.test(long.slice(short.length));
}

/** The longest run of the changes that name a topic, with those of that time that only edit it. */
function storyOf(
  topic: Topic,
  told: ReadonlySet<number>,
  byId: ReadonlyMap<number, RelevantChange>,
): number[] {
  const candidates = [...new Set([...told, ...topic.edited])]
    .sort((a, b) => a - b)
    .flatMap((id) => byId.get(id) ?? []);
  const anchors = told.size >= MIN_CHANGES ? candidates.filter(({ id }) => told.has(id)) : candidates;
  const [from, to] = longestRun(anchors.map(({ time }) => time));
  // A new rule repeats what its neighbours have, which says nothing about the topic.
  const isIncidental = ({ id, edits }: RelevantChange): boolean =>
    told.size >= MIN_CHANGES && !told.has(id) && id !== topic.edited[0] && edits.some(({ isNew }) => isNew);
  return candidates
    .filter((change) => change.time >= from - MARGIN && change.time <= to + MARGIN && !isIncidental(change))
    .map(({ id }) => id);
}

/** The first and the last of the most times that follow each other with no long pause. The later run wins a tie. */
function longestRun(unsorted: readonly number[]): [from: number, to: number] {
  const times = unsorted.toSorted((a, b) => a - b);
  let best = { first: 0, last: 0 };
  let first = 0;
  for (const [last, time] of times.entries()) {
    if (time - (times[last - 1] ?? time) > LONGEST_PAUSE) first = last;
    if (last - first >= best.last - best.first) best = { first, last };
  }
  return [times[best.first] ?? 0, times[best.last] ?? 0];
}
