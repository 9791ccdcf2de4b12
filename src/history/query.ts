// What changed in a component, from git and from its changelog. Start here to read this folder.
//
// - indexing/ reads a repository into the tables of schema.ts, and update.ts keeps those up to date with HEAD.
// - ownership/ adds tables for the working tree: the rules of each component, and what each rule reads.
// - layers/ does the same for a tree with layers. open.ts puts all three together as a `ChangeIndex`.
// - query/ answers from that index, in the steps that `findChanges` lists, and episodes/ finds the stories in an answer.
//   report/, impact/ and propose/ build on these. search/ looks for text, whatever its component.
//
// The words used throughout:
// - A change is a pull request, or a commit that belongs to none.
// - A declared change is an entry in a component's changelog, and a reaction is a change that was made because of it.
// - An item is anything in a tree that has a kind and a name, such as a rule, a macro or a property.
// - A touch is the fact that one change added, removed, modified or moved one item.
import type { Database } from "better-sqlite3";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { CHANGE_KINDS } from "../model/change-kinds.ts";
import { findEpisodes } from "./episodes/episodes.ts";
import { episodesWithin, pickEpisode } from "./episodes/select.ts";
import type { ChangeIndex } from "./open.ts";
import { relevantChanges } from "./query/changes.ts";
import { declaredOf } from "./query/declared.ts";
import { scopeFilter, searchWords } from "./query/filters.ts";
import { relatedItemsOf } from "./query/related-items.ts";
import {
  RELATIONS,
  type Change,
  type Filters,
  type PendingChange,
  type QueryResult,
} from "./query/result.ts";
import { storedAnswer } from "./query/stored-answers.ts";
import { findRule, findSubject, ruleIds, suggest, type QuerySubject } from "./query/subject.ts";

/** What changed in a component, package or rule, and how the content reacted. */
export function queryChanges(index: ChangeIndex, name: string, filters: Filters = {}): QueryResult {
  const result = findChanges(index, name, filters);
  const described = (changes: readonly PendingChange[]): Change[] =>
    changes.map((change) => change.describe());
  return {
    ...result,
    episodes: result.episodes.map((episode) => ({ ...episode, changes: described(episode.changes) })),
    changes: described(result.changes),
  };
}

/** The same, for a view that shows few of the changes. They can be described only while the index is open. */
export function findChanges(index: ChangeIndex, name: string, filters: Filters): QueryResult<PendingChange> {
  const { db, complete } = index;
  const { kind, grep, limit } = filters;
  const isRelation = RELATIONS.some((relation) => relation === kind);
  if (kind !== undefined && !isRelation && !CHANGE_KINDS.some((known) => known === kind))
    throw new UsageError(`no kind "${kind}"`, [
      `relations: ${RELATIONS.join(", ")}`,
      `kinds of declared change: ${CHANGE_KINDS.join(", ")}`,
    ]);

  const subject = narrowToRule(db, findSubject(db, name), name, filters.rule);
  const { components, rule } = subject;
  const items = relatedItemsOf(db, subject);
  const wholeHistory = relevantChanges(index, subject, items);
  const history = wholeHistory.filter(scopeFilter(index, filters));
  const search = grep === undefined ? undefined : searchWords(index, grep);
  const declared = components
    .flatMap((component) => declaredOf(db, component.name, history))
    .filter(({ rules }) => !rule || rules.some((other) => findRule(db, other) === rule))
    .filter((entry) => kind === undefined || isRelation || entry.kind === kind);
  const reactions = new Set(declared.flatMap((entry) => entry.reactions.map(({ commit }) => commit)));
  const changes = history
    .filter(({ commit }) => search?.commits.has(commit) ?? true)
    .filter(
      ({ relation, commit }) =>
        kind === undefined || (isRelation ? relation === kind : reactions.has(commit)),
    );

  // Episodes are those of whole components and their whole history. The filters only narrow them.
  const episodes = storedAnswer(index, { episodesOf: [components.map((each) => each.name), rule] }, () =>
    findEpisodes(db, components, rule ? relevantChanges(index, { components }, items) : wholeHistory),
  );
  const told = filters.episode === undefined ? undefined : pickEpisode(episodes, filters.episode, name);

  return {
    component: components.map((component) => component.name).join(", ") || null,
    ...(rule && { rule }),
    complete,
    episodes: told ? episodesWithin([told], changes, 1) : episodesWithin(episodes, changes),
    declared: declared.filter(({ id, summary }) => search?.matches(`${id ?? ""} ${summary}`) ?? true),
    changes: changes.filter(({ id }) => told?.changes.includes(id) ?? true).slice(0, limit),
  };
}

function narrowToRule(db: Database, subject: QuerySubject, name: string, wanted?: string): QuerySubject {
  if (wanted === undefined) return subject;
  const rule = findRule(db, wanted);
  const own = subject.rule ? [subject.rule] : subject.components.flatMap(({ rules }) => rules);
  // A rule that has been removed is in no component's list, so it may go with any component.
  if (rule && (own.includes(rule) || (!subject.rule && !ruleIds(db).includes(rule))))
    return { ...subject, rule };
  throw new UsageError(`${name} has no rule "${wanted}"`, suggest(wanted, own));
}
