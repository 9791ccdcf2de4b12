// The package ships declarations for this file and for those that it imports: tsconfig.types.json lists them.
import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { Verdict } from "../../compare/compat/finding.ts";
import type { VersionVerdict } from "../../compare/compat/version.ts";
import type { Filters } from "../../history/query/result.ts";

export interface LoadOptions {
  /** The tree's folder. */
  readonly root: string;
  readonly product: string;
  /** With `false`, the tree's Python hooks are refused. */
  readonly python?: boolean;
}

export interface LoadResult {
  /** False if there are errors. The lists then lack whatever could not be loaded. */
  readonly ok: boolean;
  /** In the guide's order, with those that no profile selects. Each variant of a split rule is one. */
  readonly rules: readonly {
    readonly id: string;
    readonly title: string;
    readonly severity: string;
    readonly cce?: string;
    readonly references: Readonly<Record<string, readonly string[]>>;
  }[];
  readonly profiles: readonly {
    readonly id: string;
    readonly title: string;
    /** The ids of the rules that it selects, itself or through controls and the profile that it extends. */
    readonly rules: readonly string[];
    /** The selector for each variable that it sets. */
    readonly variables: Readonly<Record<string, string>>;
  }[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface BuildOptions {
  /** The tree's folder. */
  readonly root: string;
  readonly products: readonly string[] | "all";
  /** The output folder: by default `build`, in the working folder. */
  readonly out?: string;
  /** The kinds of output to write in place of the usual ones, such as "datastream". */
  readonly only?: string | readonly string[];
  /** Kinds of output to write as well. */
  readonly with?: readonly string[];
  /** Kinds of output to leave out. */
  readonly skip?: readonly string[];
  /** Whether warnings fail the build. */
  readonly strict?: boolean;
  /** The time written into the output. Give one for a reproducible build. */
  readonly time?: Date;
  /** With `false`, the tree's Python hooks are refused. */
  readonly python?: boolean;
}

export interface CompatOptions {
  /** The old release: a data stream file, a tree's folder, or a git ref of `root`. */
  readonly before: string;
  /** The new release, in any of the same forms. */
  readonly after: string;
  /** The tree in whose history a git ref is looked up. */
  readonly root?: string;
  /** By default that of the data stream, else all. */
  readonly products?: readonly string[];
  /** Answer for this XCCDF tailoring file alone. */
  readonly tailoring?: string;
  /**
   * Answer for the layer in this folder alone, as `content compat --lower` does. The two sides are then versions of the
   * tree that it extends: folders, or git refs of that tree.
   */
  readonly layer?: string;
  /** A file for the change index of the new side. With it, the history is searched for the successors of removed rules. */
  readonly db?: string;
  /** With `false`, the trees' Python hooks are refused. */
  readonly python?: boolean;
}

export interface CompatResult extends Verdict {
  /** It is compatible and has no errors, such as too low a version. The command then exits with 0. */
  readonly ok: boolean;
  /** The products that were compared, if a side is a tree. */
  readonly products: readonly string[];
  /** The products that a side cannot build, if there are any. `diagnostics` has their errors. */
  readonly failed?: readonly string[];
  readonly version?: VersionVerdict;
  readonly diagnostics: readonly Diagnostic[];
}

export interface ChangesOptions extends Filters {
  /** The tree's folder. */
  readonly root: string;
  /** A component, a package or a rule. */
  readonly name: string;
  /** The change index: by default `build/changes.sqlite`, in the working folder. */
  readonly db?: string;
}
