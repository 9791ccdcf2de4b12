import { isDeepStrictEqual } from "node:util";
import { type Data, type Fields, own } from "../../base/data.ts";
import { type Diagnostic, locationIn } from "../../base/diagnostics/diagnostic.ts";
import { oldFormWarning } from "../../model/migrations/describe.ts";
import { movesForJinja, readsOf } from "../../model/migrations/jinja-reads.ts";
import type { Migration } from "../../model/migrations/migration.ts";
import { formerValue } from "../../model/migrations/values.ts";
import type { Reader } from "../reader.ts";
import { readMigrations } from "./declared.ts";

const rootOf = (path: string): string => path.split(".")[0] ?? path;

/**
 * Looks up Jinja globals for one file. Properties are stored only in their current form, so when the file reads an
 * old name, this rebuilds the old value and warns once.
 */
export function globalsFor(reader: Reader, file: string, context: Fields): Reader["global"] {
  const migrations = movesForJinja(readMigrations(reader));
  if (migrations.length === 0) return (name) => reader.global(name);
  const warned = new Set<string>();

  return (name) => {
    const current = reader.global(name);
    const movedAway = migrations.filter(({ from }) => rootOf(from) === name);
    if (movedAway.length === 0 || typeof current === "function") return current;
    const roots = migrations.flatMap(({ from, to }) => [rootOf(from), rootOf(to)]);
    const properties = roots.flatMap((root): [string, Data][] => {
      // A property file is rendered before the product is loaded; its context has the properties so far.
      const value = reader.scope.product ? reader.global(root) : own(context, root);
      return value === undefined || typeof value === "function" ? [] : [[root, value]];
    });
    const value = formerValue(migrations, name, Object.fromEntries(properties));
    if (isDeepStrictEqual(value, current)) return current;
    const warnings = movedAway.flatMap((migration) => warningsOfReads(reader, file, migration));
    if (!warned.has(name)) {
      warned.add(name);
      for (const warning of warnings) reader.report(warning);
    }
    // Old keys are added only for a file that names one. A loop over the mapping must see only current keys.
    return warnings.length > 0 || current === undefined ? value : current;
  };
}

/**
 * A warning at each read of the old name in `file`. If it has none, in the latest macro or file it used that has some.
 */
function warningsOfReads(reader: Reader, file: string, migration: Migration): Diagnostic[] {
  const { tree } = reader.scope;
  const used = [...reader.reads].reverse().flatMap((read) => {
    const name = read.slice(read.indexOf(":") + 1);
    if (!read.startsWith("macro:")) return read.startsWith("file:") ? name : [];
    const [macro = "", folder = ""] = name.split(/@(.*)/);
    return tree.macrosWith(folder).fileOf(macro) ?? [];
  });
  for (const path of new Set([file, ...used])) {
    const text = reader.text(path) ?? "";
    const offsets = readsOf(text, migration.from);
    const warnAt = (offset: number): Diagnostic =>
      oldFormWarning(migration, locationIn(path, text, offset, migration.from.length));
    if (offsets.length > 0) return offsets.map(warnAt);
  }
  return [];
}
