import { locationIn, type Diagnostic, type Location } from "../../base/diagnostics/diagnostic.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Benchmark } from "../../model/benchmark.ts";
import type { Block } from "../../syntax/edit/blocks.ts";
import type { SourceText, Survey } from "./survey.ts";

/** What a check found at one place. With its check's id and its products, it becomes a `LintFinding`. */
export interface Remark {
  readonly message: string;
  readonly location?: Location;
  readonly notes?: readonly string[];
  /** What it is about, in words that stay the same when lines move or products are added. */
  readonly subject: string;
  /** Remarks of one group share their message and notes, and the text report shows them as one. */
  readonly group?: string;
}

/** It has `products` unless it is about the tree as a whole. */
export type LintFinding = Diagnostic & Pick<Remark, "subject" | "group">;

export interface LintCheck<Input> {
  readonly id: string;
  readonly purpose: string;
  run(input: Input): readonly Remark[] | Promise<readonly Remark[]>;
}

/** It reads the files as written, and so sees every product at once. */
export type TreeLintCheck = LintCheck<Survey>;

/** It runs once for each linted product. */
export type ProductLintCheck = LintCheck<{
  readonly survey: Survey;
  readonly resolution: Resolution;
  readonly benchmark: Benchmark;
}>;

export function keyLocation({ file, text }: SourceText, block: Block): Location {
  return locationIn(file, text, block.start + block.indent, block.key.length);
}

export function valueLocation({ file, text }: SourceText, block: Block): Location {
  return locationIn(file, text, block.valueStart, block.value.length);
}
