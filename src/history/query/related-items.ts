import type { Database } from "better-sqlite3";
import { append } from "../../base/multimap.ts";
import type { ItemKey } from "../ownership/tables.ts";
import type { SuccessionRow } from "../schema.ts";
import { type QuerySubject, ruleIds } from "./subject.ts";

/** Why an item matters to a query: it is one of today's rules, or a predecessor of that rule, or the rule reads it. */
export interface RuleLink {
  /** Absent for a group or template that the component's file lists. */
  readonly rule?: string;
  /** True when the link is only a guess. */
  readonly inferred: boolean;
  /** The id of the last change that counts. After a rule is split, later changes to the old rule do not. */
  readonly until: number;
}

/** An item whose changes belong in the answer to a query. */
export interface RelatedItem {
  readonly links: RuleLink[];
  /** True when many rules of other components read this item too. */
  readonly shared: boolean;
}

/** A row of the table `rules`. Its lists are JSON. */
type RuleRow = Record<"id" | "formerly" | "reads" | "guesses", string>;

/** An item that at most this many rules read is never counted as shared. */
const FEW_READERS = 4;
/** More rules than this must begin with a word before it is taken for a component's prefix. */
const FEW_RULES = 4;

/** The rules of the subject, their predecessors and what they read, and the groups and templates of its components. */
export function relatedItemsOf(db: Database, { components, rule }: QuerySubject): Map<ItemKey, RelatedItem> {
  const items = new Map<ItemKey, RelatedItem>();
  const addLink = (key: ItemKey, link: RuleLink, shared = false): void => {
    const item = items.get(key) ?? { links: [], shared };
    item.links.push(link);
    items.set(key, item);
  };
  const ids = new Set([...components.flatMap(({ rules }) => rules), ...(rule ? [rule] : [])]);
  const rules = db
    .prepare<[string], RuleRow>("SELECT * FROM rules WHERE id IN (SELECT value FROM json_each(?))")
    .all(JSON.stringify([...ids]));

  for (const { groups, templates } of components) {
    for (const group of groups) addLink(`group:${group}`, { inferred: false, until: Infinity });
    for (const template of templates) addLink(`template:${template}`, { inferred: false, until: Infinity });
  }

  const countReaders = db.prepare<[string], number>("SELECT rules FROM readers WHERE key = ?").pluck();
  for (const [key, links] of itemsReadBy(rules)) {
    const shared = isShared(key, links.length, countReaders.get(key) ?? 0);
    for (const link of links) addLink(key, link, shared);
  }

  const predecessors = db.prepare<[string, number], SuccessionRow>(
    "SELECT * FROM successions WHERE new = ? AND change <= ?",
  );
  const addWithPredecessors = (name: string, link: RuleLink): void => {
    if (items.get(`rule:${name}`)?.links.some((other) => other.rule === link.rule)) return;
    addLink(`rule:${name}`, link);
    for (const { old, change, inferred } of predecessors.all(name, link.until))
      addWithPredecessors(old, { rule: link.rule, inferred: link.inferred || inferred === 1, until: change });
  };
  for (const { id, formerly } of rules)
    for (const old of JSON.parse(formerly) as string[])
      addWithPredecessors(old, { rule: id, inferred: false, until: Infinity });
  for (const id of ids) addWithPredecessors(id, { rule: id, inferred: false, until: Infinity });
  for (const id of removedRules(db, ids))
    if (!items.has(`rule:${id}`)) addWithPredecessors(id, { rule: id, inferred: true, until: Infinity });
  return items;
}

/** Each item that the rules read, with a link to each rule that reads it. */
function itemsReadBy(rules: readonly RuleRow[]): Map<ItemKey, RuleLink[]> {
  const links = new Map<ItemKey, RuleLink[]>();
  for (const { id, reads, guesses } of rules) {
    const guessed = JSON.parse(guesses) as ItemKey[];
    for (const key of JSON.parse(reads) as ItemKey[])
      append(links, key, { rule: id, inferred: guessed.includes(key), until: Infinity });
  }
  return links;
}

function isShared(key: ItemKey, ownReaders: number, allReaders: number): boolean {
  // A general macro is called from many components, even if most calls come through this one's template.
  if (key.startsWith("macro:") && allReaders - ownReaders > FEW_READERS) return true;
  return allReaders > FEW_READERS && ownReaders * 2 < allReaders;
}

/**
 * A rule that has been removed is in no component's list. It counts as this component's if its id begins with a word,
 * such as `sshd`, with which only rules of this component begin today.
 */
function removedRules(db: Database, own: ReadonlySet<string>): string[] {
  const today = ruleIds(db);
  const present = new Set(today);
  // "`" is the character after "_", so the range holds the names that begin with the word and an underscore.
  const startingWith = db
    .prepare<[{ word: string }], string>(
      `SELECT DISTINCT name FROM touches
       WHERE kind = 'rule' AND name > :word || '_' AND name < :word || '\`'
         AND name NOT IN (SELECT old FROM successions WHERE kind = 'rename')`,
    )
    .pluck();
  return [...new Set([...own].map((id) => id.split("_")[0] ?? id))].flatMap((word) => {
    const withWord = today.filter((id) => id.startsWith(`${word}_`));
    const isOwnPrefix = withWord.length > FEW_RULES && withWord.every((id) => own.has(id));
    return isOwnPrefix ? startingWith.all({ word }).filter((id) => !present.has(id)) : [];
  });
}
