/** Reads lists and mappings that are written between brackets or braces. The text has its Jinja tags masked. */
import { type Block, QUOTED_PATTERN, unquote } from "./blocks.ts";
import { lineStartOf } from "./text.ts";

/** Spaces and comments. */
const BLANK = /(?:\s|(?<!\S)#.*)*/y;
/** A value's anchor and tag, such as `&name !!str`. */
const PROPERTY = /&[\w-]+|!(?:<[^>]*>|[^\s,[\]{}]*)/y;
const QUOTED = new RegExp(QUOTED_PATTERN, "y");
const PLAIN = /(?:\s*(?:[^\s,[\]{}:#]|:(?![\s,[\]{}])|(?<=\S)#))*/y;

/** The offset of the next character that is neither a space nor in a comment. */
export function skipBlanks(masked: string, offset: number): number {
  return endOfMatch(BLANK, masked, offset);
}

/** The offset past the anchor and the tag of the value at `offset`, if it has any. */
export function skipProperties(masked: string, offset: number): number {
  const start = skipBlanks(masked, offset);
  const end = endOfMatch(PROPERTY, masked, start);
  return end > start ? skipProperties(masked, end) : offset;
}

/** The end of the quoted string at `offset`, or `offset` itself if none is there. */
export function endOfQuoted(masked: string, offset: number): number {
  return endOfMatch(QUOTED, masked, offset);
}

/** The members of the collection whose bracket is at `open`, and its end. Nothing, if it is not closed properly. */
export function readFlow(
  text: string,
  masked: string,
  open: number,
  conditions: Block["conditions"],
): { members: Block[]; end: number } | undefined {
  const isList = masked[open] === "[";
  const endOfValue = (offset: number): number | undefined => {
    const afterProperties = skipProperties(masked, offset);
    const start = skipBlanks(masked, afterProperties);
    if (masked[start] === "[" || masked[start] === "{") return readFlow(text, masked, start, conditions)?.end;
    const quoted = endOfQuoted(masked, start);
    const end = quoted > start ? quoted : endOfMatch(PLAIN, masked, start);
    return end > start ? end : afterProperties;
  };

  const members: Block[] = [];
  let at = skipBlanks(masked, open + 1);
  while (masked[at] !== (isList ? "]" : "}")) {
    const start = /^\?\s/.test(masked.slice(at, at + 2)) ? skipBlanks(masked, at + 1) : at;
    const firstEnd = endOfValue(start);
    if (firstEnd === undefined) return undefined;
    const colon = skipBlanks(masked, firstEnd);
    const end = masked[colon] === ":" ? endOfValue(colon + 1) : firstEnd;
    if (end === undefined || end === start) return undefined;

    const place = { indent: start - lineStartOf(text, start), start, end, inFlow: true, conditions };
    const keyStart = Math.min(skipBlanks(masked, skipProperties(masked, start)), firstEnd);
    const valueStart = Math.min(skipBlanks(masked, colon + 1), end);
    const pair: Block = {
      ...place,
      key: unquote(text.slice(keyStart, firstEnd)),
      keyStart,
      keyEnd: firstEnd,
      value: text.slice(valueStart, end),
      valueStart,
      children: [],
    };
    if (isList) {
      // In `[key: value]`, the item is a mapping with one key.
      const children = end > firstEnd ? [pair] : [];
      const value = text.slice(start, end);
      members.push({
        ...place,
        key: "-",
        keyStart: start,
        keyEnd: start,
        value,
        valueStart: start,
        children,
      });
    } else {
      members.push(pair);
    }
    at = skipBlanks(masked, end);
    if (masked[at] === ",") at = skipBlanks(masked, at + 1);
  }
  return { members, end: at + 1 };
}

function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}
