import type { Database } from "better-sqlite3";
import type { ItemKey } from "../ownership/tables.ts";
import type { SuccessionRow } from "../schema.ts";
import { type QuerySubject, ruleIds } from "./subject.ts";

/** The tie between a name in the history and one of today's rules. */
export interface RuleLink {
  /** None for a group, or for a template that the component claims. */
  readonly rule?: string;
  readonly inferred: boolean;
  /** The last change that counts. What happens to a predecessor after a split is its own affair. */
  readonly until: number;
}

export interface RelatedItem {
  readonly ties: RuleLink[];
  /** Whether it is as much the affair of other components. */
  readonly shared: boolean;
}

/** Something that this few rules read is the affair of each of them. */
const FEW_READERS = 4;

/** Everything whose change bears on the subject, by `kind:name`. */
export function relatedItemsOf(db: Database, { components, rule }: QuerySubject): Map<ItemKey, RelatedItem> {
  const holdings = new Map<ItemKey, RelatedItem>();
  const hold = (key: ItemKey, tie: RuleLink, shared = false): void => {
    const holding = holdings.get(key) ?? { ties: [], shared };
    holding.ties.push(tie);
    holdings.set(key, holding);
  };
  const ids = new Set([...components.flatMap(({ rules }) => rules), ...(rule ? [rule] : [])]);
  const rows = db
    .prepare<[string], Record<"id" | "formerly" | "reads" | "guesses", string>>(
      "SELECT * FROM rules WHERE id IN (SELECT value FROM json_each(?))",
    )
    .all(JSON.stringify([...ids]));

  for (const { groups, templates } of components) {
    for (const group of groups) hold(`group:${group}`, { inferred: false, until: Infinity });
    for (const template of templates) hold(`template:${template}`, { inferred: false, until: Infinity });
  }

  const readers = new Map<ItemKey, RuleLink[]>();
  for (const { id, reads, guesses } of rows) {
    const guessed = JSON.parse(guesses) as ItemKey[];
    for (const key of JSON.parse(reads) as ItemKey[]) {
      if (!readers.has(key)) readers.set(key, []);
      readers.get(key)?.push({ rule: id, inferred: guessed.includes(key), until: Infinity });
    }
  }
  const allReaders = db.prepare<[string], number>("SELECT rules FROM readers WHERE key = ?").pluck();
  for (const [key, ties] of readers) {
    const total = allReaders.get(key) ?? 0;
    // A general helper is called from many components, even if most calls come through this one's template.
    const isHelper = key.startsWith("macro:") && total - ties.length > FEW_READERS;
    const shared = isHelper || (total > FEW_READERS && ties.length * 2 < total);
    for (const tie of ties) hold(key, tie, shared);
  }

  const before = db.prepare<[string, number], SuccessionRow>(
    "SELECT * FROM successions WHERE new = ? AND change <= ?",
  );
  const follow = (name: string, tie: RuleLink): void => {
    if (holdings.get(`rule:${name}`)?.ties.some((other) => other.rule === tie.rule)) return;
    hold(`rule:${name}`, tie);
    for (const { old, change, inferred } of before.all(name, tie.until))
      follow(old, { rule: tie.rule, inferred: tie.inferred || inferred === 1, until: change });
  };
  for (const { id, formerly } of rows)
    for (const old of JSON.parse(formerly) as string[])
      follow(old, { rule: id, inferred: false, until: Infinity });
  for (const id of ids) follow(id, { rule: id, inferred: false, until: Infinity });
  for (const id of removedRules(db, ids))
    if (!holdings.has(`rule:${id}`)) follow(id, { rule: id, inferred: true, until: Infinity });
  return holdings;
}

/** Rules that are gone are in no component's list. They go by their first word, if that is this component's alone. */
function removedRules(db: Database, own: ReadonlySet<string>): string[] {
  const today = ruleIds(db);
  const present = new Set(today);
  const startingWith = db
    .prepare<[{ word: string }], string>(
      `SELECT DISTINCT name FROM touches
       WHERE kind = 'rule' AND name > :word || '_' AND name < :word || '\`'
         AND name NOT IN (SELECT old FROM successions WHERE kind = 'rename')`,
    )
    .pluck();
  return [...new Set([...own].map((id) => id.split("_")[0] ?? id))].flatMap((word) => {
    const kin = today.filter((id) => id.startsWith(`${word}_`));
    const alone = kin.length > FEW_READERS && kin.every((id) => own.has(id));
    return alone ? startingWith.all({ word }).filter((id) => !present.has(id)) : [];
  });
}
