import { isDeepStrictEqual } from "node:util";
import { isFields } from "../../base/data.ts";
import type { Component, DeclaredChange } from "../../model/content.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { parseYaml, YamlError } from "../../syntax/yaml/index.ts";
import { quote } from "../../syntax/yaml/quoting.ts";
import type { Draft } from "./draft.ts";

/** Adds a record to a component's changelog. A record of that id that is there already gains the rules instead. */
export function addChange(draft: Draft, component: Component, change: DeclaredChange): void {
  const { file } = component.origin;
  const blocks = blocksOf(draft.text(file));
  const log = blocksAt(blocks, "changelog").at(-1);
  const record = log?.children.find(({ children }) =>
    blocksAt(children, "id").some(({ value }) => unquote(value) === change.id),
  );
  const before = changelogIn(draft, file) ?? [];
  const index = before.findIndex((entry) => isRecord(entry) && entry.id === change.id);
  const known = before[index];

  let expected: unknown[];
  if (isRecord(known)) {
    if (!record)
      draft.refuse(file, log?.start ?? 0, `cannot add to the record "${change.id}"`, [BLOCK_STYLE]);
    const rules = change.rules.filter((rule) => !known.rules?.includes(rule));
    if (rules.length === 0) return;
    addRules(draft, file, record, rules);
    expected = before.with(index, { ...known, rules: [...(known.rules ?? []), ...rules] });
  } else {
    // A new list is indented like the file's other lists.
    const indent = log?.children[0]?.indent ?? blocks.flatMap(({ children }) => children)[0]?.indent ?? 2;
    const lines = linesOf(change).map((line) => " ".repeat(indent) + line);
    if (log) appendTo(draft, file, log, lines);
    else draft.insertLines(file, blocks.at(-1)?.end ?? 0, ["changelog:", ...lines]);
    expected = [...before, change];
  }
  if (!isDeepStrictEqual(JSON.parse(JSON.stringify(changelogIn(draft, file) ?? null)), expected))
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

function linesOf({ id, version, kind, summary, rules }: DeclaredChange): string[] {
  return [
    `- id: ${quote(id)}`,
    `  version: ${JSON.stringify(version)}`,
    `  kind: ${kind}`,
    `  summary: ${quote(summary)}`,
    `  rules: [${rules.map(quote).join(", ")}]`,
  ];
}

function appendTo(draft: Draft, file: string, list: Block, lines: readonly string[]): void {
  if (list.value !== "" && list.value !== "[]")
    draft.refuse(file, list.valueStart, "cannot add to this list", [BLOCK_STYLE]);
  draft.insertLines(file, list.end, lines);
  if (list.value) draft.replace(file, list.valueStart - 1, list.valueStart + list.value.length, "");
}

function addRules(draft: Draft, file: string, record: Block, rules: readonly string[]): void {
  const [list] = blocksAt(record.children, "rules");
  const names = rules.map(quote);
  if (!list) {
    const margin = " ".repeat(record.children[0]?.indent ?? 0);
    return draft.insertLines(file, record.end, [`${margin}rules: [${names.join(", ")}]`]);
  }
  const inner = /^\[(.*?)[\s,]*\]$/.exec(list.value)?.[1];
  if (inner !== undefined) {
    const items = [inner.trim(), ...names].filter(Boolean).join(", ");
    return draft.replace(file, list.valueStart, list.valueStart + list.value.length, `[${items}]`);
  }
  const margin = " ".repeat(list.children[0]?.indent ?? list.indent + 2);
  const lines = names.map((name) => `${margin}- ${name}`);
  appendTo(draft, file, list, lines);
}
