/** Looks inside a block, whether its value is written on lines of its own or between brackets. */
import { entriesOf, isMapping } from "../../base/data.ts";
import { parseYaml, YamlError } from "../yaml/index.ts";
import { blocksOf, withoutJinja, type Block } from "./blocks.ts";
import { endOfQuoted, readFlow, skipBlanks, skipProperties } from "./flow.ts";
import { lineStartOf, type Span } from "./text.ts";

/** The whole text as one block, whose members are the top-level keys. */
export function documentOf(text: string): Block {
  const valueStart = /^(?:\s*[#%].*\n)*\s*---(?=\s)/.exec(text)?.[0].length ?? 0;
  return {
    key: "",
    keyStart: 0,
    keyEnd: 0,
    value: "",
    valueStart,
    indent: 0,
    start: 0,
    end: text.length,
    inFlow: false,
    conditions: [],
    children: blocksOf(text),
  };
}

/** The keys or items directly inside a block. Unlike `children`, it includes those between brackets. */
export function membersOf(text: string, block: Block): readonly Block[] {
  return flowOf(text, block)?.members ?? block.children;
}

/** The keys and items inside a block, at any depth. */
export function allMembers(text: string, block: Block): Block[] {
  return membersOf(text, block).flatMap((member) => [member, ...allMembers(text, member)]);
}

/** The value of a block, if it is a list or a mapping between brackets. */
export function flowOf(text: string, block: Block): (Span & { members: readonly Block[] }) | undefined {
  const masked = withoutJinja(text);
  const start = skipBlanks(masked, skipProperties(masked, block.valueStart));
  if (start >= block.end || (masked[start] !== "[" && masked[start] !== "{")) return undefined;
  const flow = readFlow(text, masked, start, block.conditions);
  return flow && { start, ...flow };
}

/** Where the value of a block ends, however many lines it has. A comment after it is not a part of it. */
export function endOfValue(text: string, block: Block): number {
  if (block.inFlow) return block.end;
  const flow = flowOf(text, block);
  if (flow) return flow.end;
  const masked = withoutJinja(text);
  const afterProperties = skipProperties(masked, block.valueStart);
  const start = skipBlanks(masked, afterProperties);
  const trimmed = (end: number): number => masked.slice(0, end).trimEnd().length;

  const [first, last] = [block.children[0], block.children.at(-1)];
  if (first && last && start >= first.start + first.indent) return endOfValue(text, last);
  if (start >= block.end) return trimmed(Math.min(afterProperties, block.end));
  if (masked[start] === "|" || masked[start] === ">") return trimmed(block.end);
  const quoted = endOfQuoted(masked, start);
  if (quoted > start) return quoted;
  const lastLine = lineStartOf(masked, trimmed(block.end));
  const comment = masked.slice(lastLine, block.end).search(/\s#/);
  return trimmed(comment < 0 ? block.end : lastLine + comment);
}

/**
 * The block that gives the value at a path of keys and list indexes, as YAML reads the text: of two equal keys the
 * later counts, and an alias or a `<<` leads to its anchor.
 */
export function blockAt(text: string, path: readonly (string | number)[]): Block | undefined {
  const document = documentOf(text);

  const anchorOf = (block: Block): Block => {
    const name = /^\*([\w-]+)$/.exec(block.value)?.[1];
    if (name === undefined) return block;
    const masked = withoutJinja(text);
    const isAnchor = (other: Block): boolean =>
      masked
        .slice(other.valueStart, skipProperties(masked, other.valueStart))
        .split(/\s/)
        .includes(`&${name}`) && endOfValue(text, other) <= block.keyStart;
    return allMembers(text, document).findLast(isAnchor) ?? block;
  };

  const memberAt = (parent: Block, step: string): Block | undefined => {
    const members = membersOf(text, anchorOf(parent));
    if (members[0]?.key === "-") return members[Number(step)];
    const own = members.findLast((member) => member.key === step || keyAsRead(text, member) === step);
    if (own) return own;
    const sources = members
      .filter(({ key }) => key === "<<")
      .reverse()
      .flatMap((merge) => {
        const items = membersOf(text, anchorOf(merge));
        return items[0]?.key === "-" ? items : merge;
      });
    return sources.map((source) => memberAt(source, step)).find((found) => found !== undefined);
  };

  return path.reduce<Block | undefined>((parent, step) => parent && memberAt(parent, String(step)), document);
}

/** A key such as `~`, or one with an escape, is not the text that spells it. */
function keyAsRead(text: string, { key, keyStart, keyEnd }: Block): string {
  if (/^[a-z][\w@.-]*$/.test(key)) return key;
  try {
    const { value } = parseYaml(`${text.slice(keyStart, keyEnd)}: 0`);
    return (isMapping(value) ? entriesOf(value)[0]?.[0] : undefined) ?? key;
  } catch (cause) {
    if (cause instanceof YamlError) return key;
    throw cause;
  }
}
