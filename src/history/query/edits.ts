import type { Database } from "better-sqlite3";
import type { ItemKey } from "../ownership/tables.ts";
import type { Action } from "../schema.ts";
import type { RelatedItem, RuleLink } from "./related-items.ts";

/** What one change did to one holding. */
export interface ItemEdit {
  readonly kind: string;
  readonly name: string;
  /** Whether it changed a line that selects the thing, and not the thing. */
  readonly selection: boolean;
  readonly action: Action;
  readonly shared: boolean;
  readonly inferred: boolean;
  /** Set when only these products' files changed. */
  readonly products?: readonly string[];
  readonly ties: readonly RuleLink[];
}

type Touch = [change: number, action: Action, inferred: 0 | 1, products: string[] | null];

/** What each change did to the holdings, by the id of the change. */
export function editsOf(db: Database, holdings: ReadonlyMap<ItemKey, RelatedItem>): Map<number, ItemEdit[]> {
  // One JSON text is several times cheaper to bring out of SQLite than its thousands of rows.
  const touches = db
    .prepare<[string, string], string>(
      `SELECT json_group_array(json_array(change, action, inferred, json(products))) FROM (
         SELECT change, min(action) AS action, min(inferred) AS inferred,
                iif(count(product) = count(*), json_group_array(product), NULL) AS products
         FROM touches WHERE kind = ? AND name = ? GROUP BY change)`,
    )
    .pluck();
  const hits = new Map<number, ItemEdit[]>();
  const births = new Map<string | undefined, number>([[undefined, 0]]);

  const collect = (key: ItemKey, { ties, shared }: RelatedItem, touched: string): void => {
    const [kind = "", name = ""] = key.split(/:(.*)/s);
    const rows = JSON.parse(touches.get(touched, name) ?? "[]") as Touch[];
    if (touched === "rule")
      for (const { rule } of ties)
        births.set(rule, Math.min(rows[0]?.[0] ?? Infinity, births.get(rule) ?? Infinity));
    const born = ties.map(({ rule }) => (kind === "rule" ? 0 : (births.get(rule) ?? Infinity)));
    const [first, last] = [Math.max(...born), Math.min(...ties.map(({ until }) => until))];
    for (const [change, action, inferred, products] of rows) {
      // A change to a template says nothing of a rule that came later. Most changes hold for every tie.
      const held =
        change >= first && change <= last
          ? ties
          : ties.filter(({ until }, at) => change <= until && change >= (born[at] ?? 0));
      if (held.length === 0 && (shared || kind === "rule")) continue;
      const hit = {
        kind,
        name,
        selection: touched === "selection",
        action,
        shared,
        inferred: inferred === 1,
        products: products ?? undefined,
        ties: held,
      };
      if (!hits.get(change)?.push(hit)) hits.set(change, [hit]);
    }
  };

  // Rules go first, for their births. A shared check may bear the name of a rule.
  for (const [key, holding] of holdings)
    if (key.startsWith("rule:"))
      for (const touched of ["rule", "check", "selection"]) collect(key, holding, touched);
  for (const [key, holding] of holdings) {
    if (!key.startsWith("rule:")) collect(key, holding, key.slice(0, key.indexOf(":")));
    if (key.startsWith("variable:") && !holding.shared) collect(key, holding, "selection");
  }
  return hits;
}
