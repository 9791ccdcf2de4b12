import { Unexportable } from "./errors.ts";

const MAX_WORK = 2_000_000;

/** Counts one step and the bytes that it handles. It throws when a template has done too much. */
export type Spend = (bytes: number) => void;

/** A template may do `MAX_WORK` beyond printing its own `size`, so that length alone is no reason to refuse it. */
export function budgetFor(size: number): Spend {
  let work = -size;
  return (bytes) => {
    work += bytes + 1;
    if (work > MAX_WORK) throw new Unexportable("its template expands to too much text");
  };
}
