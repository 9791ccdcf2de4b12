// Ownership marks are kept in variables' descriptions. A GitLab without those accepts a mark and drops it, and every
// run would then make a new token. So sync asks for the version, and tries a mark before it relies on one.
import { type Client, GitlabError, PAGES } from "./client.ts";
import { type OwnershipMark, PROBE, withMark } from "./ownership.ts";
import { sameVariable, type SyncStep, type VariableId } from "./steps.ts";

const OLDEST = { major: 16, minor: 2 };

const NEED = `sync marks what it owns in variables' descriptions, which need GitLab ${OLDEST.major}.${OLDEST.minor} or later`;

/** A version that is withheld or cannot be read passes. `requireMarksKept` then decides. */
export async function requireVersion(client: Client): Promise<void> {
  const version = (await versionAt(client, "metadata")) ?? (await versionAt(client, "version"));
  // The ending, as in 16.1.5-ee or 16.2.0-pre, makes no difference.
  const [, major, minor] = /^(\d+)\.(\d+)/.exec(version ?? "") ?? [];
  if (Number(major) < OLDEST.major || (Number(major) === OLDEST.major && Number(minor) < OLDEST.minor))
    throw new GitlabError(`GitLab ${version} is too old: ${NEED}`);
}

/** `/metadata` came with GitLab 15.2, and `/version` is deprecated since 15.5. */
async function versionAt(client: Client, endpoint: string): Promise<string | undefined> {
  try {
    const { body } = await client.Projects.requester.get<{ version?: unknown } | null>(endpoint);
    return typeof body?.version === "string" ? body.version : undefined;
  } catch (cause) {
    if (cause instanceof GitlabError && [401, 403, 404].includes(cause.status ?? 0)) return undefined;
    throw cause;
  }
}

/** Before a project's first mark, stores one on a variable that no job uses, reads it back and removes it. */
export async function requireMarksKept(
  client: Client,
  project: number,
  variables: readonly (VariableId & { readonly mark: OwnershipMark | undefined })[],
  steps: readonly SyncStep[],
): Promise<void> {
  const writesMarks = steps.some(({ action }) => action === "set-variable" || action === "issue-token");
  if (!writesMarks || variables.some(({ mark }) => mark)) return;
  const description = withMark("", { kind: "made" });
  // An interrupted run may have left it, without its mark.
  if (variables.some((stored) => sameVariable(stored, PROBE))) await removeProbe(client, project);
  await client.ProjectVariables.create(project, PROBE.key, "probe", {
    environmentScope: PROBE.scope,
    description,
  });
  const stored = (await client.ProjectVariables.all(project, PAGES)).find(({ key }) => key === PROBE.key);
  await removeProbe(client, project);
  if (stored?.description !== description) throw new GitlabError(`this GitLab drops descriptions: ${NEED}`);
}

function removeProbe(client: Client, project: number): Promise<unknown> {
  return client.ProjectVariables.remove(project, PROBE.key, { filter: { environment_scope: PROBE.scope } });
}
