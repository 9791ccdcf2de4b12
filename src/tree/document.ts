import * as v from "valibot";
import { type Data, type Fields, isFields, overlayData } from "../base/data.ts";
import {
  ContentError,
  type Diagnostic,
  formatLocation,
  startOf,
  warning,
} from "../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";
import { type Origin, within } from "../model/content.ts";
import { locateYaml, parseYaml, YamlError } from "../syntax/yaml/index.ts";
import { errorAt, expand, type Expansion, type Place, verbatim } from "./expand.ts";
import type { SourceFile } from "./layers.ts";
import type { Reader } from "./reader.ts";
import { follows, type Misfit, misfitsOf } from "./shape.ts";

/** The top of a YAML file. With a context, it goes through Jinja first. */
export function originOf(file: string, context?: Fields): Origin {
  return context ? { file, path: [], context } : { file, path: [] };
}

export function originOfSource({ file, overrides }: SourceFile, context?: Fields): Origin {
  return overrides ? { ...originOf(file, context), overrides } : originOf(file, context);
}

export function expansionOf(reader: Reader, { file, context }: Origin): Expansion {
  return context ? expand(reader, file, context) : verbatim(reader, file);
}

export function readData(reader: Reader, origin: Origin): Data {
  const higher = (origin.overrides ?? []).map((file) => readFile(reader, { ...origin, file }) ?? {});
  return higher.reduce(overlayData, readFile(reader, origin));
}

function readFile(reader: Reader, origin: Origin): Data {
  const source = expansionOf(reader, origin);
  try {
    const { value, duplicates } = parseYaml(source.text);
    for (const { key, first, second } of duplicates) {
      const { location } = source.placeOf(second, key.length);
      const other = `the first is at ${formatLocation(source.placeOf(first).location)}`;
      reader.report(warning("duplicate-key", `"${key}" is given twice; the last wins`, location, [other]));
    }
    return value;
  } catch (cause) {
    throw cause instanceof YamlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "yaml", cause.message, noBreakNotes(source)))
      : cause;
  }
}

/** Text pasted from a web page or a word processor has spaces that look right and are not. */
function noBreakNotes(source: Expansion): string[] {
  const offset = source.text.search(/(?<=^ *(?:-|[\w@.-]+:)?)\u00a0/m);
  if (offset < 0) return [];
  return [`there is a no-break space at ${formatLocation(source.placeOf(offset).location)}: use a plain one`];
}

export function readDocument<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  schema: Schema,
): v.InferOutput<Schema> {
  return validate(reader, origin, readData(reader, origin), schema);
}

/** Nothing, if the file says that it is not ready to be built. */
export function readFinishedDocument<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  schema: Schema,
): v.InferOutput<Schema> | undefined {
  const data = readData(reader, origin);
  const unfinished = isFields(data) && /^(false|no|off)$/i.test(String(data.documentation_complete));
  return unfinished ? undefined : validate(reader, origin, data, schema);
}

/** A key with no value counts as absent: Jinja often leaves one behind. */
function withoutEmptyKeys(data: Data): Data {
  if (!isFields(data)) return data ?? {};
  return Object.values(data).includes(null)
    ? Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null))
    : data;
}

export function validate<Schema extends v.GenericSchema>(
  reader: Reader,
  origin: Origin,
  data: Data,
  schema: Schema,
): v.InferOutput<Schema> {
  const given = withoutEmptyKeys(data);
  const result = v.safeParse(schema, given);
  const misfits = misfitsOf(schema, given);
  if (result.success && misfits.length === 0) return result.output;
  throw new ContentError(
    ...misfits.map((misfit) => explainMisfit(reader, origin, misfit)),
    ...(result.issues ?? [])
      .flatMap((issue) => innermost(issue))
      .filter(({ path }) => !misfits.some((misfit) => follows(path, misfit)))
      .map(({ issue, path }) => explainIssue(reader, origin, issue, path)),
  );
}

/** Of a union, the issues of the option that the data came nearest to. */
function innermost(
  issue: v.BaseIssue<unknown>,
  above: Origin["path"] = [],
): { issue: v.BaseIssue<unknown>; path: Origin["path"] }[] {
  const path = [...above, ...(issue.path ?? []).map(({ key }) => key as string | number)];
  const deeper = issue.issues?.filter((inner) => inner.path) ?? [];
  return deeper.length > 0 ? deeper.flatMap((inner) => innermost(inner, path)) : [{ issue, path }];
}

function lastKey(path: Origin["path"]): string {
  return path.findLast((step) => typeof step === "string") ?? "";
}

function explainMisfit(reader: Reader, origin: Origin, misfit: Misfit): Diagnostic {
  const at = within(origin, ...misfit.path);
  const key = lastKey(at.path);
  if (misfit.kind === "no-mapping") {
    const message = `${key && `${key}: `}expected a mapping, not a list`;
    return errorAt(placeOf(reader, at), "invalid-value", message);
  }
  const notes = misfit.meant ? didYouMean(key, [misfit.meant]) : [];
  return errorAt(placeOf(reader, at, "key"), "unknown-key", `unknown key "${key}"`, notes);
}

function explainIssue(
  reader: Reader,
  origin: Origin,
  issue: v.BaseIssue<unknown>,
  path: Origin["path"],
): Diagnostic {
  const at = within(origin, ...path);
  const key = lastKey(at.path);
  const aboutKey = issue.path?.at(-1)?.origin === "key";
  if (aboutKey && issue.input === undefined)
    return errorAt(placeOf(reader, at, "key"), "missing-key", `"${key}" is required`);

  const place = placeOf(reader, at, aboutKey ? "key" : "value");
  if (issue.type === "picklist") {
    const options = [...(issue.expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
    const notes = [...didYouMean(String(issue.input), options), `it can be: ${options.join(", ")}`];
    return errorAt(place, "invalid-value", `${issue.received} is not allowed in "${key}"`, notes);
  }
  const message = /object|record/.test(issue.type) ? "expected a mapping" : issue.message;
  return errorAt(place, "invalid-value", key ? `${key}: ${message}` : message);
}

/** Where the author wrote a node; with `text`, the first place in it that holds that text. */
export function placeOf(
  reader: Reader,
  origin: Origin,
  part: "key" | "value" = "value",
  text?: string,
): Place {
  const holder = origin.overrides?.findLast(
    (file) => locateYaml(expansionOf(reader, { ...origin, file }).text, origin.path)?.exact,
  );
  const source = expansionOf(reader, { ...origin, file: holder ?? origin.file });
  const node = locateYaml(source.text, origin.path);
  if (!node) return { location: startOf(origin.file), notes: [] };
  const { start, end } = part === "key" || !node.exact ? (node.key ?? node.value) : node.value;
  const inner = text ? source.text.slice(start, end).indexOf(text) : -1;
  return inner < 0 ? source.placeOf(start, end - start) : source.placeOf(start + inner, text?.length);
}

/** Reports a name that stands for nothing, and suggests the nearest that does. */
export function reportUnknown(
  reader: Reader,
  kind: string,
  name: string,
  origin: Origin,
  known: Iterable<string>,
): void {
  const place = placeOf(reader, origin, "value", name);
  reader.report(errorAt(place, `unknown-${kind}`, `no ${kind} "${name}"`, didYouMean(name, known)));
}
