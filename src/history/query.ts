import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { CHANGE_KINDS } from "../model/change-kinds.ts";
import { refreshTree } from "./ownership/refresh.ts";
import { historyOf } from "./query/changes.ts";
import { declaredOf } from "./query/declared.ts";
import { scopeTest, search } from "./query/filters.ts";
import { relatedItemsOf } from "./query/related-items.ts";
import { type Filters, type QueryResult, RELATIONS } from "./query/result.ts";
import {
  findRule,
  findSubject,
  listComponents,
  type QuerySubject,
  ruleIds,
  suggest,
} from "./query/subject.ts";
import { type LayerIndex, type IndexOptions, openIndex } from "./update.ts";

export * from "./query/result.ts";
export { listComponents } from "./query/subject.ts";

/**
 * The index that `queryChanges` needs: the history up to HEAD, and the map of the working tree.
 * With `focus`, it is good only for queries about that name.
 */
export async function openQueryIndex(options: IndexOptions, focus?: string): Promise<LayerIndex> {
  const index = await openIndex(options);
  try {
    // A query reads rows that lie all over the file; mapped, they cost no system call each.
    index.db.pragma(`mmap_size = ${2 ** 30}`);
    await refreshTree(
      index.db,
      options.root,
      () => listComponents(index.db).find(({ name }) => name === focus)?.rules,
    );
    return index;
  } catch (cause) {
    index.db.close();
    throw cause;
  }
}

/** What changed in a component, package or rule, and how the content reacted. Open the index with `openQueryIndex`. */
export function queryChanges({ db, complete }: LayerIndex, name: string, filters: Filters = {}): QueryResult {
  const { kind, grep, limit } = filters;
  const isRelation = RELATIONS.some((relation) => relation === kind);
  if (kind !== undefined && !isRelation && !CHANGE_KINDS.some((known) => known === kind))
    throw new UsageError(`no kind "${kind}"`, [
      `relations: ${RELATIONS.join(", ")}`,
      `kinds of declared change: ${CHANGE_KINDS.join(", ")}`,
    ]);

  const subject = narrow(db, findSubject(db, name), name, filters.rule);
  const { components, rule } = subject;
  const history = historyOf(db, subject, relatedItemsOf(db, subject)).filter(scopeTest(db, filters));
  const found = grep === undefined ? undefined : search(db, grep);
  const ofKind = components
    .flatMap((component) => declaredOf(db, component.name, history))
    .filter(({ rules }) => !rule || rules.some((other) => findRule(db, other) === rule))
    .filter((entry) => kind === undefined || isRelation || entry.kind === kind);
  const reactions = new Set(ofKind.flatMap((entry) => entry.reactions.map(({ commit }) => commit)));

  return {
    component: components.map((component) => component.name).join(", ") || null,
    ...(rule && { rule }),
    complete,
    declared: ofKind.filter(({ id, summary }) => found?.matches(`${id ?? ""} ${summary}`) ?? true),
    changes: history
      .filter(({ id }) => found?.changes.has(id) ?? true)
      .map(({ change }) => change)
      .filter(
        ({ relation, commit }) =>
          kind === undefined || (isRelation ? relation === kind : reactions.has(commit)),
      )
      .slice(0, limit),
  };
}

function narrow(db: LayerIndex["db"], subject: QuerySubject, name: string, wanted?: string): QuerySubject {
  if (wanted === undefined) return subject;
  const rule = findRule(db, wanted);
  const own = subject.rule ? [subject.rule] : subject.components.flatMap(({ rules }) => rules);
  // No component lists a rule that is gone.
  if (rule && (own.includes(rule) || (!subject.rule && !ruleIds(db).includes(rule))))
    return { ...subject, rule };
  throw new UsageError(`${name} has no rule "${wanted}"`, suggest(wanted, own));
}
