/** Shortens a list of diagnostics for reading. JSON and SARIF are written from the whole list. */
import { type Diagnostic, formatLocation } from "./diagnostic.ts";
import { count } from "./format.ts";

const OTHER_MESSAGES_SHOWN = 3;
/** A code with more warnings than this shows only the first `WARNINGS_SHOWN`. */
const MANY_WARNINGS = 5;
const WARNINGS_SHOWN = 3;
/** A failure inside a macro points at the outermost call, and its last note says where in a macro it arose. */
const MACRO_NOTE = /^in the macro "[^"]*", at /;

type Fold = [first: Diagnostic, ...others: Diagnostic[]];

/**
 * Makes one diagnostic of those that one place in a template or macro gives for many rules or products, with notes
 * that count the others. Every place is still named. Diagnostics whose code is in `inFull` stay apart.
 */
export function foldRepeats(
  diagnostics: readonly Diagnostic[],
  inFull: readonly string[] = [],
): Diagnostic[] {
  const folds: Fold[] = [];
  const byCause = new Map<string, Fold>();
  for (const diagnostic of diagnostics) {
    const cause = inFull.includes(diagnostic.code) ? undefined : causeOf(diagnostic);
    const known = cause === undefined ? undefined : byCause.get(cause);
    // With the same place, notes and products, these are two mistakes of one rule, such as two missing keys.
    if (known && contextOf(known[0]) !== contextOf(diagnostic)) {
      known.push(diagnostic);
      continue;
    }
    const fold: Fold = [diagnostic];
    folds.push(fold);
    if (cause !== undefined && !known) byCause.set(cause, fold);
  }
  return folds.map((fold) => ({
    ...fold[0],
    notes: [...fold[0].notes, ...productsNote(fold), ...samePlaceNote(fold), ...otherCallsNote(fold)],
  }));
}

/** The same for one failure in a macro, and for messages at one place that differ only in the names that they quote. */
function causeOf({ location, severity, code, message, notes }: Diagnostic): string | undefined {
  if (!location) return undefined;
  const lastNote = notes.at(-1) ?? "";
  const cause = MACRO_NOTE.test(lastNote)
    ? [lastNote, message]
    : [formatLocation(location), message.replace(/"[^"]*"/g, '""')];
  return [severity, code, ...cause].join("\0");
}

function placeOf({ location }: Diagnostic): string {
  return location ? formatLocation(location) : "";
}

function contextOf(diagnostic: Diagnostic): string {
  return JSON.stringify([placeOf(diagnostic), diagnostic.notes, diagnostic.products]);
}

function productsNote(fold: Fold): string[] {
  const products = new Set(fold.flatMap((diagnostic) => diagnostic.products ?? []));
  return products.size > 1 ? [`found in ${count(products.size, "product")}`] : [];
}

function samePlaceNote([first, ...others]: Fold): string[] {
  const here = others.filter((other) => placeOf(other) === placeOf(first));
  const more = [first, ...here].reduce((sum, { repeats = 0 }) => sum + repeats, here.length);
  if (more === 0) return [];
  const messages = [...new Set(here.map(({ message }) => message))];
  const heading = `${count(more, "more time")} at this place${messages.length > 0 ? ", also as:" : ""}`;
  const unlisted = messages.length - OTHER_MESSAGES_SHOWN;
  const rest = unlisted > 0 ? [`and ${unlisted} more, which --json lists`] : [];
  return [[heading, ...messages.slice(0, OTHER_MESSAGES_SHOWN), ...rest].join("\n")];
}

function otherCallsNote([first, ...others]: Fold): string[] {
  const places = others.map(placeOf).filter((place) => place !== placeOf(first));
  return places.length > 0
    ? [[`the same in ${count(places.length, "more call")}:`, ...places].join("\n")]
    : [];
}

/** Keeps the first few warnings of each code that has many, and every error. `leftOut` counts the rest by code. */
export function firstWarnings(diagnostics: readonly Diagnostic[]): {
  shown: Diagnostic[];
  leftOut: Map<string, number>;
} {
  const byCode = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === "error") continue;
    const warnings = byCode.get(diagnostic.code) ?? [];
    warnings.push(diagnostic);
    byCode.set(diagnostic.code, warnings);
  }
  const crowded = [...byCode].filter(([, warnings]) => warnings.length > MANY_WARNINGS);
  const hidden = new Set(crowded.flatMap(([, warnings]) => warnings.slice(WARNINGS_SHOWN)));
  return {
    shown: diagnostics.filter((diagnostic) => !hidden.has(diagnostic)),
    leftOut: new Map(crowded.map(([code, warnings]) => [code, warnings.length - WARNINGS_SHOWN])),
  };
}
