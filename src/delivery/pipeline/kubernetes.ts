// Adds a target's Kubernetes export to its build, so that it is reviewed, published and owned like the other files.
import { join } from "node:path";
import { ContentError, type Diagnostic, error, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { exportKubernetes, type ExportOptions, type ExportResult } from "../kubernetes/export.ts";
import { type CatalogClone, readCatalogFile } from "./catalog.ts";
import type { PipelineTarget } from "./settings.ts";

const FOLDER = "kubernetes";

export type ExportSummary = Pick<ExportResult, "exported" | "skipped" | "assumed" | "objects">;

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
  clone: CatalogClone,
): Promise<TargetExport | undefined> {
  if (!kubernetes) return undefined;
  const { profile, enforce, skip, keep, results, location, ...cluster } = kubernetes;
  const replaces: string[] = [];
  for (const file of clone.owned?.files ?? [])
    if (file.startsWith(`${FOLDER}/`)) replaces.push((await readCatalogFile(clone, file)) ?? "");
  try {
    const out = join(build.buildDir, FOLDER);
    const options = {
      ...build,
      out,
      product,
      target: id,
      profile,
      enforce,
      cluster,
      results,
      skip,
      keep,
      replaces,
    };
    const { files, diagnostics, exported, skipped, assumed, objects } = await exportKubernetes(options);
    const summary = { exported, skipped, assumed, objects };
    return { files: files.map((file) => `${FOLDER}/${file}`), diagnostics, summary };
  } catch (cause) {
    if (!(cause instanceof UsageError)) throw cause;
    // What would be a wrong flag of the export command is here a mistake in content.yml.
    const message = `cannot export the target "${id}": ${cause.message}`;
    throw new ContentError(error("invalid-target", message, location, cause.notes));
  }
}
