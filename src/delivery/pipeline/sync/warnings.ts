// What sync leaves as it is, though it needs attention.
import { type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { shellWord } from "../../../base/shell.ts";
import { CI_FILE, runsAllTargets } from "../generate.ts";
import type { Pipeline } from "../settings.ts";
import { generatedFileInUse } from "./ci-file.ts";
import { type GitlabState, isUnreadable, storedAt } from "./observe.ts";
import { nameOf } from "./steps.ts";
import type { WantedState } from "./wanted.ts";

export function warningsOf(pipeline: Pipeline, wanted: WantedState, state: GitlabState): Diagnostic[] {
  const messages = state.lostCatalogs.map(
    (id) => `the former catalog, project ${id}, cannot be found; any token in it is left to expire`,
  );
  for (const variable of wanted.variables)
    if (variable.value === undefined)
      messages.push(`${nameOf(variable)} keeps its value, as the environment has none for it`);
    else if (isUnreadable(storedAt(variable, state)))
      messages.push(`${nameOf(variable)} is hidden, so it cannot be compared and is left alone`);
  for (const stored of state.variables)
    if (!stored.mark && wanted.tokens.some(({ key, scope }) => key === stored.key && scope !== stored.scope))
      messages.push(`the hand-made ${nameOf(stored)} is left alone, and is not renewed`);
  for (const { path, listing, needed } of state.allowlists)
    if (needed && listing === "unsupported")
      messages.push(
        `this GitLab does not show the job token allowlist of ${path}; reviews need this project on it`,
      );
  if (pipeline.enabled) messages.push(...aboutCiFiles(pipeline, state));
  return messages.map((message) => warning("pipeline-sync", message));
}

function aboutCiFiles(pipeline: Pipeline, { ciConfig, files, branch }: GitlabState): string[] {
  const messages = [];
  const path = generatedFileInUse(ciConfig, (each) => files.get(each));
  if (
    path &&
    !Object.hasOwn(pipeline.pipelineFiles, path) &&
    !runsAllTargets(files.get(path) ?? "", pipeline)
  )
    messages.push(`${path} on ${branch} is out of date; run ${howToGenerate(path, pipeline)} and commit it`);
  const inUse = ciConfig.external ? undefined : files.get(ciConfig.path);
  if (inUse !== undefined && !/\binclude\b|\bpipeline\s+(review|publish)\b/.test(inUse) && !path)
    messages.push(
      `${ciConfig.path} on ${branch} neither reviews nor publishes; write the jobs with "content pipeline generate --out FILE", and include that file`,
    );
  if (ciConfig.external)
    messages.push(
      `GitLab takes the pipeline from ${ciConfig.path}, which sync does not write; it must hold or include the jobs of "content pipeline generate"`,
    );
  return messages;
}

/** `generate` does not ask GitLab where the file is. */
function howToGenerate(path: string, { folder }: Pipeline): string {
  if (path === CI_FILE && !folder) return '"content pipeline generate"';
  const root = folder ? ` --root ${shellWord(folder)}` : "";
  return `"content pipeline generate --out ${shellWord(path)}${root}" at the top of the repository`;
}
