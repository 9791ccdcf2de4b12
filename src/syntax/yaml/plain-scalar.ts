import { checkComment } from "./comments.ts";
import { NEWLINE, SPACE, TAB, TAB_INDENTATION, type Cursor } from "./cursor.ts";
import { scalar, type Scalar } from "./syntax-tree.ts";

// Each matches the part of one line that belongs to the scalar: outside brackets, and inside them.
// The greedy start only saves time: it takes what cannot end the scalar, and the rest looks at each character.
const BLOCK_LINE = /(?:[^\n:#]*[^\s:#])?[^]*?(?=\n|:[ \t\n]|[ \t]#|:?$)/y;
const FLOW_LINE = /[^]*?(?=[\n,[\]{}]|:[ \t\n,?[\]{}]|[ \t]#|:?$)/y;

/** Reads an unquoted scalar. In a block it goes on over the lines that are indented beyond `indent`. */
export function readPlain(cursor: Cursor, indent: number): Scalar {
  const { text, offset: start } = cursor;
  const line = cursor.inFlow ? FLOW_LINE : BLOCK_LINE;
  let value = "";
  let fold = "";
  let end = start;

  for (let from = start; ;) {
    line.lastIndex = from;
    line.test(text);
    const stop = line.lastIndex;
    if (cursor.inFlow && text[stop] === ":" && !cursor.isSeparator(stop + 1)) {
      cursor.fail('":" needs a space after it here: add one or quote the text', stop);
    }
    if (stop === from) {
      cursor.seek(stop, true);
      break;
    }
    end = stop;
    while (cursor.isSeparator(end - 1)) end--;
    value += fold + text.slice(from, end);
    if (stop === text.length || text.charCodeAt(stop) !== NEWLINE) {
      if (text[stop + 1] === "#" && cursor.isSeparator(stop)) checkComment(cursor, value, stop + 1);
      cursor.seek(stop, false);
      break;
    }

    let breaks = 0;
    for (from = stop; from < text.length; from++) {
      const code = text.charCodeAt(from);
      if (code === NEWLINE) {
        breaks++;
        cursor.lineStart = from + 1;
      } else if (code === TAB) {
        if (from - cursor.lineStart <= indent) cursor.fail(TAB_INDENTATION, from);
      } else if (code !== SPACE) break;
    }
    if (!continuesAt(cursor, from, indent)) {
      cursor.seek(from, true);
      break;
    }
    fold = breaks === 1 ? " " : "\n".repeat(breaks - 1);
  }

  cursor.previousEnd = end;
  return scalar(value, true, start, end);
}

function continuesAt(cursor: Cursor, offset: number, indent: number): boolean {
  const column = offset - cursor.lineStart;
  if (column <= indent && !cursor.inFlow) return false;
  return cursor.text[offset] !== "#" && !(column === 0 && cursor.isDocumentMarker(offset));
}
