import type { DiagnosticCode } from "../../../base/diagnostics/codes.ts";
import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { OvalFault } from "../../../model/benchmark.ts";
import type { ParsedElement } from "../../../syntax/xml/fragment.ts";
import type { Expansion, Place } from "../../../tree/read/place.ts";

/** A start tag, or something in or near it. */
export interface Spot {
  readonly node: Pick<ParsedElement, "offset">;
  readonly attribute?: string;
  /** One character of that attribute's value, or else of the element's text. */
  readonly at?: number;
  /** Text that stands in the element, or after it. */
  readonly text?: string;
}

/** The mistakes within one entity. They are kept with it, and reported when it is known whether the stream has it. */
export class FaultList {
  readonly faults: OvalFault[] = [];
  readonly #source: Expansion;

  constructor(source: Expansion) {
    this.#source = source;
  }

  get hasErrors(): boolean {
    return this.faults.some(({ severity }) => severity === "error");
  }

  error(spot: Spot, code: DiagnosticCode, message: string, notes: readonly string[] = []): void {
    this.faults.push(this.#diagnostic("error", spot, code, message, notes));
  }

  warn(spot: Spot, code: DiagnosticCode, message: string, notes: readonly string[] = []): void {
    this.faults.push(this.#diagnostic("warning", spot, code, message, notes));
  }

  /** A mistake in a state that spoils a test, but that the scanner gets over where the state is a filter. */
  errorInTests(spot: Spot, code: DiagnosticCode, message: string, notes: readonly string[] = []): void {
    this.faults.push({ ...this.#diagnostic("error", spot, code, message, notes), sparesFilters: true });
  }

  #diagnostic(
    severity: Diagnostic["severity"],
    spot: Spot,
    code: DiagnosticCode,
    message: string,
    notes: readonly string[],
  ): Diagnostic {
    const place = placeOfSpot(this.#source, spot);
    return { severity, code, message, location: place.location, notes: [...notes, ...place.notes] };
  }
}

export function placeOfSpot(source: Expansion, { node, attribute, at, text: loose }: Spot): Place {
  const { text } = source;
  if (loose !== undefined) return placeOfText(source, node.offset, loose);
  const nameLength = text.slice(node.offset).search(/[\s/>]/);
  const pair = /(\s+)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/y;
  let end = (pair.lastIndex = node.offset + nameLength);
  for (let found = pair.exec(text); found; found = pair.exec(text)) {
    const [whole, space = "", key, quoted = ""] = found;
    end = pair.lastIndex;
    if (key !== attribute) continue;
    if (at !== undefined) return source.placeOf(offsetInText(text, end - quoted.length + 1, at));
    return source.placeOf(found.index + space.length, whole.length - space.length);
  }
  if (attribute !== undefined || at === undefined) return source.placeOf(node.offset, nameLength);
  return source.placeOf(offsetInText(text, text.indexOf(">", end) + 1, at));
}

/** The first place from `start` on where the text follows a tag or a comment. */
function placeOfText(source: Expansion, start: number, text: string): Place {
  const [line = ""] = text.split(/[\n<>&]/, 1);
  const tokens = /<!--.*?-->|<!\[CDATA\[|<(?:"[^"]*"|'[^']*'|[^>])*>|\s*([^<]*)/gs;
  for (const { 0: whole, 1: words, index } of source.text.slice(start).matchAll(tokens)) {
    if (words?.startsWith(line) && words !== "")
      return source.placeOf(start + index + whole.length - words.length, line.length || 1);
  }
  return source.placeOf(start);
}

/** Where the text that starts at `start` has its character number `index`. A reference such as `&lt;` is one. */
function offsetInText(xml: string, start: number, index: number): number {
  const pieces = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|&#?\w+;|[^<]/gsy;
  let [offset, left] = [start, index];
  for (const [piece, verbatim] of xml.slice(start).matchAll(pieces)) {
    const length = verbatim?.length ?? (piece.startsWith("<") ? 0 : 1);
    if (left < length) return verbatim === undefined ? offset : offset + "<![CDATA[".length + left;
    offset += piece.length;
    left -= length;
  }
  return offset;
}

/** "a", "a or b", "a, b or c". */
export function oneOf(choices: readonly string[]): string {
  return choices.length < 2 ? choices.join("") : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

/** An author's text in a message: on one line, and cut if it is long. */
export function quoted(text: string): string {
  const line = text.replace(/\n/g, "\\n");
  return `"${line.length > 80 ? `${line.slice(0, 77)}...` : line}"`;
}
