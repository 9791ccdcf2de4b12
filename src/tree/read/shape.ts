import type * as v from "valibot";
import { entriesOf, isFields, isList, type Data } from "../../base/data.ts";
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
export function shapeProblemsOf(schema: v.GenericSchema, data: Data): ShapeProblem[] {
  const problems: ShapeProblem[] = [];
  const path: (string | number)[] = [];

  const visitPart = (part: ContainerSchema, inner: Data, step: string | number): void => {
    if (typeof inner !== "object") return;
    path.push(step);
    visit(part, inner);
    path.pop();
  };
  const visit = ({ type, wrapped, item, value, entries, options }: ContainerSchema, node: Data): void => {
    if (typeof node !== "object" || node === null) return;
    if (wrapped) visit(wrapped, node);
    else if (type === "union") {
      const mapping = isFields(node) ? options?.find((option) => "entries" in option) : undefined;
      if (mapping) visit(mapping as v.GenericSchema, node);
    } else if (isList(node)) {
      if (item) node.forEach((inner, index) => visitPart(item, inner, index));
      else if (entries || value) problems.push({ kind: "no-mapping", path: [...path] });
    } else if (entries || value) {
      const given = entriesOf(node);
      for (const [key, inner] of given) {
        const part = entries ? Object.hasOwn(entries, key) && entries[key] : !isSkipped(node, key) && value;
        if (part) visitPart(part, inner, key);
        else if (type !== "loose_object") {
          const absent = Object.keys(entries ?? {}).filter(
            (name) => !given.some(([other]) => other === name),
          );
          const meant = nearest(key, absent);
          if (type !== "object" || meant) problems.push({ kind: "unknown-key", path: [...path, key], meant });
        }
      }
    }
  };

  visit(schema, data);
  return problems;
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
