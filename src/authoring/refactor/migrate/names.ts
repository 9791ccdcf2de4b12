import { migrateEntries } from "../../../model/migrations/entries.ts";
import { binds, movesForJinja, readsOf } from "../../../model/migrations/jinja-reads.ts";
import type { Migration } from "../../../model/migrations/migration.ts";
import type { Renames } from "../../../model/migrations/names.ts";
import { allBlocks, blocksOf } from "../../../syntax/edit/blocks.ts";
import { RULE_LISTS } from "../mentions.ts";
import { removeFromFlow, splice } from "./yaml.ts";

const NOT_ENTRIES = /\{\{%[^]*?%\}\}|\{\{#[^]*?#\}\}|(?<!\S)#.*/g;
const ENTRY = /(?<=(?:^ *- +|[[,]\s*)(["']?))!?\w[^\s"',[\]{}]*(?=\1\s*(?:$|[,\]]))/gm;
const FLOW_LIST = new RegExp(`\\b(?:${RULE_LISTS.join("|")}): *\\[[^\\]]*\\]`, "g");

/** Brings the entries of a file's lists of rules and variables up to date. */
export function rewriteLists(text: string, renames: Renames): string {
  const blank = text.replace(NOT_ENTRIES, (part) => part.replace(/./g, " "));
  const blocks = allBlocks(blocksOf(text)).filter(
    ({ key, value }) => RULE_LISTS.includes(key) && value === "",
  );
  const inFlow = [...blank.matchAll(FLOW_LIST)].map(({ 0: list, index }) => ({
    start: index,
    end: index + list.length,
  }));
  const lists = [...blocks.map(({ valueStart, end }) => ({ start: valueStart, end })), ...inFlow];
  return lists
    .sort((a, b) => b.start - a.start)
    .reduce(
      (result, { start, end }) =>
        splice(result, start, end, rewriteList(text.slice(start, end), blank.slice(start, end), renames)),
      text,
    );
}

function rewriteList(list: string, blank: string, renames: Renames): string {
  const found = [...blank.matchAll(ENTRY)];
  const entries = migrateEntries(
    renames,
    found.map(([text]) => text),
  );
  // Two entries that contradict each other may never be rendered together.
  const contested = new Set(
    entries.flatMap(({ losesTo }, at) => (losesTo === undefined ? [] : [at, losesTo])),
  );
  const isConditional = list.includes("{{%");

  return found.reduceRight((text, { 0: word, 1: quote = "", index }, position) => {
    const entry = entries[position];
    if (!entry || (isConditional && contested.has(position))) return text;
    const [start, end] = [index - quote.length, index + word.length + quote.length];
    const lineStart = text.lastIndexOf("\n", start) + 1;
    const lead = text.slice(lineStart, start);
    const ownsLine = /^ *- +$/.test(lead);
    if (entry.losesTo === undefined) {
      const heirs = entry.texts.map((heir) => quote + heir + quote);
      return entry.steps.length > 0
        ? splice(text, start, end, heirs.join(ownsLine ? `\n${lead}` : ", "))
        : text;
    }
    if (!ownsLine) return removeFromFlow(text, start, end);
    const rest = /^.*\n?/.exec(text.slice(end))?.[0] ?? "";
    return splice(
      text,
      lineStart,
      end + rest.length,
      rest.trim() && lead.replace(/- +$/, "") + rest.trimStart(),
    );
  }, list);
}

/** Makes Jinja code read a renamed property by its new name. How to read a new shape is for its author to say. */
export function rewriteReads(source: string, migrations: readonly Migration[]): string {
  return movesForJinja(migrations)
    .filter(({ when, becomes }) => !when && becomes === undefined)
    .reduce((text, { from, to }) => {
      const isSafe = [from, to].every(
        (path) => /^[\w.]+$/.test(path) && !binds(text, path.split(".")[0] ?? ""),
      );
      const offsets = isSafe ? readsOf(text, from) : [];
      // Where a product lacks the property, `old is defined` holds no mistake, but `new.key is defined` does.
      const isGuarded = offsets.some((at) =>
        /^\s*(is\s|\|\s*d(efault)?\b)/.test(text.slice(at + from.length)),
      );
      if (isGuarded && to.includes(".")) return text;
      return offsets.reduceRight((result, at) => splice(result, at, at + from.length, to), text);
    }, source);
}
