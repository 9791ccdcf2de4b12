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

/** Properties hold only their new form. This answers a file that still reads an old one while it is rendered. */
export function globalsFor(reader: Reader, file: string, context: Fields): Reader["global"] {
  const migrations = movesForJinja(readMigrations(reader));
  if (migrations.length === 0) return (name) => reader.global(name);
  const warned = new Set<string>();

  return (name) => {
    const present = reader.global(name);
    const leaving = migrations.filter(({ from }) => rootOf(from) === name);
    if (leaving.length === 0 || typeof present === "function") return present;
    const roots = migrations.flatMap(({ from, to }) => [rootOf(from), rootOf(to)]);
    const properties = roots.flatMap((root): [string, Data][] => {
      // A property file is rendered before the product is whole, and is given the properties so far.
      const value = reader.scope.product ? reader.global(root) : own(context, root);
      return value === undefined || typeof value === "function" ? [] : [[root, value]];
    });
    const value = formerValue(migrations, name, Object.fromEntries(properties));
    if (isDeepStrictEqual(value, present)) return present;
    const warnings = leaving.flatMap((migration) => warningsOfReads(reader, file, migration));
    for (const warning of warned.has(name) ? [] : warnings) reader.report(warning);
    warned.add(name);
    // A file that only loops over a mapping must not meet an old key in it.
    return warnings.length > 0 || present === undefined ? value : present;
  };
}

/** The reads are in the file itself, or else in a macro or another file that it has used so far. */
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
