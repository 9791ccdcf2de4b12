// Where a project's pipeline comes from, by its setting `ci_config_path`.
import { posix } from "node:path";
import { CI_FILE, CI_HEADER } from "../generate.ts";

export interface CiConfig {
  readonly path: string;
  /** True for a URL, or a file of another project, as in `ci.yml@group/project:ref`. Sync reads and writes neither. */
  readonly external: boolean;
}

/** The setting is null or empty if the project has the usual file. */
export function ciConfigOf(setting: unknown): CiConfig {
  if (typeof setting !== "string" || setting.trim() === "") return { path: CI_FILE, external: false };
  const external = /^https?:\/\/|.ya?ml@./i.test(setting);
  return { path: external ? setting : posix.normalize(setting), external };
}

/** The generated file whose jobs GitLab runs. Undefined if the pipeline is hand-made. */
export function generatedFileInUse(
  { path, external }: CiConfig,
  textOf: (path: string) => string | null | undefined,
): string | undefined {
  const isGenerated = (file: string): boolean => textOf(file)?.startsWith(CI_HEADER) ?? false;
  if (!external && isGenerated(path)) return path;
  // A pipeline that is kept elsewhere may include the usual file. Its tokens must not be opened to every job.
  const mayIncludeUsual = external || textOf(path)?.includes(CI_FILE);
  return mayIncludeUsual && isGenerated(CI_FILE) ? CI_FILE : undefined;
}
