/** Says where a parameter under `kubernetes` is written, for diagnostics. */
import { isList } from "../../../base/data.ts";
import { type Diagnostic, error, type Location } from "../../../base/diagnostics/diagnostic.ts";
import {
  type FileMapping,
  mergeParameters,
  parameterSources,
  placeInParameters,
} from "../../../compiler/load/parameters.ts";
import { readPropertyFiles } from "../../../compiler/load/properties.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Parameters } from "../../../model/parameters/merge.ts";
import { inForce, type ParameterSetting } from "../../../model/parameters/slot.ts";
import type { KeyPath, ParameterPlace } from "../../../model/parameters/source.ts";
import { Reader } from "../../../tree/reader.ts";

/** The path starts below `kubernetes`, and is one in the merged parameters. */
export type Locator = (path: KeyPath) => Location | undefined;

export function parameterName(path: KeyPath): string {
  return ["kubernetes", ...path].join(":");
}

export function parameterError(
  locate: Locator,
  path: KeyPath,
  message: string,
  notes?: string[],
): Diagnostic {
  return error(
    "kubernetes-parameter",
    `the parameter ${parameterName(path)}: ${message}`,
    locate(path),
    notes,
  );
}

/** A build keeps only the merged values, so the first question reads the sources again. */
export function locatorOf({ session, sources: { summary, product } }: Resolution, target?: string): Locator {
  const reader = new Reader({ tree: session.scope.tree });
  let merged: Parameters<FileMapping> | undefined;
  return (path) => {
    if (!merged) {
      const given = summary.products.find(({ id }) => id === product.id)?.properties ?? {};
      const { defaults } = readPropertyFiles(reader, given);
      merged = mergeParameters(reader, parameterSources(reader, { ...product, target }, defaults)).merged;
    }
    const place = lastSettingOf(merged, ["kubernetes", ...path]);
    return place && placeInParameters(reader, place, "key").location;
  };
}

/** The highest level that sets the key or, if none does, the nearest key above it. */
function lastSettingOf(
  merged: Parameters<FileMapping>,
  path: KeyPath,
): ParameterPlace<FileMapping> | undefined {
  for (let depth = path.length; depth > 0; depth--) {
    const found = merged.find(path.slice(0, depth).map(String));
    if (!found) continue;
    const settings = inForce({ name: "", settings: [...found.settings] });
    const [index, ...inItem] = path.slice(depth);
    return (typeof index === "number" && placeOfItem(settings, index, inItem)) || settings.at(-1);
  }
  return undefined;
}

/** Lists concatenate across levels. After a removal or a reference, an index no longer tells where an item is written. */
function placeOfItem(
  settings: readonly ParameterSetting<FileMapping>[],
  index: number,
  inItem: KeyPath,
): ParameterPlace<FileMapping> | undefined {
  const places: ParameterPlace<FileMapping>[] = [];
  for (const { source, path, value, resolved } of settings) {
    if (resolved || !isList(value) || value.some((item) => typeof item === "string" && item.startsWith("~")))
      return undefined;
    places.push(...value.map((_, at) => ({ source, path: [...path, at, ...inItem] })));
  }
  return places[index];
}
