import type { Data } from "../../base/data.ts";

export type KeyPath = readonly (string | number)[];

/** One mapping of parameters, as an author wrote it. */
export interface ParameterSource {
  readonly data: Data;
}

/** Where in a source something stands. The path has the keys as written, with their "~" or "=". */
export interface ParameterPlace<S extends ParameterSource = ParameterSource> {
  readonly source: S;
  readonly path: KeyPath;
}

export interface ParameterProblem<S extends ParameterSource = ParameterSource> {
  readonly code: `parameter-${"cycle" | "reference" | "syntax" | "type" | "locked" | "removal" | "limit"}`;
  readonly message: string;
  readonly at: ParameterPlace<S>;
  readonly notes?: readonly string[];
  /** The other places that the message should point at. */
  readonly related?: readonly (readonly [what: string, at: ParameterPlace<S>])[];
}

export class ParameterError<S extends ParameterSource = ParameterSource> extends Error {
  readonly problem: ParameterProblem<S>;

  constructor(problem: ParameterProblem<S>) {
    super(problem.message);
    this.problem = problem;
  }
}
