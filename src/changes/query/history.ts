import type { Database } from "better-sqlite3";
import type { Key } from "../ownership/tables.ts";
import type { ChangeRow, TouchRow } from "../schema.ts";
import type { Holding, Tie } from "./holdings.ts";
import { type Hit, relate } from "./relation.ts";
import type { Change } from "./result.ts";
import type { Subject } from "./subject.ts";

/** A change with what filters and reactions need to know of it. */
export interface Entry {
  readonly id: number;
  readonly time: number;
  readonly change: Change;
  readonly hits: readonly Hit[];
}

type Row = Omit<ChangeRow, "message" | "commits" | "files">;
type Touch = Pick<TouchRow, "change" | "action" | "inferred"> & { readonly products: string | null };

/** Every change that touched a holding, newest first. For a rule, those that bear on it. */
export function historyOf(db: Database, subject: Subject, holdings: ReadonlyMap<Key, Holding>): Entry[] {
  const hits = hitsOf(db, holdings);
  const rows = db
    .prepare<[string], Row>(
      `SELECT id, hash, pr, title, date, time, authors, link, release FROM changes
       WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id DESC`,
    )
    .all(JSON.stringify([...hits.keys()]));
  // The plus keeps SQLite off the index of kinds, and the limit spares it the rest of a tree-wide change.
  const reaching = (kinds: string) => {
    const names = `SELECT DISTINCT name FROM touches WHERE change = ? AND +kind IN (${kinds}) LIMIT ?`;
    const count = db.prepare<[number, number], number>(`SELECT count(*) FROM (${names})`).pluck();
    return (change: number, amount: number): boolean => count.get(change, amount) === amount;
  };
  const touches = reaching("'rule', 'variable', 'group', 'template', 'macro', 'check', 'property'");
  const selects = reaching("'selection'");
  const names = subject.components.flatMap(({ name, packages }) => [name, ...packages]);
  const { rule } = subject;

  return rows.flatMap(({ id, hash, pr, title, date, time, authors, link, release }) => {
    const all = hits.get(id) ?? [];
    const wanted = rule
      ? all
          .map((hit) => ({ ...hit, ties: hit.ties.filter((tie) => tie.rule === rule) }))
          .filter(({ ties }) => ties.length > 0)
      : all;
    if (wanted.length === 0) return [];
    const words = title.toLowerCase().split(/[^\w-]+/);
    const { relation, grounds } = relate(wanted, {
      all,
      namesComponent: names.some((name) => words.includes(name)),
      touches: (amount) => touches(id, amount),
      selects: (amount) => selects(id, amount),
    });
    const isItself = ({ kind, name, ties }: Hit): boolean =>
      kind === "rule" && ties.some((tie) => tie.rule === name);
    const change: Change = {
      pr,
      title,
      date,
      commit: hash,
      release,
      relation,
      rules: distinct(grounds.flatMap(({ ties }) => ties.flatMap((tie) => tie.rule ?? []))),
      added: distinct(
        grounds.filter((hit) => isItself(hit) && hit.action === "added").map(({ name }) => name),
      ),
      via: distinct(
        wanted
          .filter(
            (hit) =>
              (!hit.shared || grounds.includes(hit)) &&
              !isItself(hit) &&
              !(hit.selection && hit.kind === "rule"),
          )
          .map(({ kind, name }) => `${kind}:${name}`),
      ),
      link,
      authors: JSON.parse(authors) as string[],
      inferred: grounds.every(
        ({ inferred, ties }) => inferred || (ties.length > 0 && ties.every((tie) => tie.inferred)),
      ),
    };
    return { id, time, change, hits: wanted };
  });
}

function hitsOf(db: Database, holdings: ReadonlyMap<Key, Holding>): Map<number, Hit[]> {
  const touches = db.prepare<[string, string], Touch>(
    `SELECT change, min(action) AS action, min(inferred) AS inferred,
            iif(count(product) = count(*), group_concat(product), NULL) AS products
     FROM touches WHERE kind = ? AND name = ? GROUP BY change`,
  );
  const hits = new Map<number, Hit[]>();
  const births = new Map<string | undefined, number>();
  const collect = (key: Key, { ties, shared }: Holding, touched: string): void => {
    const [kind = "", name = ""] = key.split(/:(.*)/s);
    for (const { change, action, inferred, products } of touches.all(touched, name)) {
      if (touched === "rule")
        for (const { rule } of ties) births.set(rule, Math.min(change, births.get(rule) ?? Infinity));
      // A change to a template says nothing of a rule that came later.
      const holds = ({ rule, until }: Tie): boolean =>
        change <= until &&
        (kind === "rule" || rule === undefined || change >= (births.get(rule) ?? Infinity));
      const held = ties.filter(holds);
      if (held.length === 0 && (shared || kind === "rule")) continue;
      if (!hits.has(change)) hits.set(change, []);
      hits.get(change)?.push({
        kind,
        name,
        selection: touched === "selection",
        action,
        shared,
        inferred: inferred === 1,
        products: products?.split(","),
        ties: held,
      });
    }
  };
  const entries = [...holdings];
  const isRule = (key: Key): boolean => key.startsWith("rule:");
  // Rules go first, for their births. A shared check may bear the name of a rule.
  for (const [key, holding] of entries.filter(([each]) => isRule(each)))
    for (const touched of ["rule", "check", "selection"]) collect(key, holding, touched);
  for (const [key, holding] of entries.filter(([each]) => !isRule(each))) {
    collect(key, holding, key.slice(0, key.indexOf(":")));
    if (key.startsWith("variable:") && !holding.shared) collect(key, holding, "selection");
  }
  return hits;
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
