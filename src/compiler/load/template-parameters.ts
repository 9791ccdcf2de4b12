import * as v from "valibot";
import { isList, isMapping, own, type Data, type Fields } from "../../base/data.ts";
import { ContentError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean, nearest } from "../../base/diagnostics/suggest.ts";
import { within, type TemplateUse } from "../../model/content.ts";
import { flag } from "../../model/schema/scalars.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt, type Place } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { TemplateParameter } from "./templates.ts";

function placeOfParameter(reader: Reader, use: TemplateUse, name: string, part: "key" | "value"): Place {
  return placeOf(reader, within(use.origin, "vars", name), part);
}

export function unknownParameter(
  reader: Reader,
  use: TemplateUse,
  name: string,
  known: readonly string[],
): Diagnostic {
  const message = `the template "${use.name}" has no parameter "${name}"`;
  return errorAt(
    placeOfParameter(reader, use, name, "key"),
    "template-parameter",
    message,
    didYouMean(name, known),
  );
}

/** If one of the given names looks like a misspelling of the missing one, that is the mistake to show. */
export function missingParameter(
  reader: Reader,
  use: TemplateUse,
  name: string,
  suspects: readonly string[],
): Diagnostic {
  const misspelling = nearest(name, suspects);
  if (misspelling) return unknownParameter(reader, use, misspelling, [name]);
  const message = `the template "${use.name}" needs the parameter "${name}"`;
  return errorAt(placeOf(reader, within(use.origin, "name")), "template-parameter", message);
}

/** The given values, checked against the declared parameters, with defaults added and types applied. */
export function applyParameters(
  reader: Reader,
  use: TemplateUse,
  declared: Readonly<Record<string, TemplateParameter>>,
): Fields {
  const names = Object.keys(declared);
  const unknown = Object.keys(use.vars).filter((name) => !names.includes(name));
  const problems = unknown.map((name) => unknownParameter(reader, use, name, names));
  const values: Record<string, Data> = {};
  for (const [name, parameter] of Object.entries(declared)) {
    const given = own(use.vars, name) ?? parameter.default ?? undefined;
    if (given === undefined) {
      if (parameter.required) problems.push(missingParameter(reader, use, name, unknown));
      continue;
    }
    const value = convert(given, parameter.type);
    const problem =
      value === undefined ? `must be ${TYPE_NAMES[parameter.type]}` : violation(value, parameter);
    if (value !== undefined) values[name] = value;
    if (!problem) continue;
    const message = `the parameter "${name}" of the template "${use.name}" ${problem}`;
    problems.push(errorAt(placeOfParameter(reader, use, name, "value"), "template-parameter", message));
  }
  if (problems.length > 0) throw new ContentError(...problems);
  return values;
}

const TYPE_NAMES = {
  string: "text",
  integer: "a whole number",
  boolean: "true or false",
  list: "a list",
  mapping: "a mapping",
};

function convert(value: Data, type: TemplateParameter["type"]): Data | undefined {
  switch (type) {
    case "string":
      return typeof value === "object" ? undefined : String(value);
    case "integer":
      return typeof value !== "object" && /^(0|-?[1-9]\d{0,14})$/.test(String(value))
        ? Number(value)
        : undefined;
    case "boolean":
      return v.is(flag, value) ? v.parse(flag, value) : undefined;
    case "list":
      return isList(value) ? value : undefined;
    case "mapping":
      return isMapping(value) ? value : undefined;
  }
}

function violation(value: Data, { allowed, pattern }: TemplateParameter): string | undefined {
  for (const item of (isList(value) ? value : [value]).map(String)) {
    if (allowed && !allowed.includes(item)) return `cannot be "${item}"; it can be: ${allowed.join(", ")}`;
    if (pattern && !new RegExp(`^(?:${pattern})$`).test(item))
      return `cannot be "${item}"; it must match ${pattern}`;
  }
  return undefined;
}
