import type { DiagnosticCode } from "../../../base/diagnostics/codes.ts";
import { formatLocation, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import type { Place } from "../../../tree/read/place.ts";
import type { OvalIndex } from "./entity-index.ts";

/** One of the stream's two OVAL documents: that of the rules, or that of the platforms. */
export interface OvalDocument {
  readonly index: OvalIndex;
  /** The entities that are written to the stream. */
  readonly shipped: ReadonlySet<OvalEntity>;
  /** The entities to check: those, or all. */
  readonly entities: readonly OvalEntity[];
}

/** A way to find a place. That expands a file again, so it is only done for a finding. */
export type Where = () => Promise<Place>;

/** A mistake that it takes more than one entity to see. */
export interface Finding {
  /** The entity that does not work. */
  readonly entity: OvalEntity;
  readonly severity: Diagnostic["severity"];
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly where: Where;
  readonly notes?: readonly string[];
  /** The other places at which the mistake may lie, each with words that "at FILE:LINE" can follow. */
  readonly others?: readonly (readonly [words: string, where: Where])[];
}

export async function diagnosticOf(finding: Finding): Promise<Diagnostic> {
  const { severity, code, message, where, notes = [], others = [] } = finding;
  const place = await where();
  const all = [...notes];
  for (const [words, other] of others) {
    const found = await other();
    // Of an expansion, only the first line says where it comes from.
    const origins = found.notes.filter((note) => !note.includes("\n") && !place.notes.includes(note));
    all.push(`${words} at ${formatLocation(found.location)}`, ...origins);
  }
  return { severity, code, message, location: place.location, notes: [...new Set(all), ...place.notes] };
}
