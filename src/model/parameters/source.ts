import type { Data } from "../../base/data.ts";

export type KeyPath = readonly (string | number)[];

/** One mapping of parameters, as an author wrote it. */
export interface Source {
  readonly data: Data;
}

/** Where in a source something stands. The path has the keys as written, with their "~" or "=". */
export interface Spot<S extends Source = Source> {
  readonly source: S;
  readonly path: KeyPath;
}

export interface Problem<S extends Source = Source> {
  readonly code: `parameter-${"cycle" | "reference" | "syntax" | "type" | "locked" | "removal" | "limit"}`;
  readonly message: string;
  readonly at: Spot<S>;
  readonly notes?: readonly string[];
  /** The other places that the message should point at. */
  readonly related?: readonly (readonly [what: string, at: Spot<S>])[];
}

export class ParameterError<S extends Source = Source> extends Error {
  readonly problem: Problem<S>;

  constructor(problem: Problem<S>) {
    super(problem.message);
    this.problem = problem;
  }
}
