// Reading a tree's YAML files: through Jinja, then YAML, then the overrides of higher layers, then a schema.
import type * as v from "valibot";
import { isFields, overlayData, type Data, type Fields } from "../../base/data.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { Origin } from "../../model/content.ts";
import { locateYaml } from "../../syntax/yaml/index.ts";
import type { SourceFile } from "../layers.ts";
import type { Reader } from "../reader.ts";
import { expand } from "./expand.ts";
import { errorAt, verbatim, type Expansion, type Place } from "./place.ts";
import { checkAgainst } from "./validate.ts";
import { checkVerbatimTags } from "./verbatim-tags.ts";
import { parseSource, placeInSource } from "./yaml-source.ts";

/** The root node of a YAML file. With a context, the file is rendered with Jinja before it is parsed. */
export function originOf(file: string, context?: Fields): Origin {
  return context ? { file, path: [], context } : { file, path: [] };
}

export function originOfSource({ file, overrides }: SourceFile, context?: Fields): Origin {
  return overrides ? { ...originOf(file, context), overrides } : originOf(file, context);
}

export function expansionOf(reader: Reader, { file, context }: Origin): Expansion {
  return context ? expand(reader, file, context) : verbatim(reader, file);
}

/** The data of a file, with the keys that higher layers override. */
export function readData(reader: Reader, origin: Origin): Data {
  const read = (file: string): Data => {
    const source = expansionOf(reader, { ...origin, file });
    const data = parseSource(reader, source);
    if (!origin.context) checkVerbatimTags(reader, source, data);
    return data;
  };
  const higher = (origin.overrides ?? []).map((file) => read(file) ?? {});
  return higher.reduce(overlayData, read(origin.file));
}

export function readDocument<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  schema: Schema,
): v.InferOutput<Schema> {
  return validate(reader, origin, readData(reader, origin), schema);
}

/** As `readDocument`, but undefined if the file has `documentation_complete: false` and drafts are not wanted. */
export function readFinishedDocument<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  schema: Schema,
): v.InferOutput<Schema> | undefined {
  const data = readData(reader, origin);
  return isLeftOut(reader, data) ? undefined : validate(reader, origin, data, schema);
}

/** True for the data of a file with `documentation_complete: false`, unless drafts are wanted. */
export function isLeftOut(reader: Reader, data: Data): boolean {
  const unfinished = isFields(data) && /^(false|no|off)$/i.test(String(data.documentation_complete));
  return unfinished && !reader.scope.tree.options.drafts;
}

export function validate<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  data: Data,
  schema: Schema,
): v.InferOutput<Schema> {
  return checkAgainst(schema, data, origin, (node, part) => placeOf(reader, node, part));
}

/**
 * Where the author wrote a node, in the highest layer that has it; with `text`, the first place in it that holds that
 * text.
 */
export function placeOf(
  reader: Reader,
  origin: Origin,
  part: "key" | "value" = "value",
  text?: string,
): Place {
  const holder = origin.overrides?.findLast(
    (file) => locateYaml(expansionOf(reader, { ...origin, file }).text, origin.path)?.exact,
  );
  return placeInSource(
    expansionOf(reader, { ...origin, file: holder ?? origin.file }),
    origin.path,
    part,
    text,
  );
}

type UnknownKind =
  | "control"
  | "group"
  | "level"
  | "platform"
  | "policy"
  | "product"
  | "profile"
  | "reference"
  | "rule"
  | "template"
  | "variable";

/** Reports an unknown name, and suggests the nearest known one. */
export function reportUnknown(
  reader: Reader,
  kind: UnknownKind,
  name: string,
  origin: Origin,
  known: Iterable<string>,
): void {
  const place = placeOf(reader, origin, "value", name);
  reader.report(errorAt(place, `unknown-${kind}`, `no ${kind} "${name}"`, didYouMean(name, known)));
}
