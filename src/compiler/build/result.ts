// The library exports these types, so they must need no others of the compiler, nor those of Node.js.
import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";

export interface BuiltProduct {
  readonly product: string;
  readonly rules: number;
  readonly profiles: number;
  /** Relative to the output folder, the data stream first. */
  readonly files: readonly string[];
  /** Whether the previous output was current, and was left as it is. */
  readonly upToDate: boolean;
}

export interface BuildResult {
  readonly ok: boolean;
  /** Those without errors. */
  readonly products: readonly BuiltProduct[];
  /** The files that belong to no one product, if any were asked for. */
  readonly sharedFiles?: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}
