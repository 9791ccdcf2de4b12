// `content pipeline sync`: makes a GitLab project's variables, access tokens and files match content.yml.
// observe.ts reads what GitLab has, wanted.ts works out what it should have, plan.ts turns the difference into steps,
// and apply.ts runs them. No state is kept outside GitLab (ownership.ts), so a failed run can simply be repeated.
import { type Diagnostic, hasErrors } from "../../../base/diagnostics/diagnostic.ts";
import type { EnvironmentVariables } from "../remote.ts";
import type { Pipeline } from "../settings.ts";
import { applySteps } from "./apply.ts";
import { connect, GitlabError, type Sleep } from "./client.ts";
import { connectionOf } from "./connection.ts";
import { catalogFailed, runFailed } from "./failures.ts";
import { requireMarksKept } from "./marks-supported.ts";
import { observe } from "./observe.ts";
import { planSync } from "./plan.ts";
import type { SyncStep } from "./steps.ts";
import { wantedBy } from "./wanted.ts";
import { warningsOf } from "./warnings.ts";

export interface SyncOptions {
  readonly env: EnvironmentVariables;
  readonly now: Date;
  readonly sleep: Sleep;
  readonly dryRun: boolean;
}

export interface SyncResult {
  readonly ok: boolean;
  /** Those that are done come first. */
  readonly steps: readonly SyncStep[];
  /** How many of the steps are known to be done. */
  readonly applied: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads everything, plans, and applies the steps. */
export async function syncPipeline(
  pipeline: Pipeline,
  { env, now, sleep, dryRun }: SyncOptions,
): Promise<SyncResult> {
  const connection = connectionOf(pipeline, env);
  const client = connect(connection, sleep);
  const diagnostics: Diagnostic[] = [];
  let steps: readonly SyncStep[] = [];
  let applied = 0;
  try {
    const state = await observe(client, connection, pipeline);
    const wanted = wantedBy(pipeline, state, env);
    steps = planSync(wanted, state, now);
    diagnostics.push(...warningsOf(pipeline, wanted, state), ...state.failures.map(catalogFailed));
    if (!dryRun) {
      await requireMarksKept(client, state.project, state.variables, steps);
      const { done, left, errors } = await applySteps({ client, wanted, state, now }, steps);
      [steps, applied] = [[...done, ...left], done.length];
      diagnostics.push(...errors);
    }
  } catch (cause) {
    if (!(cause instanceof GitlabError)) throw cause;
    diagnostics.push(runFailed(cause, "nothing was changed"));
  }
  return { ok: !hasErrors(diagnostics), steps, applied, diagnostics };
}
