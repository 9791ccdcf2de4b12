import { CI_FILE } from "../generate.ts";
import type { Pipeline } from "../settings.ts";
import { type CatalogsState, namedCatalogs, observeCatalogs, type RecordedCatalogs } from "./catalogs.ts";
import { type CiConfig, ciConfigOf } from "./ci-file.ts";
import { type Client, PAGES, unlessMissing } from "./client.ts";
import type { Connection } from "./connection.ts";
import { digestOf, type OwnershipMark, readMark, RECORDS } from "./ownership.ts";
import { sameVariable, type VariableId } from "./steps.ts";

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

/** What GitLab holds. It has secrets in it, and is never printed. */
export interface GitlabState extends CatalogsState {
  readonly project: number;
  readonly branch: string;
  readonly variables: readonly StoredVariable[];
  readonly recorded: RecordedCatalogs;
  readonly ciConfig: CiConfig;
  /** The pipeline files that exist, with their text. */
  readonly files: ReadonlyMap<string, string>;
}

/** Reads everything that the plan needs from GitLab, and changes nothing. */
export async function observe(
  client: Client,
  connection: Connection,
  pipeline: Pipeline,
): Promise<GitlabState> {
  const named = namedCatalogs(pipeline, connection.url);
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

  const recorded = {
    tokens: catalogsIn(RECORDS.tokens, variables),
    allowlists: catalogsIn(RECORDS.allowlists, variables),
  };
  const catalogs = await observeCatalogs(client, project, named, recorded);

  const ciConfig = ciConfigOf(source.ci_config_path);
  const ciFiles = ciConfig.external ? [CI_FILE] : [ciConfig.path, CI_FILE];
  const files = new Map<string, string>();
  for (const path of new Set([...ciFiles, ...Object.keys(pipeline.pipelineFiles)])) {
    const file = await unlessMissing(client.RepositoryFiles.show(project, path, branch));
    if (file) files.set(path, Buffer.from(file.content, "base64").toString());
  }
  return { ...catalogs, project, branch, variables, recorded, ciConfig, files };
}

function catalogsIn(record: VariableId, variables: readonly StoredVariable[]): number[] {
  const stored = variables.find(({ key, mark }) => key === record.key && mark);
  return (stored?.value?.match(/\d+/g) ?? []).map(Number);
}

export function storedAt(variableId: VariableId, { variables }: GitlabState): StoredVariable | undefined {
  return variables.find((variable) => sameVariable(variable, variableId));
}

/** The id of the token of ours that a variable holds. */
export function tokenIdIn({ mark, value }: StoredVariable): number | undefined {
  return mark?.kind === "token" && (value === null || digestOf(value) === mark.digest) ? mark.id : undefined;
}

export function isUnreadable(stored: StoredVariable | undefined): boolean {
  return stored?.value === null && tokenIdIn(stored) === undefined;
}
