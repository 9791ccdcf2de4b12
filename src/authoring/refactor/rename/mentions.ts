import { formatLocation, locationIn } from "../../../base/diagnostics/diagnostic.ts";
import type { Draft } from "../draft.ts";
import type { RuleMention, SourceTexts } from "../mentions.ts";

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
    // A check may go on using the old side's. A list of rules has to gain the new side.
    const isInList = /\.(ya?ml|profile)$/.test(path) && !/\/rule\.ya?ml$/.test(path);
    if (kind === "opaque" && (!idStays || isInList))
      draft.refuse(path, offset, `this may refer to "${id}" in a way that cannot be rewritten safely`, [
        "write the id out in a list of rules or in a definition_ref, or change this by hand first",
      ]);
  }
  const left = mentions.filter(({ kind }) => kind === "prose" || kind === "opaque");
  if (left.length > 0) draft.note(`Text that names ${id} is left as it is: ${placesOf(texts, left)}.`);
}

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
 * Makes each list name all the heirs of a rule, and other checks use the first heir's. `lostNames` are the OVAL
 * names that went away with the id. The files must not have been edited yet.
 */
export function rewriteMentions(
  draft: Draft,
  mentions: readonly RuleMention[],
  id: string,
  heirs: readonly [string, ...string[]],
  lostNames: ReadonlySet<string>,
): void {
  for (const { kind, path, offset, start, end } of [...mentions].sort((a, b) => b.offset - a.offset)) {
    const text = draft.text(path);
    const spell = (heir: string, from: number, to: number): string =>
      text.slice(from, offset) + heir + text.slice(offset + id.length, to);
    if (kind === "definition" || (kind === "oval-name" && lostNames.has(text.slice(start, end))))
      draft.replace(path, start, end, spell(heirs[0], start, end));
    if (kind !== "entry") continue;

    const lineStart = text.lastIndexOf("\n", start) + 1;
    const lead = text.slice(lineStart, start);
    const rest = /^.*/.exec(text.slice(end))?.[0] ?? "";
    const entries = heirs.map((heir) => spell(heir, start, end));
    const ownsLine = /^ *- +$|^$/.test(lead) && /^\s*(#|$)/.test(rest);
    if (ownsLine) {
      const lines = entries.map((entry, index) => lead + entry + (index === 0 ? rest : ""));
      draft.replace(path, lineStart, end + rest.length, lines.join("\n"));
    } else if (heirs.length === 1 || /[[,]\s*$/.test(text.slice(0, start).replace(/#.*/g, "")))
      draft.replace(path, start, end, entries.join(", "));
    else draft.refuse(path, start, "cannot add a rule beside this one: put it on a line of its own");
  }
}
