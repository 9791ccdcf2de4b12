import isValid from "semver/functions/valid.js";
import { ContentError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { type Origin, within } from "../../model/content.ts";
import { ID_PATTERN } from "../../model/ids.ts";
import { findCycle } from "../../model/migrations/chains.ts";
import { isKeyKind, type Migration, stepsOf } from "../../model/migrations/migration.ts";
import { placeholdersOf } from "../../model/migrations/reshape.ts";
import { migrationsSchema } from "../../model/schema/migrations.ts";
import { pathIn } from "../files.ts";
import { oncePerTree } from "../once.ts";
import { errorAt, type Place, verbatim } from "../read/place.ts";
import { checkAgainst } from "../read/validate.ts";
import { parseSource, placeInSource } from "../read/yaml-source.ts";
import type { Reader } from "../reader.ts";

export interface DeclaredMigration extends Migration {
  readonly origin: Origin;
}

/**
 * Nearly every cached unit reads the migrations, so their errors are held back for `checkMigrations` to report once.
 */
const declarations = oncePerTree((reader) => {
  const migrations = reader.attempt(() => parseMigrations(reader)) ?? [];
  return { migrations, mistakes: reader.diagnostics.splice(0) };
});

/** The migrations of all layers. If any is wrong there are none, and `checkMigrations` says why. */
export function readMigrations(reader: Reader): readonly DeclaredMigration[] {
  return declarations(reader).migrations;
}

export function checkMigrations(reader: Reader): void {
  const { mistakes } = declarations(reader);
  if (mistakes.length > 0) throw new ContentError(...mistakes);
}

function parseMigrations(reader: Reader): DeclaredMigration[] {
  const files = reader.layers
    .flatMap(({ root }) => ["migrations.yml", "migrations.yaml"].map((name) => pathIn(root, name)))
    .filter((file) => reader.text(file) !== undefined);
  // Rendering a file with Jinja needs the migrations, so migrations.yml is read as plain YAML.
  const placeOf = ({ file, path }: Origin, part?: "key" | "value"): Place =>
    placeInSource(verbatim(reader, file), path, part);
  const migrations = files.flatMap((file) => {
    const top = { file, path: [] };
    const data = parseSource(reader, verbatim(reader, file));
    return checkAgainst(migrationsSchema, data, top, placeOf).migrations.map((source, index) => ({
      ...source,
      to: source.to ?? source.from,
      origin: within(top, "migrations", index),
    }));
  });
  const problems = migrations.flatMap((migration, index): Diagnostic[] => {
    const problem = problemOf(migration, migrations.slice(0, index));
    if (!problem) return [];
    return [errorAt(placeOf(within(migration.origin, problem.key)), "migration", problem.message)];
  });
  if (problems.length > 0) throw new ContentError(...problems);

  const [first, ...others] = findCycle(migrations) ?? [];
  if (!first) return migrations;
  const path = [first.from, ...[first, ...others].map(({ to }) => to)].join(" -> ");
  const notes =
    first.becomes === undefined && others.length > 0 ? [] : ['"when" can tell the old form from the new'];
  const place = placeOf(within(first.origin, "from"));
  throw new ContentError(errorAt(place, "cycle", `migrations lead in a circle: ${path}`, notes));
}

/** The first thing wrong with a migration, and the key at which to report it. */
function problemOf(
  migration: Migration,
  earlier: readonly Migration[],
): { key: string; message: string } | undefined {
  const { version = "", kind, of, from, to, when, becomes } = migration;
  if (!isValid(version))
    return { key: "version", message: `"${version}" is not a semantic version, such as 1.2.0` };
  const owner = kind === "selector" ? "variable" : kind === "template-parameter" ? "template" : undefined;
  if (owner && !of) return { key: "kind", message: `"of" must name the ${owner}` };
  if (of && !owner)
    return { key: "of", message: `a ${kind} belongs to nothing, so "of" has no meaning here` };
  if (from === to && becomes === undefined)
    return { key: "from", message: 'this changes nothing: give "to" or "becomes"' };
  const isDuplicate = (other: Migration): boolean =>
    other.kind === kind &&
    other.of === of &&
    other.from === from &&
    (!other.when || !when || JSON.stringify(other.when) === JSON.stringify(when));
  // Only a rule can have several successors.
  if (kind !== "rule" && earlier.some(isDuplicate))
    return { key: "from", message: `"${from}" is migrated twice` };

  if (!isKeyKind(kind)) {
    if (when || becomes !== undefined)
      return { key: when ? "when" : "becomes", message: `a ${kind} can only be renamed` };
    const bad = (["from", "to"] as const).find((key) => !ID_PATTERN.test(migration[key]));
    return bad && kind !== "selector" ? { key: bad, message: `"${migration[bad]}" is not an id` } : undefined;
  }
  for (const key of ["from", "to"] as const) {
    const steps = stepsOf(migration, migration[key]);
    if (steps.some((step) => !/^(\*|[^*]+)$/.test(step)))
      return { key, message: 'expected keys with a dot between them; "*" stands for a whole key' };
  }
  if (from.split("*").length !== to.split("*").length)
    return { key: "to", message: 'this must have as many "*" as "from"' };
  if (from.endsWith("*") && from !== to)
    return { key: "from", message: 'to move all that a key holds, leave out the last ".*"' };
  if (becomes !== undefined && placeholdersOf(becomes).length === 0)
    return {
      key: "becomes",
      message: 'this would lose the old value: put "$old" or "$old.KEY" where it belongs',
    };
  if (
    placeholdersOf(becomes ?? null).some(({ key }) => key) &&
    when?.type !== "mapping" &&
    !when?.keys?.length
  )
    return { key: "becomes", message: 'only a mapping has keys: say so in "when"' };
  return undefined;
}
