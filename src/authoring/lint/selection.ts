/** Which findings a run of lint reports: `--select`, `--mute`, and `lint.mute` in content.yml. */
import { DIAGNOSTIC_CODES } from "../../base/diagnostics/codes.ts";
import { UsageError, warning, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { originOfSource, placeOf } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import { settingsFiles } from "../../tree/settings.ts";
import { PRODUCT_CHECKS, TREE_CHECKS } from "./checks.ts";

/** Each list holds ids of lint checks and codes of diagnostics. */
export interface Selection {
  /** Report only these, even those that the tree mutes. */
  readonly select?: readonly string[];
  /** Report none of these, even those that are selected. */
  readonly mute?: readonly string[];
  /** What content.yml mutes. Errors are reported all the same, as they fail a build. */
  readonly mutedByTree?: readonly string[];
}

/** The ids of all lint checks, and the codes of all diagnostics. */
export function knownIds(): string[] {
  const checks = [...TREE_CHECKS, ...PRODUCT_CHECKS].map(({ id }) => id);
  return [...new Set([...checks, ...Object.keys(DIAGNOSTIC_CODES)])];
}

export function requireKnownIds({ select = [], mute = [] }: Selection): void {
  const known = knownIds();
  const unknown = [...select, ...mute].find((id) => !known.includes(id));
  if (unknown !== undefined) throw new UsageError(noSuchId(unknown), didYouMean(unknown, known));
}

/** A warning for each id that content.yml mutes and that nothing has. */
export function unknownMutedIds(reader: Reader, muted: readonly string[]): Diagnostic[] {
  const known = knownIds();
  const [file = "", ...overrides] = settingsFiles(reader);
  return muted.flatMap((id, index) => {
    if (known.includes(id)) return [];
    const origin = { ...originOfSource({ id: "content", file, overrides }), path: ["lint", "mute", index] };
    return warning("invalid-value", noSuchId(id), placeOf(reader, origin).location, didYouMean(id, known));
  });
}

function noSuchId(id: string): string {
  return `no lint check or diagnostic code "${id}"`;
}

/** True if every finding with this id is reported. */
export function covers({ select, mute, mutedByTree }: Selection, id: string): boolean {
  return !mute?.includes(id) && (select ? select.includes(id) : !mutedByTree?.includes(id));
}

export function isReported(selection: Selection, { code, severity }: Diagnostic): boolean {
  return covers(severity === "error" ? { ...selection, mutedByTree: [] } : selection, code);
}

/** False if all that is wanted comes from tree checks. */
export function needsProducts(selection: Selection): boolean {
  const isTreeCheck = (id: string): boolean => TREE_CHECKS.some((check) => check.id === id);
  return selection.select?.some((id) => covers(selection, id) && !isTreeCheck(id)) ?? true;
}
