// Ownership marks are kept in variables' descriptions. A GitLab without those accepts a mark and drops it, and every
// run would then make a new token. So sync tries a mark before it relies on one. That holds whatever version the server
// claims, and needs no request outside the project.
import { type Client, GitlabError, PAGES } from "./client.ts";
import { type OwnershipMark, PROBE, withMark } from "./ownership.ts";
import { sameVariable, type SyncStep, type VariableId } from "./steps.ts";

const TOO_OLD =
  "this GitLab is too old: it drops the descriptions of variables, in which sync marks what it owns; it needs 16.2 or later";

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
  if (stored?.description !== description) throw new GitlabError(TOO_OLD);
}

function removeProbe(client: Client, project: number): Promise<unknown> {
  return client.ProjectVariables.remove(project, PROBE.key, { filter: { environment_scope: PROBE.scope } });
}
