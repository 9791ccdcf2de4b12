import { type Diagnostic, type Location, warning } from "../../base/diagnostics/diagnostic.ts";
import type { Migration } from "./migration.ts";
import type { OldFormUse } from "./values.ts";

/** A name with its kind, for messages: `the selector "strict" of "var_timeout"`. */
export function describeName({ kind, of }: Migration, name: string): string {
  return `the ${kind.replace("-", " ")} "${name}"${of === undefined ? "" : ` of "${of}"`}`;
}

export function oldFormWarning(
  migration: Migration,
  location: Location | undefined,
  { from = migration.from, to = migration.to, overrides = false } = {},
): Diagnostic {
  const { version, becomes, reason } = migration;
  const change = from === to ? "has a new shape" : `became "${to}"`;
  const notes = [
    becomes !== undefined && `its new form is ${JSON.stringify(becomes)}`,
    overrides && "both are given, and the old one wins",
    reason,
  ];
  const message = `${describeName(migration, from)} ${change}${version ? ` in ${version}` : ""}`;
  return warning(
    "old-form",
    message,
    location,
    notes.filter((note) => typeof note === "string"),
  );
}

/** The warning for an old form that `migrateValue` found. */
export function useWarning({ migration, from, to, overrides }: OldFormUse, location?: Location): Diagnostic {
  return oldFormWarning(migration, location, { from: from.join("."), to: to.join("."), overrides });
}
