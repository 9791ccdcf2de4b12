import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { quote } from "../../syntax/yaml/quoting.ts";
import type { Draft } from "./draft.ts";

const STEP = 4;

/** Adds an item to the list under a top-level key, outside any Jinja condition. A sorted list stays sorted. */
export function addToList(draft: Draft, path: string, key: string, item: string): void {
  const list = onlyBlock(draft, path, blocksOf(draft.text(path)), key);
  if (!list)
    return draft.insertLines(path, draft.text(path).length, ["", `${key}:`, pad(STEP, `- ${quote(item)}`)]);
  if (list.value) return addToFlow(draft, path, list, "[]", quote(item));
  addChild(draft, path, list, `- ${quote(item)}`, item, ({ value }) => unquote(value));
}

/** Adds an entry to the mapping under `key`, which is one of `siblings` or is made after the sibling `after`. */
export function addToMapping(
  draft: Draft,
  path: string,
  siblings: readonly Block[],
  { key, after }: { readonly key: string; readonly after: string },
  [name, value]: readonly [string, string],
): void {
  const entry = `${name}: ${quote(value)}`;
  const mapping = onlyBlock(draft, path, siblings, key);
  if (mapping?.value) return addToFlow(draft, path, mapping, "{}", entry);
  if (mapping) return addChild(draft, path, mapping, entry, name, (child) => child.key);
  const plain = siblings.filter(({ conditions }) => conditions.length === 0);
  const anchor = blocksAt(plain, after)[0] ?? plain.at(-1);
  if (!anchor) return draft.refuse(path, siblings[0]?.start ?? 0, `cannot tell where to add "${key}"`);
  const { indent, end } = anchor;
  draft.insertLines(path, end, [
    ...(indent === 0 ? [""] : []),
    pad(indent, `${key}:`),
    pad(indent + STEP, entry),
  ]);
}

function onlyBlock(draft: Draft, path: string, siblings: readonly Block[], key: string): Block | undefined {
  const [block, second] = blocksAt(siblings, key);
  if (block && (second || block.conditions.length > 0))
    draft.refuse(
      path,
      (second ?? block).start,
      `cannot add to "${key}": it is repeated, or under a Jinja condition`,
    );
  return block;
}

function addChild(
  draft: Draft,
  path: string,
  parent: Block,
  line: string,
  name: string,
  nameOf: (child: Block) => string,
): void {
  const plain = parent.children.filter(({ conditions }) => conditions.length === 0);
  const names = plain.map(nameOf);
  // A long list with a few strays still counts as sorted.
  const strays = names.filter((each, index) => each < (names[index - 1] ?? "")).length;
  const previous =
    strays * 10 <= names.length ? plain.findLast((child) => nameOf(child) < name) : plain.at(-1);
  const afterKey = draft.text(path).indexOf("\n", parent.valueStart) + 1 || parent.end;
  const indent = parent.children[0]?.indent ?? parent.indent + STEP;
  draft.insertLines(path, previous?.end ?? afterKey, [pad(indent, line)]);
}

function addToFlow(
  draft: Draft,
  path: string,
  { key, value, valueStart }: Block,
  brackets: string,
  item: string,
): void {
  if (`${value[0]}${value.at(-1)}` !== brackets || value.includes("{{"))
    draft.refuse(path, valueStart, `cannot add to "${key}" as it is written`, [
      "give each entry a line of its own",
    ]);
  const inner = value.slice(1, -1).replace(/,?\s*$/, "");
  const at = valueStart + 1 + inner.length;
  draft.replace(path, at, at, inner.trim() ? `, ${item}` : item);
}

function pad(indent: number, line: string): string {
  return " ".repeat(indent) + line;
}
