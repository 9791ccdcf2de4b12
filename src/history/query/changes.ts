import type { ChangeIndex } from "../open.ts";
import type { ItemKey } from "../ownership/tables.ts";
import type { ChangeRow } from "../schema.ts";
import { editsOf, type ItemEdit } from "./edits.ts";
import type { RelatedItem } from "./related-items.ts";
import { relate } from "./relation.ts";
import type { Change, PendingChange } from "./result.ts";
import type { QuerySubject } from "./subject.ts";

/** A change, with what filters and reactions need to know about it. */
export interface RelevantChange
  extends PendingChange, Pick<ChangeRow, "id" | "title" | "time" | "date" | "release"> {
  readonly edits: readonly ItemEdit[];
}

type SummaryRow = Pick<
  ChangeRow,
  "id" | "hash" | "pr" | "title" | "date" | "time" | "release" | "things" | "selections"
>;
type DetailsRow = Pick<ChangeRow, "authors" | "link">;

/** Every change that touched one of the items, newest first. If the subject is a rule, only those that bear on it. */
export function relevantChanges(
  index: ChangeIndex,
  { components, rule }: QuerySubject,
  items: ReadonlyMap<ItemKey, RelatedItem>,
): RelevantChange[] {
  const editsByChange = editsOf(index.db, items);
  // One JSON text is several times cheaper to bring out of SQLite than its thousands of rows.
  const rows = index.db
    .prepare<[string], string>(
      `SELECT json_group_array(json_object('id', id, 'hash', hash, 'pr', pr, 'title', title, 'date', date, 'time', time,
         'release', release, 'things', things, 'selections', selections))
       FROM changes WHERE id IN (SELECT value FROM json_each(?))`,
    )
    .pluck()
    .get(JSON.stringify([...editsByChange.keys()]));
  const detailsOf = index.db.prepare<[number], DetailsRow>("SELECT authors, link FROM changes WHERE id = ?");
  const componentNames = components.flatMap(({ name, packages }) => [name, ...packages]);

  const newestFirst = (JSON.parse(rows ?? "[]") as SummaryRow[]).sort((a, b) => b.id - a.id);
  return newestFirst.flatMap(({ id, hash, pr, title, date, time, release, things, selections }) => {
    const componentEdits = editsByChange.get(id) ?? [];
    const edits = rule ? editsOfRule(componentEdits, rule) : componentEdits;
    if (edits.length === 0) return [];
    const namesComponent = (): boolean =>
      title
        .toLowerCase()
        .split(/[^\w-]+/)
        .some((word) => componentNames.includes(word));
    const { relation, reasons } = relate(edits, { componentEdits, namesComponent, things, selections });
    const describe = (): Change => {
      const { authors, link } = detailsOf.get(id) as DetailsRow;
      return {
        pr,
        title,
        date,
        commit: hash,
        release,
        relation,
        rules: rulesOf(reasons),
        added: distinct(
          reasons.filter((edit) => edit.isNew && isOfCurrentRule(edit)).map(({ name }) => name),
        ),
        via: otherItemsOf(edits, reasons),
        link,
        authors: JSON.parse(authors) as string[],
        inferred: reasons.every(isGuess),
        ...(index.isLayered && { layers: index.layersOf(id).map(({ name }) => name) }),
      };
    };
    let change: Change | undefined;
    return {
      id,
      pr,
      title,
      time,
      date,
      release,
      commit: hash,
      relation,
      edits,
      describe: () => (change ??= describe()),
    };
  });
}

function editsOfRule(edits: readonly ItemEdit[], rule: string): ItemEdit[] {
  return edits
    .map((edit) => ({ ...edit, links: edit.links.filter((link) => link.rule === rule) }))
    .filter(({ links }) => links.length > 0);
}

/** False for an edit to a rule's predecessor, or to something that a rule reads. */
function isOfCurrentRule({ kind, name, links }: ItemEdit): boolean {
  return kind === "rule" && links.some((link) => link.rule === name);
}

function isGuess({ inferred, links }: ItemEdit): boolean {
  return inferred || (links.length > 0 && links.every((link) => link.inferred));
}

/** The edited items besides today's rules. A shared one is listed only if it is a reason for the relation. */
function otherItemsOf(edits: readonly ItemEdit[], reasons: readonly ItemEdit[]): string[] {
  return distinct(
    edits
      .filter((edit) => !edit.shared || reasons.includes(edit))
      .filter((edit) => !isOfCurrentRule(edit) && !(edit.selection && edit.kind === "rule"))
      .map(({ kind, name }) => `${kind}:${name}`),
  );
}

function rulesOf(edits: readonly ItemEdit[]): string[] {
  const rules = new Set<string>();
  for (const { links } of edits) for (const { rule } of links) if (rule) rules.add(rule);
  return [...rules].sort();
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
