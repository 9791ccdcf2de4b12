import type { ChangeIndex } from "../open.ts";
import type { ItemKey } from "../ownership/tables.ts";
import type { ChangeRow } from "../schema.ts";
import { editsOf, type ItemEdit } from "./edits.ts";
import type { RelatedItem } from "./related-items.ts";
import { relate } from "./relation.ts";
import type { Change } from "./result.ts";
import type { QuerySubject } from "./subject.ts";

/** A change, with what filters and reactions need to know about it. */
export interface RelevantChange {
  readonly id: number;
  readonly time: number;
  readonly change: Change;
  readonly edits: readonly ItemEdit[];
}

/** Every change that touched one of the items, newest first. If the subject is a rule, only those that bear on it. */
export function relevantChanges(
  index: ChangeIndex,
  { components, rule }: QuerySubject,
  items: ReadonlyMap<ItemKey, RelatedItem>,
): RelevantChange[] {
  const editsByChange = editsOf(index.db, items);
  const rows = index.db
    .prepare<[string], Omit<ChangeRow, "message" | "commits" | "files" | "arrival">>(
      `SELECT id, hash, pr, title, date, time, authors, link, release, things, selections FROM changes
       WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id DESC`,
    )
    .all(JSON.stringify([...editsByChange.keys()]));
  const componentNames = components.flatMap(({ name, packages }) => [name, ...packages]);

  return rows.flatMap(({ id, hash, pr, title, date, time, authors, link, release, things, selections }) => {
    const componentEdits = editsByChange.get(id) ?? [];
    const edits = rule ? editsOfRule(componentEdits, rule) : componentEdits;
    if (edits.length === 0) return [];
    const words = title.toLowerCase().split(/[^\w-]+/);
    const namesComponent = componentNames.some((name) => words.includes(name));
    const { relation, reasons } = relate(edits, { componentEdits, namesComponent, things, selections });
    const change: Change = {
      pr,
      title,
      date,
      commit: hash,
      release,
      relation,
      rules: rulesOf(reasons),
      added: distinct(
        reasons.filter((edit) => isOfCurrentRule(edit) && edit.action === "added").map(({ name }) => name),
      ),
      via: otherItemsOf(edits, reasons),
      link,
      authors: JSON.parse(authors) as string[],
      inferred: reasons.every(isGuess),
      ...(index.isLayered && { layers: index.layersOf(id).map(({ name }) => name) }),
    };
    return { id, time, change, edits };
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
