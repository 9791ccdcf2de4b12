import type { DiagnosticCode } from "./codes.ts";

/** A place in what the author wrote. The file is relative to the tree's root; lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length?: number;
  /** The text of that line, so that a diagnostic can be shown, or replayed, without the file. */
  readonly excerpt?: string;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** One of those in codes.ts, or the id of a lint check. */
  readonly code: string;
  readonly message: string;
  readonly location?: Location;
  readonly notes: readonly string[];
  /** How many more rules or callers meet the same mistake. The notes are those of one of them. */
  readonly repeats?: number;
  /** The products that have it: in a finding of lint, and in a build of several. */
  readonly products?: readonly string[];
  /** A rule's id. The compiler holds the warning back, and reports it only if the product has that rule. */
  readonly ifBuilt?: string;
}

export function error(
  code: DiagnosticCode,
  message: string,
  location?: Location,
  notes: readonly string[] = [],
): Diagnostic {
  return { severity: "error", code, message, location, notes };
}

export function warning(
  code: DiagnosticCode,
  message: string,
  location?: Location,
  notes: readonly string[] = [],
): Diagnostic {
  return { severity: "warning", code, message, location, notes };
}

/**
 * A mistake in the content that stops one piece of work. Whoever catches it reports the diagnostics and goes on with
 * the next.
 */
export class ContentError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** The command was called wrongly, or a tool that it needs is missing. The content is not at fault. */
export class UsageError extends Error {
  readonly notes: readonly string[];

  constructor(message: string, notes: readonly string[] = []) {
    super(message);
    this.notes = notes;
  }
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

export function locationIn(file: string, text: string, offset: number, length = 1): Location {
  const before = text.slice(0, offset).split("\n");
  const line = before.length;
  return {
    file,
    line,
    column: (before.at(-1) ?? "").length + 1,
    length,
    excerpt: text.split("\n", line).at(-1),
  };
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/**
 * In file order, and each once: one mistake in a shared file is met by many rules and products. The first to be
 * reported stands for the others, and gets their `products` and their number as `repeats`.
 */
export function inReadingOrder<Found extends Diagnostic>(diagnostics: readonly Found[]): Found[] {
  const alike = new Map<string, [first: Found, ...others: Found[]]>();
  for (const diagnostic of diagnostics) {
    const key = sortKeyOf(diagnostic);
    const known = alike.get(key);
    if (known) known.push(diagnostic);
    else alike.set(key, [diagnostic]);
  }
  return [...alike].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, same]) => merged(same));
}

function sortKeyOf({ location, code, message }: Diagnostic): string {
  return [
    location?.file,
    String(location?.line).padStart(8),
    String(location?.column).padStart(8),
    code,
    message,
  ].join("\0");
}

function textOfNotes({ notes }: Diagnostic): string {
  return notes.join("\0");
}

function merged<Found extends Diagnostic>(same: readonly [Found, ...Found[]]): Found {
  const [first] = same;
  if (same.length === 1) return first;
  // Notes name the rule or the calls that led to a place, so equal notes mean the same use, met again.
  const uses = new Set(same.map(textOfNotes)).size;
  const repeats = same.reduce((most, found) => Math.max(most, found.repeats ?? 0), uses - 1);
  const products = first.products && [...new Set(same.flatMap((found) => found.products ?? []))];
  // A cached unit reports sooner than one that runs, so the order of arrival must not choose the notes.
  const { notes } = same.reduce((least, found) => (textOfNotes(found) < textOfNotes(least) ? found : least));
  return { ...first, notes, ...(repeats > 0 && { repeats }), ...(products && { products }) };
}
