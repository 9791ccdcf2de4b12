import type { Expression } from "../../model/applicability/expression.ts";
import type { Stream } from "../stream/model.ts";
import type { Surface } from "./tree-checks/surface.ts";

/** Former names and what took their place, without XCCDF prefixes. A selector's key is `variable=selector`. */
export type DeclaredSuccessors = Partial<
  Record<"profile" | "rule" | "variable" | "selector", ReadonlyMap<string, readonly string[]>>
>;

/** For a rule's former id, the ids that continue it according to the history. */
export type HistoricalSuccessors = ReadonlyMap<
  string,
  readonly { readonly name: string; readonly inferred: boolean }[]
>;

/** The old or the new side of a comparison: one product of one release. */
export interface ProductRelease {
  readonly stream: Stream;
  /** What the tree that the stream was built from offers to layers. */
  readonly surface?: Surface;
  /** What the tree's migrations declare, which a data stream cannot say. */
  readonly successors?: DeclaredSuccessors;
  /** The renames and splits that lead from the old side to this one. */
  readonly history?: HistoricalSuccessors;
  /** Conditions that hold on every system of the product. If absent, they are inferred from the benchmark's id. */
  readonly facts?: readonly Expression[];
}
