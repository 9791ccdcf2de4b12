import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { invoke, withExamples } from "../invocation.ts";
import { noteMissingInstall, pipelineOf } from "./pipeline-settings.ts";

export function addPipelineSyncCommand(pipeline: Command): void {
  const command = pipeline
    .command("sync")
    .description("set up GitLab's variables, tokens and pipeline files (needs GITLAB_TOKEN)")
    .option("--dry-run", "print the plan and change nothing")
    .action(({ dryRun = false }: { dryRun?: boolean }) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ syncPipeline }, { describeStep }] = await Promise.all([
          import("../../delivery/pipeline/sync/sync.ts"),
          import("../../delivery/pipeline/sync/steps.ts"),
        ]);
        const settings = await pipelineOf(invocation);
        const result = await syncPipeline(settings, { env: process.env, now: new Date(), sleep, dryRun });
        if (result.steps.some(({ action }) => action === "create-file"))
          noteMissingInstall(invocation, settings);
        terminal.result({ ...result, dryRun }, () => {
          if (result.ok && result.steps.length === 0) return ["GitLab is up to date."];
          return result.steps.map((step, index) => {
            const status = dryRun ? "would" : index < result.applied ? "done:" : "to do:";
            return `${status} ${describeStep(step)}`;
          });
        });
        terminal.diagnostics(result.diagnostics);
        return result.ok;
      }),
    );
  withExamples(command, "content pipeline sync --dry-run", "content pipeline sync");
}
