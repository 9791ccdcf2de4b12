// `content pipeline sync`: makes a GitLab project's variables, access tokens and files match content.yml.
// observe.ts reads what GitLab has, wanted.ts works out what it should have, plan.ts turns the difference into steps,
// and apply.ts runs one step. No state is kept outside GitLab (ownership.ts), so a failed run can simply be repeated.
import { type Diagnostic, error } from "../../../base/diagnostics/diagnostic.ts";
import type { EnvironmentVariables } from "../remote.ts";
import type { Pipeline } from "../settings.ts";
import { applyStep } from "./apply.ts";
import { connect, GitlabError, type Sleep } from "./client.ts";
import { connectionOf } from "./connection.ts";
import { observe } from "./observe.ts";
import { planSync } from "./plan.ts";
import type { SyncPlan, SyncStep } from "./steps.ts";
import { wantedBy } from "./wanted.ts";

export interface SyncOptions {
  readonly env: EnvironmentVariables;
  readonly now: Date;
  readonly sleep: Sleep;
  readonly dryRun: boolean;
}

export interface SyncResult {
  readonly ok: boolean;
  readonly steps: readonly SyncStep[];
  /** How many of the steps are known to be done. */
  readonly applied: number;
  readonly diagnostics: readonly Diagnostic[];
}

const ADVICE: Readonly<Record<number, string>> = {
  401: "GITLAB_TOKEN is wrong, expired or revoked, or its user may not do this",
  403: 'GITLAB_TOKEN needs the scope "api", and its user the role Maintainer in the project and in each managed catalog',
  404: "GitLab also answers so for a project that the token's user cannot see",
  429: "GitLab's rate limit did not lift in time",
};

/** Reads everything, plans, and applies the steps in order up to the first that fails. */
export async function syncPipeline(
  pipeline: Pipeline,
  { env, now, sleep, dryRun }: SyncOptions,
): Promise<SyncResult> {
  const connection = connectionOf(pipeline, env);
  const client = connect(connection, sleep);
  let plan: SyncPlan = { steps: [], warnings: [] };
  let applied = 0;
  try {
    const state = await observe(client, connection, pipeline);
    const wanted = wantedBy(pipeline, state, env);
    plan = planSync(wanted, state, now);
    if (dryRun) return { ok: true, steps: plan.steps, applied, diagnostics: plan.warnings };
    for (const step of plan.steps) {
      await applyStep(client, step, wanted, state);
      applied++;
    }
    return { ok: true, steps: plan.steps, applied, diagnostics: plan.warnings };
  } catch (cause) {
    if (!(cause instanceof GitlabError)) throw cause;
    const notes = [
      ADVICE[cause.status ?? 0] ?? [],
      plan.steps.length > 0 ? "another run continues from here" : "nothing was changed",
    ].flat();
    const failure = error("gitlab", cause.message, undefined, notes);
    return { ok: false, steps: plan.steps, applied, diagnostics: [...plan.warnings, failure] };
  }
}
