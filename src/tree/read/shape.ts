import type * as v from "valibot";
import { type Data, entriesOf, isFields, isList } from "../../base/data.ts";
import { nearest } from "../../base/diagnostics/suggest.ts";

type Path = readonly (string | number)[];

export type ShapeProblem =
  | { readonly kind: "no-mapping"; readonly path: Path }
  | { readonly kind: "unknown-key"; readonly path: Path; readonly meant?: string };

/**
 * The fields in which valibot's container schemas (optional, array, record, object, union) keep their inner schemas.
 */
interface ContainerSchema {
  readonly type: string;
  readonly wrapped?: v.GenericSchema;
  readonly item?: v.GenericSchema;
  readonly value?: v.GenericSchema;
  readonly entries?: v.ObjectEntries;
  readonly options?: readonly v.GenericSchema[];
}

/**
 * The mistakes of structure that valibot passes over: it takes a list for a mapping, stops at the first
 * unknown key, and skips keys such as "constructor". A plain `object` allows unknown keys, as upstream
 * trees have them, unless one looks like a misspelling of a key that is absent.
 */
export function shapeProblemsOf(schema: v.GenericSchema, data: Data, path: Path = []): ShapeProblem[] {
  if (typeof data !== "object" || data === null) return [];
  const { type, wrapped, item, value, entries, options } = schema as ContainerSchema;
  if (wrapped) return shapeProblemsOf(wrapped, data, path);
  if (type === "union") {
    const mapping = isFields(data) ? options?.find((option) => "entries" in option) : undefined;
    return mapping ? shapeProblemsOf(mapping, data, path) : [];
  }
  if (isList(data)) {
    if (item) return data.flatMap((inner, index) => shapeProblemsOf(item, inner, [...path, index]));
    return entries || value ? [{ kind: "no-mapping", path }] : [];
  }
  if (!entries && !value) return [];

  const given = entriesOf(data);
  return given.flatMap(([key, inner]): ShapeProblem[] => {
    const part = entries ? Object.hasOwn(entries, key) && entries[key] : !isSkipped(data, key) && value;
    if (part) return shapeProblemsOf(part as v.GenericSchema, inner, [...path, key]);
    if (type === "loose_object") return [];
    const absent = Object.keys(entries ?? {}).filter((name) => !given.some(([other]) => other === name));
    const meant = nearest(key, absent);
    return type === "object" && !meant ? [] : [{ kind: "unknown-key", path: [...path, key], meant }];
  });
}

/** valibot leaves these keys out of a record, and sees no keys in a Map. A numeric key makes a mapping a Map. */
function isSkipped(mapping: Data, key: string): boolean {
  return key in Object.prototype || key === "prototype" || (mapping instanceof Map && /^-?\d/.test(key));
}

/** True when valibot's issue at `path` is only a consequence of `problem`, and so need not be reported. */
export function isCausedBy(path: Path, problem: ShapeProblem): boolean {
  const isBelow = (top: Path): boolean => top.every((step, index) => String(step) === String(path[index]));
  if (isBelow(problem.path)) return true;
  return (
    problem.kind === "unknown-key" &&
    !!problem.meant &&
    isBelow([...problem.path.slice(0, -1), problem.meant])
  );
}
