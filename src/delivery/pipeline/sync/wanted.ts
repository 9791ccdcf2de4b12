import { ContentError, error } from "../../../base/diagnostics/diagnostic.ts";
import { generateCi } from "../generate.ts";
import type { EnvironmentVariables } from "../remote.ts";
import type { Pipeline, PipelineTarget } from "../settings.ts";
import { TARGETS_VARIABLE } from "../targets-variable.ts";
import { generatedFileInUse } from "./ci-file.ts";
import type { GitlabState } from "./observe.ts";
import { PROBE, RECORDS } from "./ownership.ts";
import { sameVariable, type VariableId } from "./steps.ts";

export interface WantedVariable extends VariableId {
  /** Absent if the environment does not have it. Then the stored one stays. */
  readonly value: string | undefined;
  readonly masked: boolean;
  readonly protected: boolean;
}

export interface WantedToken extends VariableId {
  readonly target: string;
  readonly catalog: number;
}

/** What content.yml asks for. It has secrets in it, and is never printed. */
export interface WantedState {
  readonly variables: readonly WantedVariable[];
  readonly tokens: readonly WantedToken[];
  /** The text of each file, or null for one to remove. */
  readonly files: ReadonlyMap<string, string | null>;
}

export function wantedBy(pipeline: Pipeline, state: GitlabState, env: EnvironmentVariables): WantedState {
  const listed = Object.entries(pipeline.pipelineFiles);
  if (!pipeline.enabled)
    return { variables: [], tokens: [], files: new Map(listed.filter(([, text]) => text === null)) };

  const { ciConfig } = state;
  const files = new Map([
    ...(ciConfig.external ? [] : [[ciConfig.path, generateCi(pipeline)] as const]),
    ...listed,
  ]);
  // A hand-made pipeline need not name our environments, and would then never see a token that is scoped to one.
  const generated = generatedFileInUse(ciConfig, (path) => state.files.get(path) ?? files.get(path));
  const scopeOf = (target: PipelineTarget): string => (generated ? target.environment : "*");
  const tokens = state.managed.map(({ target, catalog }) => ({
    key: target.tokenVariable,
    scope: scopeOf(target),
    target: target.id,
    catalog,
  }));
  const enabled = pipeline.targets.filter((target) => target.enabled).map(({ id }) => id);
  const reserved = [
    TARGETS_VARIABLE,
    ...[...Object.values(RECORDS), PROBE, ...tokens].map(({ key }) => key),
    ...state.unreachable.map(({ tokenVariable }) => tokenVariable),
  ];

  const problems: string[] = [];
  const given = Object.entries(pipeline.ciVariables).map(([key, { value, fromEnv, ...flags }]) => {
    // A token that the user supplies for a catalog is masked, protected and scoped like one that sync made.
    const target = pipeline.targets.find(({ tokenVariable }) => tokenVariable === key);
    const variable = {
      key,
      value: fromEnv === undefined ? value : env[fromEnv] === "" ? undefined : env[fromEnv],
      ...(target ? { scope: scopeOf(target), masked: true, protected: true } : { scope: "*", ...flags }),
    };
    if (reserved.includes(key)) problems.push(`ciVariables.${key}: sync sets this variable itself`);
    else if (variable.value === undefined) {
      if (!state.variables.some((stored) => sameVariable(stored, variable)))
        problems.push(`ciVariables.${key}: ${fromEnv ?? key} is not set in the environment`);
    } else if (variable.masked && !/^\S{8,}$/.test(variable.value))
      problems.push(
        `ciVariables.${key}: GitLab masks only values of 8 or more characters without white space`,
      );
    return variable;
  });
  if (problems.length > 0)
    throw new ContentError(...problems.map((problem) => error("invalid-variable", problem)));

  const targets = {
    key: TARGETS_VARIABLE,
    scope: "*",
    value: enabled.sort().join(" "),
    masked: false,
    protected: false,
  };
  return { variables: [...given, targets], tokens, files };
}
