import * as v from "valibot";
import {
  ContentError,
  type Diagnostic,
  formatLocation,
  startOf,
  warning,
} from "../diagnostics/diagnostic.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { type Origin, within } from "../model/content.ts";
import { type Data, type Fields, isFields } from "../model/data.ts";
import { locateYaml, parseYaml, YamlError } from "../yaml/index.ts";
import { errorAt, expand, type Expansion, type Place, verbatim } from "./expand.ts";
import type { Reader } from "./reader.ts";

/** The top of a YAML file. With a context, it goes through Jinja first. */
export function originOf(file: string, context?: Fields): Origin {
  return context ? { file, path: [], context } : { file, path: [] };
}

function expansionOf(reader: Reader, { file, context }: Origin): Expansion {
  return context ? expand(reader, file, context) : verbatim(reader, file);
}

export function readData(reader: Reader, origin: Origin): Data {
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
      ? new ContentError(errorAt(source.placeOf(cause.offset), "yaml", cause.message))
      : cause;
  }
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
  const result = v.safeParse(schema, withoutEmptyKeys(data));
  if (result.success) return result.output;
  throw new ContentError(...result.issues.map((issue) => explainIssue(reader, origin, schema, issue)));
}

function explainIssue(
  reader: Reader,
  origin: Origin,
  schema: v.GenericSchema,
  issue: v.BaseIssue<unknown>,
): Diagnostic {
  const path = (issue.path ?? []).map(({ key }) => key as string | number);
  const at = within(origin, ...path);
  const deeper = issue.issues?.find((inner) => inner.path);
  if (deeper) return explainIssue(reader, at, schemaAt(schema, path) ?? schema, deeper);

  const key = String(path.findLast((step) => typeof step === "string") ?? "");
  const aboutKey = issue.path?.at(-1)?.origin === "key";
  if (aboutKey && issue.expected === "never") {
    const holder = schemaAt(schema, path.slice(0, -1));
    const known = holder && "entries" in holder ? Object.keys(holder.entries as v.ObjectEntries) : [];
    return errorAt(placeOf(reader, at, "key"), "unknown-key", `unknown key "${key}"`, didYouMean(key, known));
  }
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

/** The part of a schema that checks the node at a path; of a union, its mapping. */
function schemaAt(
  schema: v.GenericSchema | undefined,
  path: readonly (string | number)[],
): v.GenericSchema | undefined {
  type Parts = Partial<
    Record<"wrapped" | "item" | "value", v.GenericSchema> & {
      entries: v.ObjectEntries;
      options: v.GenericSchema[];
    }
  >;
  const parts = (schema ?? {}) as Parts;
  if (parts.wrapped) return schemaAt(parts.wrapped, path);
  if (schema?.type === "union")
    return schemaAt(
      parts.options?.find((option) => "entries" in option),
      path,
    );
  const [step, ...rest] = path;
  return step === undefined ? schema : schemaAt(parts.entries?.[step] ?? parts.item ?? parts.value, rest);
}

/** Where the author wrote a node; with `text`, the first place in it that holds that text. */
export function placeOf(
  reader: Reader,
  origin: Origin,
  part: "key" | "value" = "value",
  text?: string,
): Place {
  const source = expansionOf(reader, origin);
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
