import type { DiagnosticCode } from "../../base/diagnostics/codes.ts";
import {
  ContentError,
  error,
  locationIn,
  startOf,
  type Diagnostic,
  type Location,
} from "../../base/diagnostics/diagnostic.ts";
import type { Reader } from "../reader.ts";

/** A location in what the author wrote. If Jinja generated the text there, the notes show what it expanded to. */
export interface Place {
  readonly location: Location;
  readonly notes: readonly string[];
}

/** The text of a file after Jinja, with a mapping back to what the author wrote. */
export interface Expansion {
  readonly file: string;
  readonly text: string;
  /** The source of the text at an offset. This renders the file again, so it is for diagnostics only. */
  placeOf(offset: number, length?: number): Place;
  /** What is suspicious in how the text came about, but for undefined names that are optional. See `reportWarnings`. */
  warnings?(isOptional?: (name: string) => boolean): Diagnostic[];
}

/**
 * Call this once it is clear that the text is used. A fix for other products is rendered only to read its header, and
 * may well print a property that this product lacks.
 */
export function reportWarnings(reader: Reader, source: Expansion): void {
  for (const found of source.warnings?.() ?? []) reader.report(found);
}

export function errorAt(
  place: Place,
  code: DiagnosticCode,
  message: string,
  notes: readonly string[] = [],
): Diagnostic {
  return error(code, message, place.location, [...notes, ...place.notes]);
}

export function warningAt(
  place: Place,
  code: DiagnosticCode,
  message: string,
  notes: readonly string[] = [],
): Diagnostic {
  return { ...errorAt(place, code, message, notes), severity: "warning" };
}

/**
 * A file that does not go through Jinja. It gets a last newline, as a YAML block at its end would differ without one.
 */
export function verbatim(reader: Reader, file: string): Expansion {
  const saved = reader.text(file) ?? throwMissingFile(file);
  const text = saved.endsWith("\n") ? saved : `${saved}\n`;
  return {
    file,
    text,
    placeOf: (offset, length) => ({ location: locationIn(file, text, offset, length), notes: [] }),
  };
}

export function throwMissingFile(file: string): never {
  throw new ContentError(
    error("missing-file", "this file is missing, or is a link to nothing", startOf(file)),
  );
}
