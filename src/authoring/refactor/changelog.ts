import { isDeepStrictEqual } from "node:util";
import { isFields } from "../../base/data.ts";
import type { DeclaredChange } from "../../model/content.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { appendItems, appendLines } from "../../syntax/edit/collections.ts";
import { spell } from "../../syntax/edit/spell.ts";
import { indented } from "../../syntax/edit/text.ts";
import { parseYaml, YamlError } from "../../syntax/yaml/index.ts";
import { doubleQuote } from "../../syntax/yaml/quoting.ts";
import type { Draft } from "./draft.ts";
import { editFile } from "./edit-yaml.ts";

/** Adds a record to the changelog in a component's file. A record of that id that is there already gains the rules instead. */
export function addChange(draft: Draft, file: string, change: DeclaredChange): void {
  const log = blocksAt(blocksOf(draft.text(file)), "changelog").at(-1);
  const record = log?.children.find(({ children }) =>
    blocksAt(children, "id").some(({ value }) => unquote(value) === change.id),
  );
  const before = changelogIn(draft, file) ?? [];
  const index = before.findIndex((entry) => isRecord(entry) && entry.id === change.id);
  const known = before[index];

  if (!isRecord(known)) return appendEntry(draft, file, change, linesOfRecord(change));
  if (!record) draft.refuse(file, log?.start ?? 0, `cannot add to the record "${change.id}"`, [BLOCK_STYLE]);
  const rules = change.rules.filter((rule) => !known.rules?.includes(rule));
  if (rules.length === 0) return;
  editFile(draft, file, (text) => withRules(text, record, rules));
  checkChangelog(
    draft,
    file,
    before.with(index, { ...known, rules: [...(known.rules ?? []), ...rules] }),
    log,
  );
}

/** Adds an entry that is only a sentence, unless the changelog has it. */
export function addSentence(draft: Draft, file: string, sentence: string): void {
  if (!changelogIn(draft, file)?.includes(sentence))
    appendEntry(draft, file, sentence, [`- ${spell(sentence)}`]);
}

function appendEntry(
  draft: Draft,
  file: string,
  entry: string | DeclaredChange,
  lines: readonly string[],
): void {
  const blocks = blocksOf(draft.text(file));
  const log = blocksAt(blocks, "changelog").at(-1);
  const before = changelogIn(draft, file) ?? [];
  // A new list is indented like the file's other lists.
  const indent = blocks.flatMap(({ children }) => children)[0]?.indent ?? 2;
  if (log) editFile(draft, file, (text) => appendLines(text, log, lines, indent));
  else draft.insertLines(file, blocks.at(-1)?.end ?? 0, ["changelog:", ...indented(indent, lines)]);
  checkChangelog(draft, file, [...before, entry], log);
}

function checkChangelog(draft: Draft, file: string, expected: readonly unknown[], log?: Block): void {
  if (!isDeepStrictEqual(changelogIn(draft, file), expected))
    draft.refuse(file, log?.start ?? 0, "cannot add to this changelog", [BLOCK_STYLE]);
}

const BLOCK_STYLE = "write it with one key or item on each line";

function isRecord(entry: unknown): entry is Partial<DeclaredChange> {
  return typeof entry === "object" && entry !== null;
}

/** Nothing, if an edit has left the file unreadable. */
function changelogIn(draft: Draft, file: string): unknown[] | undefined {
  try {
    const { value } = parseYaml(draft.text(file));
    return JSON.parse(JSON.stringify((isFields(value) && value.changelog) || [])) as unknown[];
  } catch (cause) {
    if (cause instanceof YamlError) return undefined;
    throw cause;
  }
}

export function linesOfRecord({ id, version, kind, summary, rules }: DeclaredChange): string[] {
  return [
    `- id: ${spell(id)}`,
    // Always in quotes, so that an author who edits it to 8.10 does not get a number.
    `  version: ${doubleQuote(version)}`,
    `  kind: ${kind}`,
    `  summary: ${spell(summary)}`,
    `  rules: ${spell(rules)}`,
  ];
}

function withRules(text: string, record: Block, rules: readonly string[]): string {
  const [list] = blocksAt(record.children, "rules");
  if (list) return appendItems(text, list, rules, list.indent + 2);
  return appendLines(text, record, [`rules: ${spell(rules)}`], record.indent + 2);
}
