import { maskTags, tagsIn } from "../jinja/tags.ts";
import { lineEndOf } from "./text.ts";

/**
 * A key or a list item of a source file, with the lines under it. Blocks are found by indentation alone,
 * because a file with Jinja in it need not be YAML until it is rendered.
 */
export interface Block {
  /** "-" for a list item. */
  readonly key: string;
  /** Where the key or the dash is written, with any quotes. */
  readonly keyStart: number;
  readonly keyEnd: number;
  /** The rest of its first line, without a comment. */
  readonly value: string;
  readonly valueStart: number;
  readonly indent: number;
  /** From the start of its first line to the start of the line after its last. Trailing comments are not in it. */
  readonly start: number;
  readonly end: number;
  /**
   * True for a member of a list or mapping between brackets, which only `members.ts` finds. Its `start` and `end`
   * are those of its own text, and its `value` is the whole value.
   */
  readonly inFlow: boolean;
  /** The Jinja `if`, `for` and other statements that it stands in, outermost first, as offsets of their tags. */
  readonly conditions: readonly number[];
  /** A key on the line of a list item's dash is the first child of that item. */
  readonly children: readonly Block[];
}

type OpenBlock = { -readonly [Field in keyof Block]: Block[Field] } & { children: Block[] };

/** A key or a dash on a line. The numbers are columns. */
interface Head {
  readonly key: string;
  readonly indent: number;
  readonly keyStart: number;
  readonly keyEnd: number;
  readonly valueStart: number;
}

export const QUOTED_PATTERN = String.raw`"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'`;

/** What each character of a Jinja expression is masked with. */
const EXPRESSION = "\0";
const KEY = String.raw`${QUOTED_PATTERN}|[^\s"'#[{](?:(?!\s#).)*?`;
const HEAD = new RegExp(String.raw`(?:(-)|(${KEY}) *:)(?:[ \t]+|$)`, "y");
/** The long form of a key: `? key` on one line, and `: value` on the next. */
const EXPLICIT_KEY = new RegExp(String.raw`(\? +)(${KEY})(?=\s+#|$)`, "y");
const EXPLICIT_VALUE = /:(?: +|$)/y;
const VALUE_BEFORE_COMMENT = new RegExp(String.raw`^(?:${QUOTED_PATTERN})?.*?(?=(?:^|\s)#|$)`, "s");
/** An anchor or a tag, before a key or a value. */
const PROPERTIES = /^(?:[&!]\S* +)+/;
const DOCUMENT_MARKER = /^(?:---|\.\.\.\s*$)/;

let lastMasked = { text: "", masked: "" };

/**
 * The text as the editor reads it: Jinja statements and comments are blanks, and expressions are words, so that
 * they can span lines. The last answer is kept, because every block of one text asks for it.
 */
export function withoutJinja(text: string): string {
  if (text !== lastMasked.text) lastMasked = { text, masked: maskTags(text, EXPRESSION) };
  return lastMasked.masked;
}

