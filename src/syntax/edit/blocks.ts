/**
 * A key or a list item of a source file, with the lines under it. Blocks are found by indentation alone,
 * because a file with Jinja in it need not be YAML until it is rendered.
 */
export interface Block {
  /** "-" for a list item. */
  readonly key: string;
  /** The rest of its first line, without a comment. */
  readonly value: string;
  readonly valueStart: number;
  readonly indent: number;
  /** From the start of its first line to the start of the line after its last. Trailing comments are not in it. */
  readonly start: number;
  readonly end: number;
  /** The Jinja `if`, `for` and other statements that it stands in, outermost first, as offsets of their tags. */
  readonly conditions: readonly number[];
  /** A key on the line of a list item's dash is the first child of that item. */
  readonly children: readonly Block[];
}

type OpenBlock = Omit<Block, "end" | "children"> & { end: number; children: Block[] };

const JINJA = /\{\{%[^]*?%\}\}|\{\{#[^]*?#\}\}|\{\{\{[^]*?\}\}\}/g;
const ENTRY = /(-)(?: +|$)|("[^"]*"|'[^']*'|[^\s"'#[{][^:#]*?) *:(?: +|$)/y;
const OPENER = /^\{\{%[-+]?\s*(?:if|for|macro|call|filter|with|raw|set\s+\w+\s*(?:\||-?%))/;

export function blocksOf(text: string): Block[] {
  const statements = [...text.matchAll(JINJA)].filter(([tag]) => tag.startsWith("{{%"));
  // Statements and comments read as blanks and expressions as words, so that they can span lines.
  const masked = text.replace(JINJA, (tag) => tag.replace(/[^\n]/g, tag.startsWith("{{{") ? "\0" : " "));
  const roots: Block[] = [];
  const open: OpenBlock[] = [];
  const conditions: number[] = [];
  let inText: { deeperThan: number } | { until: RegExp } | undefined;

  for (const { 0: line, index: start } of masked.matchAll(/^.*\n?/gm)) {
    let column = line.search(/\S/);
    while (statements[0] && statements[0].index < start + Math.max(column, 0)) {
      const { 0: tag = "", index = 0 } = statements.shift() ?? {};
      if (/^\{\{%[-+]?\s*end/.test(tag)) conditions.pop();
      else if (OPENER.test(tag)) conditions.push(index);
    }
    if (column < 0) continue;
    const end = start + line.length;
    const continues = inText && ("until" in inText || column > inText.deeperThan);
    if (!continues && (line[column] === "#" || line.startsWith("---"))) continue;

    if (continues) {
      if (inText && "until" in inText && inText.until.test(line)) inText = undefined;
    } else {
      const entries = entriesOn(line.trimEnd(), column);
      // A line that is only a macro call may give keys, or go on with the text above it.
      const isUnder = ({ indent, key }: OpenBlock): boolean =>
        indent < column || (indent === column && key !== "-" && entries[0]?.key === "-");
      while (
        open.length > 0 &&
        !open.slice(-1).every(isUnder) &&
        (entries.length > 0 || line[column] === "\0")
      )
        open.pop();
      for (const { key, indent, after } of entries) {
        const rest = line
          .slice(after)
          .replace(/^((?:"[^"]*"|'[^']*')?.*?)(?:(?:^|\s)#.*)?\s*$/s, "$1")
          .trimEnd();
        const value = text.slice(start + after, start + after + rest.length);
        const block = {
          key,
          value,
          valueStart: start + after,
          indent,
          start,
          end,
          conditions: [...conditions],
          children: [],
        };
        (open.at(-1)?.children ?? roots).push(block);
        open.push(block);
        column = indent;
        inText = textThatGoesOn(rest, indent);
      }
    }
    for (const block of open) block.end = end;
  }
  return roots;
}

function entriesOn(line: string, column: number): { key: string; indent: number; after: number }[] {
  ENTRY.lastIndex = column;
  const [whole, dash, key] = ENTRY.exec(line) ?? [];
  if (whole === undefined) return [];
  const entry = { key: dash ?? unquote(key ?? ""), indent: column, after: column + whole.length };
  return dash ? [entry, ...entriesOn(line, entry.after)] : [entry];
}

function textThatGoesOn(
  value: string,
  indent: number,
): { deeperThan: number } | { until: RegExp } | undefined {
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
  for (const { 0: tag, index } of text.slice(start).matchAll(JINJA)) {
    if (start + index >= stop && depth <= 0) break;
    if (/^\{\{%[-+]?\s*end/.test(tag)) depth--;
    else if (OPENER.test(tag)) depth++;
    const lineEnd = text.indexOf("\n", start + index + tag.length);
    stop = Math.max(stop, lineEnd < 0 ? text.length : lineEnd + 1);
  }
  return stop;
}
