import type { Database } from "better-sqlite3";
import type { ItemKey } from "../ownership/tables.ts";
import type { ChangeRow } from "../schema.ts";
import { type ItemEdit, editsOf } from "./edits.ts";
import type { RelatedItem } from "./related-items.ts";
import { relate } from "./relation.ts";
import type { Change } from "./result.ts";
import type { QuerySubject } from "./subject.ts";

/** A change with what filters and reactions need to know of it. */
export interface RelevantChange {
  readonly id: number;
  readonly time: number;
  readonly change: Change;
  readonly hits: readonly ItemEdit[];
}

type Row = Omit<ChangeRow, "message" | "commits" | "files" | "arrival">;

/** Every change that touched a holding, newest first. For a rule, those that bear on it. */
export function historyOf(
  db: Database,
  subject: QuerySubject,
  holdings: ReadonlyMap<ItemKey, RelatedItem>,
): RelevantChange[] {
  const hits = editsOf(db, holdings);
  const rows = db
    .prepare<[string], Row>(
      `SELECT id, hash, pr, title, date, time, authors, link, release, things, selections FROM changes
       WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id DESC`,
    )
    .all(JSON.stringify([...hits.keys()]));
  const names = subject.components.flatMap(({ name, packages }) => [name, ...packages]);
  const { rule } = subject;

  return rows.flatMap(({ id, hash, pr, title, date, time, authors, link, release, things, selections }) => {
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
      things,
      selections,
    });
    const isItself = ({ kind, name, ties }: ItemEdit): boolean =>
      kind === "rule" && ties.some((tie) => tie.rule === name);
    const change: Change = {
      pr,
      title,
      date,
      commit: hash,
      release,
      relation,
      rules: rulesOf(grounds),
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

function rulesOf(hits: readonly ItemEdit[]): string[] {
  const rules = new Set<string>();
  for (const { ties } of hits) for (const { rule } of ties) if (rule) rules.add(rule);
  return [...rules].sort();
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
