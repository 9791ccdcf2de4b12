import { type Diagnostic, error } from "../../../base/diagnostics/diagnostic.ts";
import { GitlabError } from "./client.ts";

const ADVICE: Readonly<Record<number, string>> = {
  401: "GITLAB_TOKEN is wrong, expired or revoked, or its user may not do this",
  403: 'GITLAB_TOKEN needs the scope "api", and its user the role Maintainer in the project and in each managed catalog',
  404: "GitLab also answers so for a project that the token's user cannot see",
  429: "GitLab's rate limit did not lift in time",
};

const NO_PROJECT_TOKENS = [
  "on GitLab.com, project access tokens need a paid tier, and a group can turn them off",
  'to do without, give the catalog "type: unmanaged", and name a token of your own in ciVariables',
];

/** A request to one catalog failed, which need not stop the work on the others. */
export class CatalogError extends GitlabError {}

/** Makes a failure of the request a `CatalogError`, unless it is a rate limit, which holds for all projects. */
export async function inCatalog<T>(purpose: string, request: Promise<T>): Promise<T> {
  try {
    return await request;
  } catch (cause) {
    if (!(cause instanceof GitlabError) || cause.status === 429) throw cause;
    throw new CatalogError(`cannot ${purpose}: ${cause.message}`, cause.status, cause.answer);
  }
}

function adviceOn({ status, answer }: GitlabError): string[] {
  if (/permission to create \w+ access token/.test(answer)) return NO_PROJECT_TOKENS;
  return [ADVICE[status ?? 0] ?? []].flat();
}

/** For a failure that ends the run. `outcome` says what state that leaves. */
export function runFailed(cause: GitlabError, outcome: string): Diagnostic {
  return error("gitlab", cause.message, undefined, [...adviceOn(cause), outcome]);
}

export function catalogFailed(cause: CatalogError): Diagnostic {
  return error("gitlab", cause.message, undefined, adviceOn(cause));
}
