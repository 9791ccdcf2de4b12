/** Adds, replaces and removes the keys and items of YAML text. Each block must have been found in that same text. */
import { hasTags, tagAt } from "../jinja/tags.ts";
import { type Block, blocksAt, blocksOf, unquote } from "./blocks.ts";
import { endOfValue, flowOf } from "./members.ts";
import { spell } from "./spell.ts";
import { EditRefused, indented, insertLines, lineEndOf, shifted, splice } from "./text.ts";

/** How far a new member is indented when it has no sibling to follow. */
const STEP = 4;

/** Adds an item to the list under a top-level key, outside any Jinja condition. A sorted list stays sorted. */
export function addItem(text: string, key: string, item: string): string {
  const list = onlyBlock(blocksOf(text), key);
  const line = `- ${spell(item)}`;
  if (!list) return insertLines(text, text.length, ["", `${key}:`, ...indented(STEP, [line])]);
  if (hasInlineValue(text, list)) return appendToFlow(text, list, "[", spell(item, true));
  return insertSorted(text, list, line, item, ({ value }) => unquote(value));
}

/** Adds an entry to the mapping under `key`, which is one of `siblings` or is made after the sibling `after`. */
export function addEntry(
  text: string,
  siblings: readonly Block[],
  { key, after }: { readonly key: string; readonly after: string },
  [name, value]: readonly [string, string],
): string {
  const mapping = onlyBlock(siblings, key);
  if (mapping && hasInlineValue(text, mapping))
    return appendToFlow(text, mapping, "{", `${spell(name, true)}: ${spell(value, true)}`);
  const line = `${spell(name)}: ${spell(value)}`;
  if (mapping) return insertSorted(text, mapping, line, name, (child) => child.key);

  const unconditional = siblings.filter(isUnconditional);
  const previous = blocksAt(unconditional, after)[0] ?? unconditional.at(-1);
  if (!previous) throw new EditRefused(siblings[0]?.start ?? 0, `cannot tell where to add "${key}"`);
  const lines = indented(previous.indent, [`${key}:`, ...indented(STEP, [line])]);
  return insertLines(text, previous.end, previous.indent === 0 ? ["", ...lines] : lines);
}

/** Adds a top-level key outside any Jinja condition: after the last of the keys `after`, or else at the end. */
export function addTopLevelKey(text: string, line: string, after: readonly string[]): string {
  const blocks = blocksOf(text);
  const previous = blocks.findLast((block) => after.includes(block.key) && isUnconditional(block));
  // Jinja may go on with a key's value past what looks like its end, but the next plain key is a safe place.
  const next = previous && blocks[blocks.indexOf(previous) + 1];
  const spaced = text.includes("\n\n");
  if (next && isUnconditional(next) && !text.slice(previous.end, next.start).includes("#"))
    return insertLines(text, next.start, spaced ? [line, ""] : [line]);
  return insertLines(text, text.length, spaced ? ["", line] : [line]);
}

/** Adds items at the end of a list, in the style that it has. `indent` is for a list that has no item yet. */
export function appendItems(text: string, list: Block, items: readonly string[], indent: number): string {
  if (hasInlineValue(text, list))
    return appendToFlow(text, list, "[", items.map((item) => spell(item, true)).join(", "));
  const lines = items.map((item) => `- ${spell(item)}`);
  return appendLines(text, list, lines, indent);
}

/** Adds lines under a block, lined up with its children or else at `indent`. They take the place of a `[]`. */
export function appendLines(text: string, parent: Block, lines: readonly string[], indent: number): string {
  const { key, value, valueStart, children, end } = parent;
  // The value of an item such as `- id: a` is its first child.
  if (value !== "" && value !== "[]" && children[0]?.keyStart !== valueStart) {
    const what = key === "-" ? "item" : "list";
    throw new EditRefused(valueStart, `cannot add to this ${what}`, [
      "write it with one key or item on each line",
    ]);
  }
  const longer = insertLines(text, end, indented(children[0]?.indent ?? indent, lines));
  return value === "[]" ? splice(longer, valueStart - 1, valueStart + value.length, "") : longer;
}

