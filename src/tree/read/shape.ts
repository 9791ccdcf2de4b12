import type * as v from "valibot";
import { type Data, entriesOf, isFields, isList } from "../../base/data.ts";
import { nearest } from "../../base/diagnostics/suggest.ts";

type Path = readonly (string | number)[];

export type Misfit =
  | { readonly kind: "no-mapping"; readonly path: Path }
  | { readonly kind: "unknown-key"; readonly path: Path; readonly meant?: string };

/** What the kinds of schema that hold other schemas have between them. */
interface Parts {
  readonly type: string;
  readonly wrapped?: v.GenericSchema;
  readonly item?: v.GenericSchema;
  readonly value?: v.GenericSchema;
  readonly entries?: v.ObjectEntries;
  readonly options?: readonly v.GenericSchema[];
}

/**
 * The mistakes of structure that valibot passes over: it takes a list for a mapping, stops at the first
 * unknown key, and skips keys such as "constructor". A plain `object` lets strange keys through, as upstream
 * trees have them, but not one that looks like a slip for a key that is absent.
 */
export function misfitsOf(schema: v.GenericSchema, data: Data, path: Path = []): Misfit[] {
  if (typeof data !== "object" || data === null) return [];
  const { type, wrapped, item, value, entries, options } = schema as Parts;
  if (wrapped) return misfitsOf(wrapped, data, path);
  if (type === "union") {
    const mapping = isFields(data) ? options?.find((option) => "entries" in option) : undefined;
    return mapping ? misfitsOf(mapping, data, path) : [];
  }
  if (isList(data)) {
    if (item) return data.flatMap((inner, index) => misfitsOf(item, inner, [...path, index]));
    return entries || value ? [{ kind: "no-mapping", path }] : [];
  }
  if (!entries && !value) return [];

  const given = entriesOf(data);
  return given.flatMap(([key, inner]): Misfit[] => {
    const part = entries ? Object.hasOwn(entries, key) && entries[key] : !isSkipped(data, key) && value;
    if (part) return misfitsOf(part as v.GenericSchema, inner, [...path, key]);
    if (type === "loose_object") return [];
    const absent = Object.keys(entries ?? {}).filter((name) => !given.some(([other]) => other === name));
    const meant = nearest(key, absent);
    return type === "object" && !meant ? [] : [{ kind: "unknown-key", path: [...path, key], meant }];
  });
}

/** valibot leaves these keys out of a record, and sees nothing in a Map, which a numeric key brings about. */
function isSkipped(mapping: Data, key: string): boolean {
  return key in Object.prototype || key === "prototype" || (mapping instanceof Map && /^-?\d/.test(key));
}

/** Whether what valibot found at a path only follows from a misfit. */
export function follows(path: Path, misfit: Misfit): boolean {
  const isBelow = (top: Path): boolean => top.every((step, index) => String(step) === String(path[index]));
  if (isBelow(misfit.path)) return true;
  return (
    misfit.kind === "unknown-key" && !!misfit.meant && isBelow([...misfit.path.slice(0, -1), misfit.meant])
  );
}
