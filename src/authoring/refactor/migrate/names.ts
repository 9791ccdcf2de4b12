import { migrateEntries } from "../../../model/migrations/entries.ts";
import { movesForJinja, readsOf } from "../../../model/migrations/jinja-reads.ts";
import type { Migration } from "../../../model/migrations/migration.ts";
import type { Renames } from "../../../model/migrations/names.ts";
import { type Block, unquote } from "../../../syntax/edit/blocks.ts";
import { removeMember, replaceValue } from "../../../syntax/edit/collections.ts";
import { allMembers, documentOf, endOfValue } from "../../../syntax/edit/members.ts";
import { splice } from "../../../syntax/edit/text.ts";
import { namesBound } from "../../../syntax/jinja/tag-code.ts";
import { tagsIn } from "../../../syntax/jinja/tags.ts";
import { RULE_LISTS } from "../mentions/mention.ts";

/** An item such as `rule`, `!rule` or `variable=value`, with no Jinja in it. */
const ENTRY = /^!?\w[^\s"',[\]{}]*$/;

/** Brings the entries of a file's lists of rules and variables up to date. */
export function rewriteLists(source: string, renames: Renames): string {
  const lists: Block[] = [];
  for (const block of allMembers(source, documentOf(source))) {
    const isInsideList = block.keyStart < (lists.at(-1)?.end ?? 0);
    if (RULE_LISTS.includes(block.key) && !isInsideList) lists.push(block);
  }
  // From the end, so that the offsets still to be used stay right.
  return lists.reduceRight((text, list) => rewriteList(text, list, renames), source);
}

function rewriteList(source: string, list: Block, renames: Renames): string {
  const items = allMembers(source, list).filter(
    ({ key, value }) => key === "-" && ENTRY.test(unquote(value)),
  );
  const entries = migrateEntries(
    renames,
    items.map(({ value }) => unquote(value)),
  );
  // In different arms of a Jinja `if`, two entries that seem to contradict each other may not, so both stay.
  const contested = new Set(
    entries.flatMap(({ losesTo }, at) => (losesTo === undefined ? [] : [at, losesTo])),
  );
  const written = source.slice(list.valueStart, Math.max(list.end, endOfValue(source, list)));
  const isConditional = tagsIn(written).some(({ kind }) => kind === "statement");

  return items.reduceRight((text, item, position) => {
    const entry = entries[position];
    if (!entry || (isConditional && contested.has(position))) return text;
    if (entry.losesTo !== undefined) return removeMember(text, item);
    if (entry.steps.length === 0) return text;
    const quote = /^["']?/.exec(item.value)?.[0] ?? "";
    const dash = text.slice(item.keyStart, item.valueStart);
    const separator = item.inFlow ? ", " : `\n${" ".repeat(item.indent)}${dash}`;
    return replaceValue(
      text,
      item,
      entry.texts.map((successor) => quote + successor + quote).join(separator),
    );
  }, source);
}

/** Makes Jinja code read a renamed property by its new name. How to read a new shape is for its author to say. */
export function rewriteReads(source: string, migrations: readonly Migration[]): string {
  return movesForJinja(migrations)
    .filter(({ when, becomes }) => !when && becomes === undefined)
    .reduce((text, { from, to }) => {
      const bound = namesBound(tagsIn(text));
      const isSafe = [from, to].every(
        (path) => /^[\w.]+$/.test(path) && !bound.has(path.split(".")[0] ?? ""),
      );
      const offsets = isSafe ? readsOf(text, from) : [];
      // For a product that lacks the property, `old is defined` is false, but `new.key is defined` is an error.
      const isGuarded = offsets.some((at) =>
        /^\s*(is\s|\|\s*d(efault)?\b)/.test(text.slice(at + from.length)),
      );
      if (isGuarded && to.includes(".")) return text;
      return offsets.reduceRight((result, at) => splice(result, at, at + from.length, to), text);
    }, source);
}
