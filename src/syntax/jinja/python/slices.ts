import { EvaluationError } from "../errors.ts";
import { asInteger, codePoints, Tuple, wrongTypeError, typeName, type Value } from "./values.ts";

export function slice(target: Value, start: Value = null, stop: Value = null, step: Value = null): Value {
  if (typeof target === "string") return sliceText(target, start, stop, step);
  if (Array.isArray(target)) return pick(target, start, stop, step);
  if (target instanceof Tuple) return new Tuple(pick(target.items, start, stop, step));
  throw wrongTypeError(`cannot slice ${typeName(target)}`, target);
}

export function sliceText(text: string, start: Value, stop: Value, step: Value = null): string {
  if (step !== null || typeof codePoints(text) !== "string")
    return pick(Array.from(text), start, stop, step).join("");
  return text.slice(start === null ? 0 : asInteger(start), stop === null ? undefined : asInteger(stop));
}

function pick<Item>(items: readonly Item[], start: Value, stop: Value, step: Value): Item[] {
  const stride = step === null ? 1 : asInteger(step);
  if (stride === 0) throw new EvaluationError("the step of a slice cannot be zero");
  // Walking backwards is walking forwards over the reversed items, where index i is at -1 - i.
  const place = (bound: Value): number | undefined =>
    bound === null ? undefined : stride > 0 ? asInteger(bound) : -1 - asInteger(bound);
  return (stride > 0 ? items : items.toReversed())
    .slice(place(start), place(stop))
    .filter((_, index) => index % stride === 0);
}
