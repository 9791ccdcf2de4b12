import { AccessLevel } from "@gitbeaker/rest";
import type { Client } from "./client.ts";
import type { GitlabState } from "./observe.ts";
import { digestOf, tokenPrefix, withMark } from "./ownership.ts";
import { describeStep, sameVariable, type VariableId, type SyncStep, type VariableWrite } from "./steps.ts";
import type { WantedState } from "./wanted.ts";

/** A plan holds no secrets, so the values to write are looked up in `wanted` and `state`. */
export async function applyStep(
  client: Client,
  step: SyncStep,
  wanted: WantedState,
  state: GitlabState,
): Promise<unknown> {
  const { project, branch } = state;
  const message = `Pipeline sync: ${describeStep(step)}`;
  switch (step.action) {
    case "set-variable":
      return write(client, project, step, step.value ?? valueAt(step, wanted.variables));
    case "remove-variable":
      return client.ProjectVariables.remove(project, step.key, scopeFilter(step));
    case "release-variable": {
      const options = { ...scopeFilter(step), description: step.description };
      return client.ProjectVariables.edit(project, step.key, valueAt(step, state.variables), options);
    }
    case "issue-token": {
      const name = tokenPrefix(project) + step.target;
      // By default, only a maintainer may push to a default branch.
      const { id, token } = await client.ProjectAccessTokens.create(
        step.catalog,
        name,
        ["write_repository"],
        step.expires,
        {
          accessLevel: AccessLevel.MAINTAINER,
        },
      );
      // If this fails the token must stay: GitLab may have stored it all the same. A later run finds out.
      const description = withMark(step.description, { kind: "token", id, digest: digestOf(token) });
      return write(client, project, { ...step, description }, token);
    }
    case "revoke-token":
      return client.ProjectAccessTokens.revoke(step.catalog, step.id);
    case "create-file":
      return client.RepositoryFiles.create(
        project,
        step.path,
        branch,
        wanted.files.get(step.path) ?? "",
        message,
      );
    case "remove-file":
      return client.RepositoryFiles.remove(project, step.path, branch, message);
  }
}

function write(client: Client, project: number, variable: VariableWrite, value: string): Promise<unknown> {
  const { key, scope, masked, description } = variable;
  const options = {
    masked,
    protected: variable.protected,
    raw: true,
    variableType: "env_var",
    description,
  } as const;
  return variable.exists
    ? client.ProjectVariables.edit(project, key, value, { ...options, ...scopeFilter(variable) })
    : client.ProjectVariables.create(project, key, value, { ...options, environmentScope: scope });
}

function scopeFilter({ scope }: VariableId): { filter: { environment_scope: string } } {
  return { filter: { environment_scope: scope } };
}

function valueAt(
  id: VariableId,
  variables: readonly (VariableId & { readonly value?: string | null })[],
): string {
  const value = variables.find((variable) => sameVariable(variable, id))?.value;
  if (typeof value !== "string") throw new Error(`the plan writes ${id.key}, which has no value`);
  return value;
}
