import type { Fields } from "../../base/data.ts";
import { type Origin, within } from "../../model/content.ts";
import { propertiesSchema } from "../../model/schema/tree.ts";
import { propertyFiles } from "../../tree/index.ts";
import { migrateFields } from "../../tree/migrations/fields.ts";
import { originOf, readDocument } from "../../tree/read/document.ts";
import { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";
import { mergeParameters, parameterSources, type ProductTarget } from "./parameters.ts";

/** All that templates can read. Only a product that has parameters gets the name `parameters`. */
export const propertiesUnit = defineUnit(
  "properties",
  (reader, subject: ProductTarget): Fields | undefined => {
    const { properties, defaults } = readPropertyFiles(reader, subject.properties);
    if (!properties) return undefined;
    const sources = parameterSources(reader, subject, defaults);
    return sources.length > 0
      ? { ...properties, parameters: mergeParameters(reader, sources).values }
      : properties;
  },
);

interface PropertyFiles {
  /** Absent if a file is wrong. */
  readonly properties?: Fields;
  readonly files: readonly Origin[];
  /** Those of the files that have parameters. */
  readonly defaults: readonly Origin[];
}

/** Each property file sees the product's own keys and the files before it. A product's own key wins. */
export function readPropertyFiles(reader: Reader, ofProduct: Fields): PropertyFiles {
  const given = Object.fromEntries(Object.entries(ofProduct).filter(([key]) => key !== "parameters"));
  const files: Origin[] = [];
  const defaults: Origin[] = [];
  let properties = given;
  let sound = true;
  for (const file of propertyFiles(reader)) {
    const origin = originOf(file, properties);
    const source = reader.attempt(() => readDocument(reader, origin, propertiesSchema));
    const current = (key: "default" | "overrides"): Fields =>
      migrateFields(reader, "property", within(origin, key), source?.[key] ?? {});
    if (source) properties = { ...properties, ...current("default"), ...current("overrides"), ...given };
    else sound = false;
    files.push(origin);
    if (source?.parameters) defaults.push(origin);
  }
  return { properties: sound ? properties : undefined, files, defaults };
}
