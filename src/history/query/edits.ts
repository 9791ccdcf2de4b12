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
  /** Set when only these products' files changed. */
  readonly products?: readonly string[];
  /** Those of the item's links that held at the time. */
  readonly links: readonly RuleLink[];
}

/** All the rows of `touches` that one change has for one item. */
interface CombinedTouch {
  readonly change: number;
  readonly action: Action;
  readonly inferred: boolean;
  readonly products: string[] | undefined;
}

/** What each change did to the items, by the id of the change. */
export function editsOf(db: Database, items: ReadonlyMap<ItemKey, RelatedItem>): Map<number, ItemEdit[]> {
  const touchesOf = touchFinder(db);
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

    const arrivals = touchedKind === "rule" ? arrivalsOf(touches) : [];
    for (const { change, action, inferred, products } of touches) {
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
        products,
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
function arrivalsOf(touches: readonly CombinedTouch[]): number[] {
  const arrivals: number[] = [];
  let exists = false;
  for (const { change, action, products } of touches) {
    if (action === "added" && !exists) arrivals.push(change);
    if (action === "added" || action === "moved") exists = true;
    else if (action === "removed" && !products) exists = false;
  }
  return arrivals;
}

/** Gives a function that finds the touches of an item, oldest first. */
function touchFinder(db: Database): (kind: string, name: string) => CombinedTouch[] {
  // One text is several times cheaper to bring out of SQLite than its thousands of rows. No field can hold a slash.
  const statement = db
    .prepare<[string, string], string | null>(
      `SELECT group_concat(touch, '\n') FROM (
         SELECT printf('%d/%s/%d/%s', change, min(action), min(inferred),
                       iif(count(product) = count(*), group_concat(product, '/'), '')) AS touch
         FROM touches WHERE kind = ? AND name = ? GROUP BY change)`,
    )
    .pluck();
  return (kind, name) =>
    (statement.get(kind, name)?.split("\n") ?? []).map((touch) => {
      const fields = touch.split("/");
      return {
        change: Number(fields[0]),
        action: fields[1] as Action,
        inferred: fields[2] === "1",
        products: fields[3] ? fields.slice(3) : undefined,
      };
    });
}
