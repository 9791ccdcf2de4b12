import { ContentError, error } from "../../../base/diagnostics/diagnostic.ts";
import { CI_FILE } from "../generate.ts";
import type { Pipeline, PipelineTarget } from "../settings.ts";
import { type Client, unlessMissing } from "./client.ts";
import { type Connection, projectAt } from "./connection.ts";
import { CATALOGS_VARIABLE, type OwnershipMark, readMark, tokenPrefix } from "./ownership.ts";

export interface StoredVariable {
  readonly key: string;
  readonly scope: string;
  /** Null if GitLab hides it. */
  readonly value: string | null;
  readonly masked: boolean;
  readonly protected: boolean;
  /** Whether jobs get the value as it stands: not expanded, and not as a file. */
  readonly literal: boolean;
  readonly description: string;
  readonly mark: OwnershipMark | undefined;
}

/** A live token that sync made for this tree. */
export interface AccessToken {
  readonly id: number;
  readonly catalog: number;
  readonly target: string;
  readonly created: number;
  readonly expires: number;
}

/** What GitLab holds. It has secrets in it, and is never printed. */
export interface GitlabState {
  readonly project: number;
  readonly branch: string;
  readonly variables: readonly StoredVariable[];
  /** The enabled targets whose catalogs are managed, each with its catalog's project. */
  readonly managed: readonly { readonly target: PipelineTarget; readonly catalog: number }[];
  readonly tokens: readonly AccessToken[];
  /** Recorded catalogs that were deleted, or that the user may no longer see. */
  readonly lostCatalogs: readonly number[];
  /** The pipeline files that exist, with their text. */
  readonly files: ReadonlyMap<string, string>;
}

const PAGES = { perPage: 100 };

/** Reads everything that the plan needs from GitLab, and changes nothing. */
export async function observe(
  client: Client,
  connection: Connection,
  pipeline: Pipeline,
): Promise<GitlabState> {
  const paths = catalogPaths(pipeline, connection.url);
  const source = await client.Projects.show(connection.project);
  const [project, branch] = [source.id, source.default_branch];

  const variables = (await client.ProjectVariables.all(project, PAGES)).map((found): StoredVariable => {
    const description = typeof found.description === "string" ? found.description : "";
    return {
      key: found.key,
      scope: found.environment_scope,
      value: found.value,
      description,
      masked: found.masked,
      protected: found.protected,
      literal: found.raw === true && found.variable_type === "env_var",
      mark: readMark(found.key, description),
    };
  });

  const ids = new Map<string, number>();
  const managed = [];
  for (const { target, path } of paths) {
    const catalog = ids.get(path) ?? (await client.Projects.show(path)).id;
    ids.set(path, catalog);
    managed.push({ target, catalog });
  }

  const tokens: AccessToken[] = [];
  const lostCatalogs = [];
  const prefix = tokenPrefix(project);
  const inUse = new Set(ids.values());
  for (const catalog of new Set([...inUse, ...recordedCatalogs(variables)])) {
    const request = client.ProjectAccessTokens.all(catalog, PAGES);
    const found = await (inUse.has(catalog) ? request : unlessMissing(request));
    if (!found) lostCatalogs.push(catalog);
    for (const { id, name, active, revoked, created_at, expires_at } of found ?? [])
      if (active && !revoked && name.startsWith(prefix))
        tokens.push({
          id,
          catalog,
          target: name.slice(prefix.length),
          created: Date.parse(created_at),
          expires: Date.parse(expires_at),
        });
  }

  const files = new Map<string, string>();
  for (const path of new Set([CI_FILE, ...Object.keys(pipeline.pipelineFiles)])) {
    const file = await unlessMissing(client.RepositoryFiles.show(project, path, branch));
    if (file) files.set(path, Buffer.from(file.content, "base64").toString());
  }
  return { project, branch, variables, managed, tokens, lostCatalogs, files };
}

export function recordedCatalogs(variables: readonly StoredVariable[]): number[] {
  const record = variables.find(({ key, mark }) => key === CATALOGS_VARIABLE && mark);
  return (record?.value?.match(/\d+/g) ?? []).map(Number);
}

function catalogPaths({ targets }: Pipeline, gitlabUrl: string): { target: PipelineTarget; path: string }[] {
  return targets.flatMap((target) => {
    if (!target.enabled || target.catalog?.type !== "managed") return [];
    const path = target.catalog.project ?? projectAt(target.catalog.url, gitlabUrl);
    if (path) return { target, path };
    throw new ContentError(
      error("invalid-target", `the catalog of the target "${target.id}" is not on ${gitlabUrl}`, undefined, [
        'give the catalog "type: external" in content.yml, or name its "project"',
      ]),
    );
  });
}
