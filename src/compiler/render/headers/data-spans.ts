import { posix } from "node:path";
import { regionsOf, type RegionKind } from "../../../syntax/shell/regions.ts";
import { quotedScalarsOf } from "../../../syntax/yaml/index.ts";
import { stemOf } from "../../../tree/files.ts";

interface Span {
  readonly start: number;
  readonly end: number;
}

const SHELL_DATA: readonly RegionKind[] = [
  "here-document",
  "single-quotes",
  "double-quotes",
  "dollar-quotes",
];

/** Text that is never closed is a mistake of its own, and must not hide the headers after it. */
function inShell(text: string, kinds = SHELL_DATA): Span[] {
  return regionsOf(text).filter(({ kind, closed }) => closed && kinds.includes(kind));
}

/** These embed shell among lines of their own, in which a quote may stand alone. */
function inEmbeddedShell(text: string): Span[] {
  return inShell(text, ["here-document"]);
}

/** `tokens` matches a language's strings, and its comments too, so that a quote in one starts no string. */
function spansOfLines(text: string, tokens: RegExp): Span[] {
  return [...text.matchAll(tokens)]
    .filter(([token]) => token.includes("\n"))
    .map(({ 0: token, index }) => ({ start: index, end: index + token.length }));
}

/** TOML and Python. */
function inTripleQuotes(text: string): Span[] {
  return spansOfLines(text, /"""(?:[^\\]|\\[^])*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*/g);
}

/** A here-document runs from `@(END)` to `| END`, and any string may span lines. */
function inPuppet(text: string): Span[] {
  return spansOfLines(
    text,
    /@\("?([^:/)"\n]+)"?[^)\n]*\)[^]*?^[ \t|-]*\1[ \t]*$|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|#.*/gm,
  );
}

const FINDERS = new Map<string, (text: string) => readonly Span[]>([
  ["ansible", quotedScalarsOf],
  ["kubernetes", quotedScalarsOf],
  ["ignition", quotedScalarsOf],
  ["blueprint", inTripleQuotes],
  ["puppet", inPuppet],
  ["anaconda", inEmbeddedShell],
  ["kickstart", inEmbeddedShell],
  ["bootc", inEmbeddedShell],
]);

/** Where the comments at the top of a text end. */
export function endOfLeadingComments(text: string): number {
  const offset = text.search(/^[ \t]*[^#\s]/m);
  return offset < 0 ? text.length : offset;
}

/**
 * Tells whether the line at an offset is data, such as the text of a here-document or of a string, and so no comment.
 * Most files have their headers at the top, and are never scanned.
 */
export function dataTest({ file, text }: { file: string; text: string }): (lineStart: number) => boolean {
  const top = endOfLeadingComments(text);
  let spans: readonly Span[] | undefined;
  return (lineStart) => {
    if (lineStart < top) return false;
    spans ??= finderFor(file)(text);
    return spans.some(({ start, end }) => start <= lineStart && lineStart < end);
  };
}

function finderFor(file: string): (text: string) => readonly Span[] {
  if (file.endsWith(".py")) return inTripleQuotes;
  const language = file.endsWith(".template") ? stemOf(file) : posix.basename(posix.dirname(file));
  return FINDERS.get(language) ?? inShell;
}
