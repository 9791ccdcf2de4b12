import * as v from "valibot";
import { isFields, type Data } from "../../base/data.ts";
import { ContentError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { within, type Origin } from "../../model/content.ts";
import { errorAt, type Place } from "./place.ts";
import { isCausedBy, shapeProblemsOf, type ShapeProblem } from "./shape.ts";

/** Finds where the author wrote a node's key or value. */
type Locate = (node: Origin, part: "key" | "value") => Place;

/** A key with no value counts as absent: Jinja often leaves one behind. */
function withoutEmptyKeys(data: Data): Data {
  if (!isFields(data)) return data ?? {};
  return Object.values(data).includes(null)
    ? Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null))
    : data;
}

/** Returns the validated data, or throws all its errors, each located where the author wrote it. */
export function checkAgainst<Schema extends v.GenericSchema>(
  schema: Schema,
  data: Data,
  top: Origin,
  locate: Locate,
): v.InferOutput<Schema> {
  const given = withoutEmptyKeys(data);
  const result = v.safeParse(schema, given);
  const problems = shapeProblemsOf(schema, given);
  if (result.success && problems.length === 0) return result.output;
  throw new ContentError(
    ...problems.map((problem) => explainShapeProblem(top, locate, problem)),
    ...(result.issues ?? [])
      .flatMap((issue) => innermost(issue))
      .filter(({ path }) => !problems.some((problem) => isCausedBy(path, problem)))
      .map(({ issue, path }) => explainIssue(top, locate, issue, path)),
  );
}

/** For a union, the issues inside the options whose outer type matched: they say more than "no option matches". */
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

function explainShapeProblem(top: Origin, locate: Locate, problem: ShapeProblem): Diagnostic {
  const at = within(top, ...problem.path);
  const key = lastKey(at.path);
  if (problem.kind === "no-mapping") {
    const message = `${key && `${key}: `}expected a mapping, not a list`;
    return errorAt(locate(at, "value"), "invalid-value", message);
  }
  const notes = problem.meant ? didYouMean(key, [problem.meant]) : [];
  return errorAt(locate(at, "key"), "unknown-key", `unknown key "${key}"`, notes);
}

function explainIssue(
  top: Origin,
  locate: Locate,
  issue: v.BaseIssue<unknown>,
  path: Origin["path"],
): Diagnostic {
  const at = within(top, ...path);
  const key = lastKey(at.path);
  const aboutKey = issue.path?.at(-1)?.origin === "key";
  if (aboutKey && issue.input === undefined)
    return errorAt(locate(at, "key"), "missing-key", `"${key}" is required`);

  const place = locate(at, aboutKey ? "key" : "value");
  if (issue.type === "picklist") {
    const options = [...(issue.expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
    const notes = [...didYouMean(String(issue.input), options), `it can be: ${options.join(", ")}`];
    return errorAt(
      place,
      "invalid-value",
      `${issue.received} is not allowed ${aboutKey ? "as a key here" : `in "${key}"`}`,
      notes,
    );
  }
  const message = /object|record/.test(issue.type) ? "expected a mapping" : issue.message;
  return errorAt(place, "invalid-value", key ? `${key}: ${message}` : message);
}
