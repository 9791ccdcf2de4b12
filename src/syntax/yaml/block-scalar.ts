import { type Cursor, NEWLINE, SPACE, TAB_INDENTATION } from "./cursor.ts";
import { type Scalar, scalar } from "./syntax-tree.ts";

const HEADER = /[|>]([-+][1-9]?|[1-9][-+]?|)[ \t]*(?:#.*)?(?:\n|$)/y;

/** Reads a literal (`|`) or folded (`>`) scalar that belongs to a collection at `parentIndent`. */
export function readBlockScalar(cursor: Cursor, parentIndent: number): Scalar {
  const { text, offset: start, char: style } = cursor;
  const [header, indicators = ""] =
    cursor.match(HEADER) ??
    cursor.fail(`the text after "${style}" must start on the next line: move it there or quote the value`);
  let lineStart = start + header.length;
  const increment = indicators === "" ? 0 : Number(indicators.replace(/[-+]/, ""));
  const indent =
    increment > 0
      ? Math.max(parentIndent, 0) + increment
      : Math.max(detectIndent(cursor, lineStart), parentIndent + 1, 1);

  let value = "";
  let end = start + 1 + indicators.length;
  /** Line breaks since the last line of text. */
  let breaks = 0;
  let previousFolds = false;
  while (lineStart < text.length) {
    const margin = lineStart + indent;
    let from = lineStart;
    while (from < margin && text.charCodeAt(from) === SPACE) from++;
    if (text.charCodeAt(from) === NEWLINE) {
      breaks++;
      lineStart = from + 1;
      continue;
    }
    if (from < margin || from === text.length) break;

    const folds = style === ">" && !cursor.isSeparator(from);
    if (folds && previousFolds) value += breaks === 1 ? " " : "\n".repeat(breaks - 1);
    else value += breaks === 1 ? "\n" : "\n".repeat(breaks);
    previousFolds = folds;
    end = cursor.lineEnd(from);
    value += text.slice(from, end);
    breaks = end < text.length ? 1 : 0;
    lineStart = end + breaks;
  }

  if (indicators.includes("+")) value += "\n".repeat(breaks);
  else if (!indicators.includes("-") && value !== "" && breaks > 0) value += "\n";

  cursor.lineStart = lineStart;
  cursor.previousEnd = end;
  cursor.seek(lineStart, true);
  return scalar(value, false, start, end);
}

/** The widest indentation up to and including the first line of text. */
function detectIndent(cursor: Cursor, lineStart: number): number {
  let widest = 0;
  for (let offset = lineStart; ; offset++) {
    const char = cursor.text[offset];
    if (char === " ") widest = Math.max(widest, offset + 1 - lineStart);
    else if (char === "\n") lineStart = offset + 1;
    else if (char === "\t") cursor.fail(TAB_INDENTATION, offset);
    else return widest;
  }
}
