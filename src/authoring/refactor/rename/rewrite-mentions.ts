import { formatLocation, locationIn } from "../../../base/diagnostics/diagnostic.ts";
import { replaceValue } from "../../../syntax/edit/collections.ts";
import { allMembers, documentOf } from "../../../syntax/edit/members.ts";
import { EditRefused, lineEndOf, lineStartOf, type Span, splice } from "../../../syntax/edit/text.ts";
import type { Draft } from "../draft.ts";
import { editFile } from "../edit-yaml.ts";
import type { RuleMention } from "../mentions/mention.ts";
import { isPinnedProfile, isSorted, pinnedEntries, writePinnedEntries } from "../mentions/pinned-profiles.ts";
import type { SourceTexts } from "../mentions/source-texts.ts";

const SHOWN_PLACES = 5;

function placesOf(texts: SourceTexts, mentions: readonly RuleMention[]): string {
  const shown = mentions
    .slice(0, SHOWN_PLACES)
    .map(({ path, offset }) => formatLocation(locationIn(path, texts.get(path) ?? "", offset)));
  const more = mentions.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** Refuses the mentions that stand in the way of new ids, and notes those that a person should read. */
export function reviewMentions(
  draft: Draft,
  texts: SourceTexts,
  mentions: readonly RuleMention[],
  id: string,
  idStays: boolean,
): void {
  for (const { kind, path, offset } of mentions) {
    if (kind === "namesake")
      draft.refuse(path, offset, `this check belongs to "${id}" by its name alone`, [
        "move it to oval/shared.xml in the rule's folder first",
      ]);
    // If the id stays, a check or a template may go on using it. A list of rules would miss the new rule.
    const isInList = /\.(ya?ml|profile)$/.test(path) && !/\/rule\.ya?ml$/.test(path);
    if (kind === "opaque" && (!idStays || isInList))
      draft.refuse(path, offset, `this may refer to "${id}" in a way that cannot be rewritten safely`, [
        "write the id out in a list of rules or in a definition_ref, or change this by hand first",
      ]);
  }
  const left = mentions.filter(({ kind }) => kind === "prose" || kind === "opaque");
  if (left.length > 0) draft.note(`Text that names ${id} is left as it is: ${placesOf(texts, left)}.`);
}

/** Notes the checks that extend this rule's, since after a split they follow only one side. */
export function noteExtenders(
  draft: Draft,
  texts: SourceTexts,
  mentions: readonly RuleMention[],
  id: string,
): void {
  const checks = mentions.filter(({ kind }) => kind === "definition");
  if (checks.length > 0)
    draft.note(
      `These checks extend that of ${id} on every system; revisit them when the sides differ: ${placesOf(texts, checks)}.`,
    );
}

/**
 * Makes each list of rules name all the new ids, and other checks use the check of the first. `lostNames` are the
 * OVAL names that went away with the old id. The files must not have been edited yet.
 */
export function rewriteMentions(
  draft: Draft,
  mentions: readonly RuleMention[],
  id: string,
  newIds: readonly [string, ...string[]],
  lostNames: ReadonlySet<string>,
): void {
  const sortedPins = [...new Set(mentions.map(({ path }) => path))].filter(
    (path) => isPinnedProfile(path) && isSorted(pinnedEntries(draft, path)),
  );
  for (const { kind, path, offset, start, end } of [...mentions].sort((a, b) => b.offset - a.offset)) {
    const text = draft.text(path);
    const renamed = (newId: string): string =>
      text.slice(start, offset) + newId + text.slice(offset + id.length, end);
    if (kind === "definition" || (kind === "oval-name" && lostNames.has(text.slice(start, end))))
      draft.replace(path, start, end, renamed(newIds[0]));
    else if (kind === "entry")
      editFile(draft, path, () => replaceEntry(text, { start, end }, newIds.map(renamed)));
  }
  for (const path of sortedPins) writePinnedEntries(draft, path, pinnedEntries(draft, path).sort());
}

/** Puts entries in the place of one. A comment after it stays with the first. */
function replaceEntry(text: string, { start, end }: Span, entries: readonly string[]): string {
  const [first = "", ...others] = entries;
  if (others.length === 0) return splice(text, start, end, first);
  const item = allMembers(text, documentOf(text)).find(
    ({ key, valueStart }) => key === "-" && valueStart === start,
  );
  if (item?.inFlow) return replaceValue(text, item, entries.join(", "));

  // A pinned profile is not YAML: its entries have no dash.
  const dash = text.slice(lineStartOf(text, start), start);
  const lineEnd = lineEndOf(text, end);
  if (!/^ *- +$|^$/.test(dash) || !/^\s*(#|$)/.test(text.slice(end, lineEnd)))
    throw new EditRefused(start, "cannot add a rule beside this one: put it on a line of its own");
  const lines = [first + text.slice(end, lineEnd), ...others.map((entry) => dash + entry)];
  return splice(text, start, lineEnd, lines.join("\n"));
}