export function blocksOf(text: string): Block[] {
  const statements = tagsIn(text).filter(({ nesting }) => nesting !== undefined);
  const masked = withoutJinja(text);
  const roots: Block[] = [];
  const open: OpenBlock[] = [];
  const conditions: number[] = [];
  let inText: { deeperThan: number } | { until: RegExp } | undefined;

  for (const { 0: line, index: start } of masked.matchAll(/^.*\n?/gm)) {
    let column = line.search(/\S/);
    while (statements[0] && statements[0].start < start + Math.max(column, 0)) {
      const statement = statements.shift();
      if (statement?.nesting === "closes") conditions.pop();
      else if (statement?.nesting === "opens") conditions.push(statement.start);
    }
    if (column < 0) continue;
    const end = start + line.length;
    const continues = inText && ("until" in inText || column > inText.deeperThan);
    if (!continues && (line[column] === "#" || DOCUMENT_MARKER.test(line))) continue;

    if (continues) {
      if (inText && "until" in inText && inText.until.test(line)) inText = undefined;
    } else {
      const valueAt = (from: number): Pick<Block, "value" | "valueStart"> => {
        const { length } = (VALUE_BEFORE_COMMENT.exec(line.slice(from))?.[0] ?? "").trimEnd();
        return { value: text.slice(start + from, start + from + length), valueStart: start + from };
      };
      const explicit = open.at(-1);
      const colon =
        explicit?.indent === column ? matchAt(EXPLICIT_VALUE, line.trimEnd(), column)?.[0] : undefined;
      if (explicit && colon) {
        Object.assign(explicit, valueAt(column + colon.length));
        inText = textThatGoesOn(explicit.value, column);
        column += colon.length;
      }
      const heads = headsOn(line.trimEnd(), column);
      // A line that is only a macro call may give keys, or go on with the text above it.
      const isUnder = ({ indent, key }: OpenBlock): boolean =>
        indent < column || (indent === column && key !== "-" && heads[0]?.key === "-");
      while (
        open.length > 0 &&
        !open.slice(-1).every(isUnder) &&
        (heads.length > 0 || line[column] === EXPRESSION)
      )
        open.pop();
      for (const { key, indent, keyStart, keyEnd, valueStart } of heads) {
        const block = {
          key,
          keyStart: start + keyStart,
          keyEnd: start + keyEnd,
          ...valueAt(valueStart),
          indent,
          start,
          end,
          inFlow: false,
          conditions: [...conditions],
          children: [],
        };
        (open.at(-1)?.children ?? roots).push(block);
        open.push(block);
        inText = textThatGoesOn(
          masked.slice(block.valueStart, block.valueStart + block.value.length),
          indent,
        );
      }
    }
    for (const block of open) block.end = end;
  }
  return roots;
}

function headsOn(line: string, indent: number): Head[] {
  const [whole, dash, key = "-"] = matchAt(HEAD, line, indent) ?? [];
  if (whole !== undefined) {
    const valueStart = indent + whole.length;
    const name = key.replace(PROPERTIES, "");
    const keyEnd = indent + key.length;
    const head = { key: unquote(name), indent, keyStart: keyEnd - name.length, keyEnd, valueStart };
    return dash ? [head, ...headsOn(line, valueStart)] : [head];
  }
  const [, mark, name = ""] = matchAt(EXPLICIT_KEY, line, indent) ?? [];
  if (mark === undefined) return [];
  const keyStart = indent + mark.length;
  return [{ key: unquote(name), indent, keyStart, keyEnd: keyStart + name.length, valueStart: line.length }];
}

function matchAt(pattern: RegExp, line: string, column: number): RegExpExecArray | null {
  pattern.lastIndex = column;
  return pattern.exec(line);
}

function textThatGoesOn(
  written: string,
  indent: number,
): { deeperThan: number } | { until: RegExp } | undefined {
  const value = written.replace(PROPERTIES, "");
  if (/^'(?:[^']|'')*$/.test(value)) return { until: /^(?:[^']|'')*'(?!')/ };
  if (/^"(?:[^"\\]|\\.)*\\?$/.test(value)) return { until: /^(?:[^"\\]|\\.)*"/ };
  return /^[|>]/.test(value) ? { deeperThan: indent } : undefined;
}

export function unquote(value: string): string {
  return /^(["']).*\1$/s.test(value) ? value.slice(1, -1) : value;
}

/** The blocks at a path of keys. There can be several: one in each arm of an `if`, or each item of a list. */
export function blocksAt(blocks: readonly Block[], ...path: readonly string[]): Block[] {
  const [key, ...rest] = path;
  const found = blocks.filter((block) => block.key === key);
  return rest.length === 0 ? found : found.flatMap(({ children }) => blocksAt(children, ...rest));
}

/** Every block, at any depth. */
export function allBlocks(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => [block, ...allBlocks(block.children)]);
}

/** The end of a block, moved past the lines that close the Jinja statements opened inside it. */
export function endOutsideConditions(text: string, { start, end }: Block): number {
  let depth = 0;
  let stop = end;
  for (const tag of tagsIn(text).filter((each) => each.start >= start)) {
    if (tag.start >= stop && depth <= 0) break;
    if (tag.nesting === "closes") depth--;
    else if (tag.nesting === "opens") depth++;
    stop = Math.max(stop, Math.min(lineEndOf(text, tag.end) + 1, text.length));
  }
  return stop;
}
