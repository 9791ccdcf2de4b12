import type { Database } from "better-sqlite3";
import { append } from "../../base/multimap.ts";
import type { ItemKey } from "../ownership/tables.ts";
import type { Action } from "../schema.ts";
import type { RelatedItem, RuleLink } from "./related-items.ts";

/** What one change did to one related item. */
export interface ItemEdit {
  readonly kind: string;
  readonly name: string;
  /** True when it changed a line of a profile or policy that selects the item, and not the item itself. */
  readonly selection: boolean;
  readonly action: Action;
  /** True when the item is a rule, and this change brought it in. */
  readonly isNew: boolean;
  readonly shared: boolean;
  readonly inferred: boolean;
  /** The kind under which `touches` has it. */
  readonly touchedKind: string;
  /** Those of the item's links that held at the time. */
  readonly links: readonly RuleLink[];
}

/** All the rows of `touches` that one change has for one item. */
interface CombinedTouch {
  readonly change: number;
  readonly action: Action;
  readonly inferred: boolean;
}

/** What each change did to the items, by the id of the change. */
export function editsOf(db: Database, items: ReadonlyMap<ItemKey, RelatedItem>): Map<number, ItemEdit[]> {
  const touchesOf = touchFinder(db);
  const productsOf = productFinder(db);
  const edits = new Map<number, ItemEdit[]>();
  /** The id of the first change to each of today's rules, or to a predecessor of it. */
  const firstChanges = new Map<string | undefined, number>();
  const firstChangeOf = ({ rule }: RuleLink): number =>
    rule === undefined ? 0 : (firstChanges.get(rule) ?? Infinity);

  const collect = (key: ItemKey, { links, shared }: RelatedItem, touchedKind: string): void => {
    const [kind = "", name = ""] = key.split(/:(.*)/s);
    const touches = touchesOf(touchedKind, name);
    if (touchedKind === "rule")
      for (const link of links)
        firstChanges.set(link.rule, Math.min(touches[0]?.change ?? Infinity, firstChangeOf(link)));

    // A change to a template says nothing about a rule that was written later.
    const spans = links.map((link) => ({ link, from: kind === "rule" ? 0 : firstChangeOf(link) }));
    const allHoldFrom = Math.max(...spans.map(({ from }) => from));
    const allHoldUntil = Math.min(...links.map(({ until }) => until));
    const linksAt = (change: number): readonly RuleLink[] =>
      change >= allHoldFrom && change <= allHoldUntil
        ? links
        : spans.filter(({ link, from }) => change >= from && change <= link.until).map(({ link }) => link);

    const arrivals =
      touchedKind === "rule"
        ? arrivalsOf(touches, (change) => productsOf(change, "rule", name) === undefined)
        : [];
    for (const { change, action, inferred } of touches) {
      const held = linksAt(change);
      if (held.length === 0 && (shared || kind === "rule")) continue;
      append(edits, change, {
        kind,
        name,
        selection: touchedKind === "selection",
        action,
        isNew: arrivals.includes(change),
        shared,
        inferred,
        touchedKind,
        links: held,
      });
    }
  };

  // Rules go first, as the other items need `firstChanges`. A shared check may have the name of a rule.
  for (const [key, item] of items)
    if (key.startsWith("rule:")) for (const kind of ["rule", "check", "selection"]) collect(key, item, kind);
  for (const [key, item] of items) {
    if (!key.startsWith("rule:")) collect(key, item, key.slice(0, key.indexOf(":")));
    if (key.startsWith("variable:") && !item.shared) collect(key, item, "selection");
  }
  return edits;
}

/** The changes that brought a rule in. In older layouts, each product that got a copy added its definition again. */
function arrivalsOf(
  touches: readonly CombinedTouch[],
  isForAllProducts: (change: number) => boolean,
): number[] {
  const arrivals: number[] = [];
  let exists = false;
  for (const { change, action } of touches) {
    if (action === "added" && !exists) arrivals.push(change);
    if (action === "added" || action === "moved") exists = true;
    else if (action === "removed" && isForAllProducts(change)) exists = false;
  }
  return arrivals;
}

/** Gives a function that finds the touches of an item, oldest first. */
function touchFinder(db: Database): (kind: string, name: string) => CombinedTouch[] {
  // One JSON text is several times cheaper to bring out of SQLite than its thousands of rows.
  const combined = db
    .prepare<[string, string], string>(
      `SELECT json_group_array(json_array(change, action, inferred)) FROM (
         SELECT change, min(action) AS action, min(inferred) AS inferred
         FROM touches WHERE kind = ? AND name = ? GROUP BY change)`,
    )
    .pluck();
  // Most touches are selections, and for those it only matters that there is one.
  const selecting = db
    .prepare<[string], string>(
      `SELECT json_group_array(change)
       FROM (SELECT DISTINCT change FROM touches WHERE kind = 'selection' AND name = ? ORDER BY change)`,
    )
    .pluck();
  return (kind, name) =>
    kind === "selection"
      ? (JSON.parse(selecting.get(name) ?? "[]") as number[]).map((change) => ({
          change,
          action: "modified",
          inferred: false,
        }))
      : (JSON.parse(combined.get(kind, name) ?? "[]") as [number, Action, number][]).map((row) => ({
          change: row[0],
          action: row[1],
          inferred: row[2] === 1,
        }));
}

/** Gives a function that tells the products in whose files a change touched an item. Undefined means all of them. */
export function productFinder(
  db: Database,
): (change: number, kind: string, name: string) => string[] | undefined {
  const statement = db
    .prepare<[string, string, number], string | null>(
      "SELECT product FROM touches WHERE kind = ? AND name = ? AND change = ?",
    )
    .pluck();
  return (change, kind, name) => {
    const products = statement.all(kind, name, change);
    return products.every((product) => product !== null) ? products : undefined;
  };
}
