import type { Tree } from "../../../tree/tree.ts";
import type { FoundRule, RuleInProduct } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import type { Boundary } from "./boundary.ts";

/** A rule that is about to be split, as every step of the split gets it. */
export interface Splitting {
  readonly tree: Tree;
  readonly draft: Draft;
  readonly found: FoundRule;
  readonly inProducts: readonly RuleInProduct[];
  readonly boundary: Boundary;
}
