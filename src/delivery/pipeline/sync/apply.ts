import { AccessLevel } from "@gitbeaker/rest";
import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { type Client, GitlabError } from "./client.ts";
import { CatalogError, catalogFailed, inCatalog, runFailed } from "./failures.ts";
import type { GitlabState } from "./observe.ts";
import { digestOf, RECORDS, tokenPrefix, withMark } from "./ownership.ts";
import { describeStep, sameVariable, type VariableId, type SyncStep, type VariableWrite } from "./steps.ts";
import { daysUntil, USUAL_LIFE, withLongestLife } from "./token-life.ts";
import type { WantedState } from "./wanted.ts";

/** A plan holds no secrets, so the values to write are looked up in `wanted` and `state`. */
interface Run {
  readonly client: Client;
  readonly wanted: WantedState;
  readonly state: GitlabState;
  readonly now: Date;
}

interface Outcome {
  readonly done: readonly SyncStep[];
  readonly left: readonly SyncStep[];
  readonly errors: readonly Diagnostic[];
}

type TokenStep = Extract<SyncStep, { action: "issue-token" }>;

/** A step that fails in a catalog holds up only those that rely on it. Any other failure ends the run. */
export async function applySteps(run: Run, steps: readonly SyncStep[]): Promise<Outcome> {
  const done: SyncStep[] = [];
  const left: SyncStep[] = [];
  const errors: Diagnostic[] = [];
  for (const [index, step] of steps.entries()) {
    if (left.some((undone) => reliesOn(step, undone))) {
      left.push(step);
      continue;
    }
    try {
      done.push(await applyStep(run, step));
    } catch (cause) {
      if (!(cause instanceof GitlabError)) throw cause;
      if (!(cause instanceof CatalogError)) {
        errors.push(runFailed(cause, "another run continues from here"));
        return { done, left: [...left, ...steps.slice(index)], errors };
      }
      errors.push(catalogFailed(cause));
      left.push(step);
    }
  }
  return { done, left, errors };
}

/** Returns the step as it was done. */
async function applyStep(run: Run, step: SyncStep): Promise<SyncStep> {
  if (step.action === "issue-token") return issueToken(run, step);
  const request = requestFor(run, step);
  await ("catalog" in step ? inCatalog(describeStep(step), request) : request);
  return step;
}

function reliesOn(step: SyncStep, earlier: SyncStep): boolean {
  if (!("key" in step)) return false;
  // A token in another scope must stay until its successor is stored.
  if (earlier.action === "issue-token") return step.key === earlier.key;
  // A catalog must stay on record until it is cleared.
  if (earlier.action === "revoke-token") return sameVariable(step, RECORDS.tokens);
  return earlier.action === "disallow-jobs" && sameVariable(step, RECORDS.allowlists);
}

/** Returns the step with the date that GitLab granted. */
async function issueToken({ client, state: { project }, now }: Run, step: TokenStep): Promise<TokenStep> {
  const name = tokenPrefix(project) + step.target;
  const request = withLongestLife(now, (date) =>
    // By default, only a maintainer may push to a default branch.
    client.ProjectAccessTokens.create(step.catalog, name, ["write_repository"], date, {
      accessLevel: AccessLevel.MAINTAINER,
    }),
  );
  const { id, token, expires_at: expires } = await inCatalog(`give ${step.target} a token`, request);
  const days = daysUntil(expires, now);
  const life = days < USUAL_LIFE ? days : undefined;
  const description = withMark(step.description, { kind: "token", id, digest: digestOf(token), life });
  // If this fails the token must stay: GitLab may have stored it all the same. A later run finds out.
  await write(client, project, { ...step, description }, token);
  return life === undefined ? step : { ...step, expires };
}

function requestFor({ client, wanted, state }: Run, step: Exclude<SyncStep, TokenStep>): Promise<unknown> {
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
    case "revoke-token":
      return client.ProjectAccessTokens.revoke(step.catalog, step.id);
    case "allow-jobs":
      return client.ProjectJobTokenScopes.addToInboundAllowList(step.catalog, project);
    case "disallow-jobs":
      return client.ProjectJobTokenScopes.removeFromInboundAllowList(step.catalog, project);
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
