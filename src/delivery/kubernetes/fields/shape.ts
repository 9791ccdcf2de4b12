/** The words in which kinds.ts and ignition.ts describe objects. A shape lists what it doubts in a value. */
import { type Data, isFields, isList, own } from "../../../base/data.ts";
import { nearest } from "../../../base/diagnostics/suggest.ts";

/**
 * - `wrong`: every release of the cluster refuses it, or passes over it.
 * - `unknown`: the tables lack it, though a newer release may have it.
 * - `unchecked`: the tables do not describe this part of the object.
 */
export interface Doubt {
  readonly level: "wrong" | "unknown" | "unchecked";
  readonly path: readonly (string | number)[];
  /** Completes a sentence that starts with the path. */
  readonly problem: string;
}

export type Shape = (value: Data) => Doubt[];
type Members = Readonly<Record<string, Shape>>;

export function wrong(problem: string, ...path: Doubt["path"]): Doubt[] {
  return [{ level: "wrong", path, problem }];
}

export const anything: Shape = () => [];
export const unchecked: Shape = () => [{ level: "unchecked", path: [], problem: "is not checked" }];

export const text: Shape = (value) => (typeof value === "string" ? [] : wrong("must be text"));
export const integer: Shape = (value) => (Number.isInteger(value) ? [] : wrong("must be a whole number"));
export const flag: Shape = (value) => (typeof value === "boolean" ? [] : wrong("must be true or false"));

export function matching(pattern: RegExp, what: string): Shape {
  return (value) => (typeof value === "string" && pattern.test(value) ? [] : wrong(`must be ${what}`));
}

export function oneOf(...choices: readonly string[]): Shape {
  return (value) => {
    if (typeof value !== "string") return text(value);
    if (choices.includes(value)) return [];
    const meant = choices.find((choice) => choice.toLowerCase() === value.toLowerCase());
    if (meant) return wrong(`cannot be "${value}"; did you mean "${meant}"?`);
    return [{ level: "unknown", path: [], problem: `is not known to allow "${value}"` }];
  };
}

export function listOf(item: Shape): Shape {
  return (value) =>
    isList(value) ? value.flatMap((each, index) => under(index, item(each))) : wrong("must be a list");
}

export function mapOf(item: Shape): Shape {
  return open({}, item);
}

/** A mapping with these keys and no others. A key that is close to a known one is taken for a slip. */
export function fields(members: Members): Shape {
  return mapping((key) => {
    const meant = nearest(key, Object.keys(members));
    const stray = (): Doubt[] =>
      meant
        ? wrong(`is not a field; did you mean "${meant}"?`)
        : [{ level: "unknown", path: [], problem: "is not a known field" }];
    return own(members, key) ?? stray;
  });
}

/** A mapping whose other keys have the shape `rest`. */
export function open(members: Members, rest: Shape = anything): Shape {
  return mapping((key) => own(members, key) ?? rest);
}

export function requiring(keys: readonly string[], shape: Shape): Shape {
  return (value) => {
    const missing = isFields(value) && keys.find((key) => (value[key] ?? null) === null);
    return missing ? wrong("is missing", missing) : shape(value);
  };
}

/** Members that are all described by one shape, from their names with spaces between. */
export function each(names: string, shape: Shape): Members {
  return Object.fromEntries(names.split(" ").map((name) => [name, shape]));
}

/** What null does depends on the field and on the kind of patch, so it is never called wrong. */
function mapping(shapeOf: (key: string) => Shape): Shape {
  return (value) =>
    isFields(value)
      ? Object.entries(value).flatMap(([key, item]) =>
          under(key, (item === null ? unchecked : shapeOf(key))(item)),
        )
      : wrong("must be a mapping");
}

function under(step: string | number, doubts: readonly Doubt[]): Doubt[] {
  return doubts.map((doubt) => ({ ...doubt, path: [step, ...doubt.path] }));
}
