// Adds a target's Kubernetes export to its build, so that it is reviewed, published and owned like the other files.
import { join, resolve } from "node:path";
import { ContentError, type Diagnostic, error, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { exportKubernetes, type ExportOptions, type ExportResult } from "../kubernetes/export.ts";
import type { PipelineTarget } from "./settings.ts";

const FOLDER = "kubernetes";

export type ExportSummary = Pick<ExportResult, "exported" | "skipped" | "objects">;

interface TargetExport {
  /** Relative to the build's folder. */
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: ExportSummary;
}

/** Undefined if the target asks for no export. */
export async function exportTarget(
  { id, product, kubernetes }: PipelineTarget,
  build: Pick<ExportOptions, "root" | "python" | "buildDir">,
): Promise<TargetExport | undefined> {
  if (!kubernetes) return undefined;
  const { profile, enforce, skip, results, location, roles, ...cluster } = kubernetes;
  try {
    const { files, diagnostics, exported, skipped, objects } = await exportKubernetes({
      ...build,
      ...{ product, profile, enforce, skip },
      ...(results.length > 0 && { results: results.map((path) => resolve(build.root, path)) }),
      target: id,
      out: join(build.buildDir, FOLDER),
      cluster: { ...cluster, roles: [...new Set(roles)] },
    });
    const summary = { exported, skipped, objects };
    return { files: files.map((file) => `${FOLDER}/${file}`), diagnostics, summary };
  } catch (cause) {
    if (!(cause instanceof UsageError)) throw cause;
    // What would be a wrong flag of the export command is here a mistake in content.yml.
    const message = `cannot export the target "${id}": ${cause.message}`;
    throw new ContentError(error("invalid-target", message, location, cause.notes));
  }
}
