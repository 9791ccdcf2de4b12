/** Applies the YAML editor to the files of a draft. */
import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { addEntry, addItem, addTopLevelKey } from "../../syntax/edit/collections.ts";
import { membersOf } from "../../syntax/edit/members.ts";
import { EditRefused } from "../../syntax/edit/text.ts";
import type { Draft } from "./draft.ts";

/** Replaces a file's text with what `edit` makes of it. A refusal becomes an error that points into the file. */
export function editFile(draft: Draft, path: string, edit: (text: string) => string): void {
  try {
    draft.write(path, edit(draft.text(path)));
  } catch (cause) {
    if (cause instanceof EditRefused) draft.refuse(path, cause.offset, cause.message, cause.notes);
    throw cause;
  }
}

/** Adds a top-level key where every product sees it: after the last of the given keys, else at the end. */
export function addKey(draft: Draft, file: string, line: string, after: readonly string[]): void {
  editFile(draft, file, (text) => addTopLevelKey(text, line, after));
}

export function addToList(draft: Draft, path: string, key: string, item: string): void {
  // Through a link, the file may have got the item under another path already.
  const items = blocksAt(blocksOf(draft.text(path)), key).flatMap((list) =>
    membersOf(draft.text(path), list),
  );
  if (items.some(({ value, conditions }) => conditions.length === 0 && unquote(value) === item)) return;
  editFile(draft, path, (text) => addItem(text, key, item));
}

export function addToMapping(
  draft: Draft,
  path: string,
  siblings: readonly Block[],
  place: { readonly key: string; readonly after: string },
  entry: readonly [name: string, value: string],
): void {
  editFile(draft, path, (text) => addEntry(text, siblings, place, entry));
}
