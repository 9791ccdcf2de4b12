import { nextTagStart, RAW_END, RAW_START, STRING_PATTERN as STRING } from "../tags.ts";

export interface TextRange {
  start: number;
  end: number;
}

export interface MacroRange extends TextRange {
  name: string;
  /** Inside a block such as `if`, so that it exists only once the statements around it have run. */
  conditional: boolean;
}

export interface MacroFileOutline {
  macros: MacroRange[];
  /** The stretches between macros that hold other tags. */
  statements: TextRange[];
}

// Every build outlines every macro file. Stepping over a tag with one match takes half the time of `tagsIn`.
const BLOCK = new RegExp(String.raw`[^"'%]*(?:(?:${STRING}|%(?!\}\}))[^"'%]*)*%\}\}`, "y");
const VARIABLE = new RegExp(String.raw`[^"'}]*(?:(?:${STRING}|\}(?!\}\}))[^"'}]*)*\}\}\}`, "y");
const COMMENT = /[^]*?#\}\}/y;
const MACRO_TAG = /[-+]?\s*(?:macro\s+([^\s(%]+)|endmacro\b)/y;
const PAIRED_TAG = /[-+]?\s*(end)?(?:if|for|with|filter|call|block)\b/y;

/**
 * Finds the top-level macros of a file without parsing them. It never fails: a malformed tag is
 * stepped over, and the parser reports it when the range that holds it is read.
 */
export function outline(text: string): MacroFileOutline {
  const result: MacroFileOutline = { macros: [], statements: [] };
  const open: { macro: MacroRange; inner: MacroRange[] }[] = [];
  let statements: TextRange | undefined;
  let depth = 0;

  for (let start = nextTagStart(text, 0), end; start >= 0; start = nextTagStart(text, end)) {
    const kind = text[start + 2];
    end = endOfTag(text, start);
    if (kind === "#" && end > start + 3) continue;
    const tag = kind === "%" ? matchAt(MACRO_TAG, text, start + 3) : null;
    const name = tag?.[1];

    if (open.length === 0) {
      if (name !== undefined && depth === 0) {
        statements = undefined;
      } else {
        if (!statements) result.statements.push((statements = { start, end }));
        const paired = kind === "%" && matchAt(PAIRED_TAG, text, start + 3);
        if (paired) depth = paired[1] ? Math.max(depth - 1, 0) : depth + 1;
      }
    }
    if (statements) statements.end = end > start + 3 ? end : text.length;

    if (name !== undefined) {
      open.push({ macro: { name, start, end: text.length, conditional: depth > 0 }, inner: [] });
    } else if (tag) {
      const closed = open.pop()?.macro;
      if (!closed) continue;
      closed.end = end;
      (open.at(-1)?.inner ?? result.macros).push(closed);
    }
  }
  // A macro that lacks its "endmacro" must not hide the ones after it.
  result.macros = result.macros.concat(open.flatMap(({ macro, inner }) => [macro, ...inner]));
  return result;
}

function endOfTag(text: string, start: number): number {
  const kind = text[start + 2];
  if (kind === "%" && matchAt(RAW_START, text, start) && matchAt(RAW_END, text, start))
    return RAW_END.lastIndex;
  const rest = kind === "%" ? BLOCK : kind === "{" ? VARIABLE : COMMENT;
  rest.lastIndex = start + 3;
  return rest.test(text) ? rest.lastIndex : start + 3;
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
