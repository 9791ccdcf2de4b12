import { isDeepStrictEqual } from "node:util";
import { entriesOf, isList, isMapping, type Data, type Fields, withoutMaps } from "../../base/data.ts";
import { ContentError, hasErrors, UsageError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import {
  mergeParameters,
  parameterSources,
  placeInParameters,
  type FileMapping,
  type Level,
} from "../../compiler/load/parameters.ts";
import { readPropertyFiles } from "../../compiler/load/properties.ts";
import { openProduct } from "../../compiler/load/sources.ts";
import { within, type Origin } from "../../model/content.ts";
import { valueAt } from "../../model/migrations/migration.ts";
import { migrateValue } from "../../model/migrations/values.ts";
import type { ParameterSetting } from "../../model/parameters/slot.ts";
import type { ParameterPlace } from "../../model/parameters/source.ts";
import { layerOf } from "../../tree/layers.ts";
import { readMigrations } from "../../tree/migrations/declared.ts";
import { originOf, readData } from "../../tree/read/document.ts";
import { Reader } from "../../tree/reader.ts";
import { requireTarget } from "../../tree/targets.ts";
import type { Tree } from "../../tree/tree.ts";

export interface ProductReport {
  readonly product: string;
  readonly fullName: string;
  readonly target?: string;
  /** The roots of the trees, and the product's files, the lowest first. */
  readonly layers: readonly string[];
  readonly files: readonly string[];
  readonly properties: Fields;
  readonly parameters: Fields;
  readonly explanation?: Explanation;
}

/** The answer to `--explain`: how a value came about. */
export interface Explanation {
  readonly kind: "property" | "parameter";
  readonly key: string;
  readonly value: Data;
  /** In the order in which they take effect. */
  readonly steps: readonly ExplanationStep[];
}

/** What one file does to a property or a parameter. */
export interface ExplanationStep {
  readonly action: "sets" | "merges" | "appends" | "replaces" | "locks" | "removes";
  /** A property that no file names is `implied`, by the product's other keys or by a built-in default. */
  readonly level: Level | "implied";
  readonly layer?: string;
  readonly file?: string;
  readonly line?: number;
  /** With its references as they are written. */
  readonly value: Data;
}

export async function showProduct(
  tree: Tree,
  id: string,
  { target, explain }: { readonly target?: string; readonly explain?: string },
): Promise<{ report: ProductReport; diagnostics: readonly Diagnostic[] }> {
  // This reader goes over the files a second time, so what it reports is known already.
  const reader = new Reader({ tree });
  if (target !== undefined) requireTarget(reader, target, [id]);
  const { session, summary, product } = await openProduct(tree, id, undefined, target);
  if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);

  const given = summary.products.find((other) => other.id === id)?.properties ?? {};
  const { files, defaults } = readPropertyFiles(reader, given);
  const sources = parameterSources(reader, { ...product, target }, defaults);
  const { merged, values: parameters } = mergeParameters(reader, sources);
  const properties = Object.fromEntries(
    Object.entries(product.properties)
      .filter(([name]) => sources.length === 0 || name !== "parameters")
      .map(([name, value]) => [name, withoutMaps(value)]),
  );

  const asProperty = (path: string[]): Explanation | undefined => {
    const value = valueAt(properties, path);
    if (value === undefined) return undefined;
    const steps = propertySteps(reader, files, product.files, given, path);
    return { kind: "property", key: path.join(":"), value, steps };
  };
  const asParameter = (path: string[]): Explanation | undefined => {
    const found = merged.find(path);
    const steps = found?.settings.map((setting, index) =>
      stepAt(reader, setting, actionOf(setting, index), setting.value),
    );
    return found && steps && { kind: "parameter", key: path.join(":"), value: found.value, steps };
  };
  const explainKey = (key: string): Explanation => {
    for (const path of [key.split(":"), key.split(".")]) {
      const found =
        asProperty(path) ?? asParameter(path) ?? (path[0] === "parameters" && asParameter(path.slice(1)));
      if (found) return found;
    }
    const known = [...Object.keys(properties), ...leavesOf(parameters).map(([name]) => name)];
    throw new UsageError(`"${id}" has no property or parameter "${key}"`, didYouMean(key, known));
  };
  const report = {
    product: id,
    fullName: product.fullName,
    target,
    layers: tree.layers.map(({ root }) => root),
    files: product.files,
    properties,
    parameters,
    explanation: explain === undefined ? undefined : explainKey(explain),
  };
  return { report, diagnostics: session.diagnostics };
}

/** Each value that is no mapping, under the path by which a reference would name it. */
export function leavesOf(mapping: Data, prefix = ""): [string, Data][] {
  return (isMapping(mapping) ? entriesOf(mapping) : []).flatMap(([key, value]): [string, Data][] =>
    isMapping(value) && entriesOf(value).length > 0
      ? leavesOf(value, `${prefix}${key}:`)
      : [[prefix + key, value]],
  );
}

function actionOf({ mark, value }: ParameterSetting<FileMapping>, index: number): ExplanationStep["action"] {
  if (mark) return mark === "=" ? "locks" : "replaces";
  if (index === 0) return "sets";
  return isList(value) ? "appends" : isMapping(value) ? "merges" : "sets";
}

function stepAt(
  reader: Reader,
  place: ParameterPlace<FileMapping>,
  action: ExplanationStep["action"],
  value: Data,
): ExplanationStep {
  const { file, line } = placeInParameters(reader, place, "key").location;
  return {
    action,
    level: place.source.level,
    layer: layerOf(reader.layers, file)?.root,
    file,
    line,
    value: withoutMaps(value),
  };
}

/** A property file replaces a whole property. The files of a product merge mappings, and remove with null. */
function propertySteps(
  reader: Reader,
  propertyFiles: readonly Origin[],
  productFiles: readonly string[],
  given: Fields,
  path: readonly string[],
): ExplanationStep[] {
  const stepsIn = (level: Level, origin: Origin): ExplanationStep[] => {
    const written = valueAt(readData(reader, origin), origin.path);
    const { value: data, uses } = migrateValue(readMigrations(reader), "property", written ?? null);
    const value = valueAt(data, path);
    return value === undefined
      ? []
      : [stepAt(reader, { source: { level, origin, data, uses }, path }, "sets", value)];
  };
  const defaults = propertyFiles.flatMap((file) =>
    ["default", "overrides"].flatMap((key) => stepsIn("defaults", within(file, key))),
  );
  const ofProduct = productFiles
    .flatMap((file) => stepsIn("product", originOf(file)))
    .map((step, index): ExplanationStep => {
      if (index === 0) return step;
      return { ...step, action: step.value === null ? "removes" : isMapping(step.value) ? "merges" : "sets" };
    });
  const value = valueAt(given, path);
  const last = ofProduct.at(-1);
  const isImplied =
    value !== undefined &&
    (!last || (!isMapping(value) && !isDeepStrictEqual(last.value, withoutMaps(value))));
  return [
    ...defaults,
    ...ofProduct,
    ...(isImplied ? [{ action: "sets", level: "implied", value: withoutMaps(value) } as const] : []),
  ];
}