/** Adds a member before another. Its lines after the first are given as if it started at column 0. */
export function insertBefore(text: string, { start, indent, inFlow }: Block, member: string): string {
  if (inFlow) return splice(text, start, start, `${member}, `);
  return splice(text, start + indent, start + indent, `${shifted(member, indent)}\n${" ".repeat(indent)}`);
}

/** Replaces a key and its value. The new lines after the first are given as if it started at column 0. */
export function replaceMember(text: string, block: Block, member: string): string {
  return splice(text, block.keyStart, endOfValue(text, block), shifted(member, block.indent));
}

/** Replaces a value that is written on one line. A comment after it stays. */
export function replaceValue(text: string, { value, valueStart }: Block, written: string): string {
  return splice(text, valueStart, valueStart + value.length, written);
}

/** Takes a key or an item out, with its value. Comments stay. */
export function removeMember(text: string, block: Block): string {
  const { start, keyStart, indent } = block;
  const end = endOfValue(text, block);
  if (block.inFlow) {
    const comma = /^\s*, */.exec(text.slice(end))?.[0];
    if (comma) return splice(text, start, end + comma.length, "");
    return text.slice(0, start).replace(/, *$/, "") + text.slice(end);
  }
  const lineEnd = lineEndOf(text, end);
  const comments = commentsIn(text.slice(keyStart, lineEnd));
  const after = text.slice(end, lineEnd).trim();
  if (tagAt(after, 0)) return splice(text, keyStart, lineEnd, after);
  if (comments.length > 0) return splice(text, keyStart, lineEnd, shifted(comments.join("\n"), indent));
  const ownsLine = text.slice(start, keyStart).trim() === "";
  if (ownsLine) return splice(text, start, lineEnd + 1, "");
  // It follows the dash of a list item, so the next key moves up to that dash.
  return text.slice(0, keyStart) + text.slice(lineEnd).trimStart();
}

/** The comments among the lines of a value. */
export function commentsIn(text: string): string[] {
  return [...text.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|(?<=\s)(#.*)/g)].flatMap(
    ([, comment]) => comment ?? [],
  );
}

function isUnconditional({ conditions }: Block): boolean {
  return conditions.length === 0;
}

function hasInlineValue(text: string, block: Block): boolean {
  return block.value !== "" || flowOf(text, block) !== undefined;
}

function onlyBlock(siblings: readonly Block[], key: string): Block | undefined {
  const [block, second] = blocksAt(siblings, key);
  if (block && (second || !isUnconditional(block))) {
    const message = `cannot add to "${key}": it is repeated, or under a Jinja condition`;
    throw new EditRefused((second ?? block).start, message);
  }
  return block;
}

function insertSorted(
  text: string,
  parent: Block,
  line: string,
  name: string,
  nameOf: (child: Block) => string,
): string {
  const children = parent.children.filter(isUnconditional);
  const names = children.map(nameOf);
  // A long list with a few strays still counts as sorted.
  const strays = names.filter((each, index) => each < (names[index - 1] ?? "")).length;
  const previous =
    strays * 10 <= names.length ? children.findLast((child) => nameOf(child) < name) : children.at(-1);
  const afterKey = Math.min(lineEndOf(text, parent.valueStart) + 1, text.length);
  const indent = parent.children[0]?.indent ?? parent.indent + STEP;
  return insertLines(text, previous?.end ?? afterKey, indented(indent, [line]));
}

function appendToFlow(text: string, block: Block, bracket: "[" | "{", written: string): string {
  const flow = flowOf(text, block);
  const last = flow?.members.at(-1);
  // Jinja between the brackets may write any number of members, and with them the commas.
  if (!flow || text[flow.start] !== bracket || hasTags(text.slice(flow.start, flow.end))) {
    const notes = ["give each entry a line of its own"];
    throw new EditRefused(block.valueStart, `cannot add to "${block.key}" as it is written`, notes);
  }
  const at = last?.end ?? flow.start + 1;
  return splice(text, at, at, last ? `, ${written}` : written);
}
