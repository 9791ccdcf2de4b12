/** The parameters `resources` and `patches`, as demands that are merged and enforced along with those of fixes. */
import { type Data, type Fields, isFields, isList } from "../../../base/data.ts";
import { ContentError, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { valueAt } from "../../../model/migrations/migration.ts";
import type { KeyPath } from "../../../model/parameters/source.ts";
import { itemKeyOf } from "../combine.ts";
import type { Demand } from "../demand.ts";
import { doubtAbout } from "../fields/kinds.ts";
import { type ExportName, withLabels } from "../marks.ts";
import type { KubernetesObject, ObjectType } from "../objects.ts";
import { scopeProblemOf } from "../resources.ts";
import { type Locator, parameterError, parameterName } from "./places.ts";
import type { Extensions } from "./schema.ts";

const HOLDS = [
  ["resources", "whole"],
  ["patches", "patch"],
] as const;

export function declaredDemands(
  extensions: Extensions,
  owner: ExportName,
  locate: Locator,
): { demands: Demand[]; warnings: Diagnostic[] } {
  const demands: Demand[] = [];
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  for (const [section, hold] of HOLDS) {
    for (const [key, declared] of Object.entries(extensions[section])) {
      const problemAt = (path: KeyPath, message: string): Diagnostic =>
        parameterError(locate, [section, key, ...path], message);
      const object = withoutNulls(declared as Fields) as KubernetesObject;
      const scopeProblem = scopeProblemOf(object);
      if (scopeProblem) errors.push(problemAt(["metadata"], `its ${scopeProblem}`));
      for (const path of repeatedItems(object, object as Fields, []))
        errors.push(
          problemAt(
            path,
            `is given twice; lists concatenate, so put "~" before the list's key to replace it`,
          ),
        );
      const doubt = doubtAbout(object);
      if (doubt?.level === "wrong") errors.push(problemAt(doubt.path, doubt.problem));
      if (doubt?.level === "unknown")
        warnings.push({ ...problemAt(doubt.path, doubt.problem), severity: "warning" });
      demands.push({
        source: {
          kind: "parameter",
          id: parameterName([section, key]),
          locate: () => locate([section, key]),
        },
        object: hold === "whole" ? withLabels(object, owner) : object,
        hold,
        isChecked: !doubt,
      });
    }
  }
  if (errors.length > 0) throw new ContentError(...errors);
  return { demands, warnings };
}

/** Null is how a level takes away what a lower one gave. In a patch it would delete the field from the cluster. */
function withoutNulls(value: Data): Data {
  if (isList(value)) return value.map(withoutNulls);
  if (!isFields(value)) return value;
  const kept = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutNulls(item)]));
}

/** Such as a second container with the name of the first. */
function repeatedItems(type: ObjectType, value: Data, path: KeyPath): KeyPath[] {
  if (isFields(value))
    return Object.entries(value).flatMap(([key, item]) => repeatedItems(type, item, [...path, key]));
  if (!isList(value)) return [];
  const key = itemKeyOf(type, String(path.at(-1))) ?? "";
  const ids = value.map((item) => valueAt(item, [key]));
  return value.flatMap((item, index) =>
    ids[index] !== undefined && ids.indexOf(ids[index]) < index
      ? [[...path, index, key]]
      : repeatedItems(type, item, [...path, index]),
  );
}
