import type { Fields } from "../../../base/data.ts";
import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { Check } from "../check.ts";
import type { DeclaredSuccessors, HistoricalSuccessors, ProductRelease } from "../product-release.ts";
import type { BuiltProduct } from "./build.ts";
import type { Definitions } from "./definitions.ts";
import type { Override } from "./overrides.ts";
import type { Stack } from "./stacks.ts";
import type { Uses } from "./uses.ts";

/** One product of the layer, on one version of the lower tree. */
export interface Side {
  readonly stack: Stack;
  readonly diagnostics: readonly Diagnostic[];
  /** What the lower tree defines by itself. */
  readonly below: Definitions;
}

export interface BuiltSide extends Side, BuiltProduct {
  readonly overrides: ReadonlyMap<string, Override>;
  /** The properties that the lower tree gives by itself. None for a product that is wholly the layer's. */
  readonly propertiesBelow: Fields;
  /** The rules whose checks or fixes the layer overrides, as the lower tree builds them by itself. */
  readonly originals?: ProductRelease;
}

/** What can be compared even if the product cannot be read on the new lower tree. */
export interface LayerComparison<After extends Side = Side> {
  readonly before: BuiltSide;
  readonly after: After;
  /** What the layer has a part in. */
  readonly own: Definitions;
  readonly uses: Uses;
  /** The renames that the new lower tree declares. */
  readonly successors: DeclaredSuccessors;
  readonly history?: HistoricalSuccessors;
}

export type BuiltComparison = LayerComparison<BuiltSide>;
export type LayerCheck = Check<LayerComparison>;
export type BuiltCheck = Check<BuiltComparison>;
