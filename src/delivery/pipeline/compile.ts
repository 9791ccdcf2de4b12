import { join } from "node:path";
import { ContentError, type Diagnostic, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { stableGate } from "../../compare/compat/stable/gate.ts";
import { build } from "../../compiler/build/build.ts";
import type { CatalogClone, OwnedFiles } from "./catalog.ts";
import { exportTarget, type ExportSummary } from "./kubernetes.ts";
import type { EnvironmentVariables } from "./remote.ts";
import type { Catalog, Pipeline, PipelineTarget } from "./settings.ts";

/** One run for one target. */
export interface TargetJob {
  readonly root: string;
  readonly python?: boolean;
  /** A folder of its own, for the build and the clone. */
  readonly work: string;
  readonly target: PipelineTarget & { readonly catalog: Catalog };
  readonly env: EnvironmentVariables;
}

export interface BuiltTarget extends OwnedFiles {
  readonly out: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly kubernetes?: ExportSummary;
}

export function enabledTarget({ targets }: Pipeline, id: string): TargetJob["target"] {
  const target = targets.find((candidate) => candidate.id === id);
  if (!target)
    throw new UsageError(
      `no target "${id}"`,
      didYouMean(
        id,
        targets.map((other) => other.id),
      ),
    );
  if (!target.enabled || !target.catalog)
    throw new UsageError(`the pipeline is off for the target "${id}"`, [
      "it needs both enableCompilePipeline and compilePipeline.enabled in content.yml",
    ]);
  return { ...target, catalog: target.catalog };
}

/** `clone` has what the result is to replace. */
export async function compile(
  { root, python, work, target }: TargetJob,
  clone: CatalogClone,
  time: number,
): Promise<BuiltTarget> {
  const out = join(work, "out");
  const { ok, products, diagnostics } = await build(
    {
      root,
      out,
      python,
      products: [],
      target: target.id,
      time: new Date(time * 1000),
    },
    stableGate,
  );
  if (!ok) throw new ContentError(...diagnostics);
  const built = { target: target.id, time, files: products.flatMap(({ files }) => files), out, diagnostics };
  const exported = await exportTarget(target, { root, python, buildDir: out }, clone);
  if (!exported) return built;
  // The export repeats the build's warnings about parameters.
  const isNew = ({ code, message }: Diagnostic): boolean =>
    !diagnostics.some((known) => known.code === code && known.message === message);
  return {
    ...built,
    files: [...built.files, ...exported.files],
    diagnostics: [...diagnostics, ...exported.diagnostics.filter(isNew)],
    kubernetes: exported.summary,
  };
}
