import { blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { membersOf } from "../../syntax/edit/members.ts";
import { ID_PATTERN } from "../ids.ts";
import type { Migration } from "./migration.ts";

/**
 * The ids under `formerly` in the text of a rule file, oldest first. The text is not rendered, so this needs no
 * product and works for a file of any revision. The ids in every arm of a Jinja `if` count.
 */
export function formerIdsIn(text: string): string[] {
  if (!text.includes("formerly")) return [];
  const ids = blocksAt(blocksOf(text), "formerly")
    .flatMap((list) => membersOf(text, list))
    .map(({ value }) => unquote(value));
  return [...new Set(ids.filter((id) => ID_PATTERN.test(id)))];
}

/** What a rule's `formerly` says, as migrations. */
export function renamesTo(id: string, formerIds: readonly string[]): Migration[] {
  return formerIds.map((from) => ({ kind: "rule", from, to: id }));
}
