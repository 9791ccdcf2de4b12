import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import type { EnvironmentVariables } from "../remote.ts";
import type { Pipeline } from "../settings.ts";

export interface Connection {
  /** Without a slash at the end. */
  readonly url: string;
  /** The path or number of the project that holds the tree. */
  readonly project: string;
  readonly token: string;
}

/** There is no default host: a personal token goes only where the user or the CI job says. */
export function connectionOf({ gitlab }: Pipeline, env: EnvironmentVariables): Connection {
  const [address, project] = gitlab ? [gitlab.url, gitlab.project] : [env.CI_SERVER_URL, env.CI_PROJECT_ID];
  if (!address || !project)
    throw new UsageError("no GitLab project is named", [
      'set "url" and "project" under compilePipeline.gitlab in content.yml, or CI_SERVER_URL and CI_PROJECT_ID',
    ]);
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || url.username || url.password || url.search || url.hash)
    throw new UsageError("GitLab's address must be a URL without credentials or a query");
  const loopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol !== "https:" && !(url.protocol === "http:" && loopback))
    throw new UsageError(`${address} would get the token unencrypted`, [
      "use https; plain http is for loopback only",
    ]);
  const token = env.GITLAB_TOKEN?.trim() ?? "";
  if (!/^[!-~]+$/.test(token))
    throw new UsageError("GITLAB_TOKEN holds no token", [
      'set it to a personal access token with the scope "api"; a job token cannot create access tokens',
    ]);
  return { url: url.href.replace(/\/+$/, ""), project, token };
}

/** The path of the project behind a git URL, if it is on this GitLab. */
export function projectAt(repository: string, gitlabUrl: string): string | undefined {
  const spelled = repository.includes("://") ? repository : `ssh://${repository.replace(/:\/?/, "/")}`;
  if (!URL.canParse(spelled)) return undefined;
  const [url, gitlab] = [new URL(spelled), new URL(gitlabUrl)];
  // GitLab may be installed below a path, which its SSH addresses leave out.
  const prefix = url.protocol === "ssh:" ? "/" : gitlab.pathname.replace(/\/?$/, "/");
  if (url.hostname.toLowerCase() !== gitlab.hostname || !url.pathname.startsWith(prefix)) return undefined;
  return url.pathname.slice(prefix.length).replace(/(\.git)?\/*$/, "");
}
