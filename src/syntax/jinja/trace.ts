/** From an offset in rendered text back to the templates. */
import type { Output } from "./compile/output.ts";
import type { Position } from "./errors.ts";

/** For literal text, the place of that very character. For computed text, the place of its tag. */
export interface TextOrigin extends Position {
  /** The macro whose call produced this text, if any. */
  macro?: string;
  /** Where that macro writes the text, then where the macro that it calls there does, and so on. */
  inMacros?: (Position & { macro: string })[];
  /** The extent of this span in the rendered text. */
  start: number;
  end: number;
  literal: boolean;
}

/** An offset at or past the end belongs to the last span. There is no origin if nothing was written. */
export function originIn(output: Output, offset: number): TextOrigin | undefined {
  const span = output.spans?.find(({ end }) => offset < end) ?? output.spans?.at(-1);
  if (!span) return undefined;
  const { place, macro, start, end } = span;
  const within = Math.max(Math.min(offset, end) - start, 0);
  const position = place.source.position(place.offset + (place.literal ? within : 0));
  const origin = { ...position, start, end, literal: place.literal };
  if (!macro) return origin;

  const innerOffset = offsetBeforeFilters(output.text.slice(start, end), within, macro.output.text);
  const inner = innerOffset === undefined ? undefined : originIn(macro.output, innerOffset);
  if (!inner) return { ...origin, macro: macro.name };
  const { file, line, column, inMacros = [] } = inner;
  return { ...origin, macro: macro.name, inMacros: [{ file, line, column, macro: macro.name }, ...inMacros] };
}

/** A filter such as `indent` or `trim` moves a macro's lines and keeps them, so the line is looked for. */
function offsetBeforeFilters(printed: string, offset: number, original: string): number | undefined {
  if (printed === original) return offset;
  const lineStart = printed.slice(0, offset).lastIndexOf("\n") + 1;
  const line = printed.slice(lineStart).split("\n", 1)[0] ?? "";
  const found = line.trim() === "" ? -1 : original.indexOf(line.trim());
  const indent = line.length - line.trimStart().length;
  return found < 0 ? undefined : found + Math.max(offset - lineStart - indent, 0);
}
