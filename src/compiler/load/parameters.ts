/** Finds a product's layered `parameters`, and puts what is wrong with them in the author's terms. */
import { isFields, type Fields } from "../../base/data.ts";
import { ContentError, formatLocation, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { within, type Origin, type Product } from "../../model/content.ts";
import { BUILT_IN_MIGRATIONS } from "../../model/migrations/built-in.ts";
import { oldFormWarning, useWarning } from "../../model/migrations/describe.ts";
import { valueAt } from "../../model/migrations/migration.ts";
import { migrateReferences } from "../../model/migrations/references.ts";
import { migrateValue, writtenAt, type OldFormUse } from "../../model/migrations/values.ts";
import { Parameters } from "../../model/parameters/merge.ts";
import {
  ParameterError,
  type ParameterPlace,
  type ParameterProblem,
  type ParameterSource,
} from "../../model/parameters/source.ts";
import { parseTypedYaml } from "../../syntax/yaml/index.ts";
import { readMigrations } from "../../tree/migrations/declared.ts";
import { expansionOf, originOf, placeOf } from "../../tree/read/document.ts";
import { errorAt, type Place } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { settingsFiles } from "../../tree/settings.ts";
import { readTargets } from "../../tree/targets.ts";

export type Level = "defaults" | "product" | "site" | "target";

/** A mapping in a file, in its current form. */
export interface FileMapping extends ParameterSource {
  readonly level: Level;
  readonly origin: Origin;
  /** The old forms in it that migrations have replaced. */
  readonly uses: readonly OldFormUse[];
}

/** A product, perhaps as one target has it. */
export type ProductTarget = Pick<Product, "files" | "properties"> & { readonly target?: string };

/** The lowest first. `defaults` are the property files that have parameters. */
export function parameterSources(
  reader: Reader,
  { files, target }: ProductTarget,
  defaults: readonly Origin[],
): FileMapping[] {
  const mentioning = (paths: readonly string[]): Origin[] =>
    paths.filter((file) => reader.text(file)?.includes("parameters")).map((file) => originOf(file));
  const levels: [Level, readonly Origin[]][] = [
    ["defaults", defaults],
    ["product", mentioning(files)],
    ["site", mentioning(settingsFiles(reader))],
    ["target", readTargets(reader).flatMap(({ id, origin }) => (id === target ? origin : []))],
  ];
  return levels.flatMap(([level, holders]) =>
    holders.flatMap((holder) => readSource(reader, level, within(holder, "parameters")) ?? []),
  );
}

function readSource(reader: Reader, level: Level, origin: Origin): FileMapping | undefined {
  const written = valueAt(parseTypedYaml(expansionOf(reader, origin).text), origin.path);
  if (written === undefined || written === null) return undefined;
  if (!isFields(written))
    throw new ContentError(
      errorAt(placeOf(reader, origin), "invalid-value", "parameters: expected a mapping"),
    );
  const migrations = [...readMigrations(reader), ...BUILT_IN_MIGRATIONS];
  const referring = migrateReferences(migrations, written, (migration, path) =>
    reader.report(oldFormWarning(migration, placeOf(reader, within(origin, ...path)).location)),
  );
  const { value: data, uses } = migrateValue(migrations, "parameter", referring);
  for (const use of uses)
    reader.report(useWarning(use, placeOf(reader, within(origin, ...use.path), "key").location));
  return { level, origin, data, uses };
}

export function mergeParameters(
  reader: Reader,
  sources: readonly FileMapping[],
): { merged: Parameters<FileMapping>; values: Fields } {
  try {
    const merged = new Parameters(sources);
    const values = merged.all();
    for (const problem of merged.warnings)
      reader.report({ ...explain(reader, problem), severity: "warning" });
    return { merged, values };
  } catch (cause) {
    throw cause instanceof ParameterError ? new ContentError(explain(reader, cause.problem)) : cause;
  }
}

/** Where the author wrote it, perhaps under an old name. */
export function placeInParameters(
  reader: Reader,
  { source, path }: ParameterPlace<FileMapping>,
  part: "key" | "value",
): Place {
  return placeOf(reader, within(source.origin, ...writtenAt(source.uses, path)), part);
}

function explain(
  reader: Reader,
  { code, message, at, notes = [], related = [] }: ParameterProblem<FileMapping>,
): Diagnostic {
  const others = related.map(
    ([what, place]) => `${what} at ${formatLocation(placeInParameters(reader, place, "key").location)}`,
  );
  const part = code === "parameter-locked" || code === "parameter-type" ? "key" : "value";
  return errorAt(placeInParameters(reader, at, part), code, message, [...others, ...notes]);
}
