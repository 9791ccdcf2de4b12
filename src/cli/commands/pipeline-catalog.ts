import type { Command } from "commander";
import { join, relative } from "node:path";
import { count } from "../../base/diagnostics/format.ts";
import type { TargetJob } from "../../delivery/pipeline/compile.ts";
import type { ExportSummary } from "../../delivery/pipeline/kubernetes.ts";
import { buildTime } from "../build-flags.ts";
import { ruleLines } from "../export-summary.ts";
import { invoke, withExamples, type Invocation } from "../invocation.ts";
import { LISTED_BY_JSON } from "../terminal.ts";
import { pipelineOf } from "./pipeline-settings.ts";

interface Flags {
  readonly ifEnabled?: boolean;
  readonly push?: boolean;
}

const IF_ENABLED = [
  "--if-enabled",
  "do nothing, and succeed, if the target is switched off or gone",
] as const;

export function addCatalogCommands(group: Command): void {
  const review = group
    .command("review")
    .description("compile a target, and compare it with its catalog")
    .argument("<target>", "a target in content.yml")
    .option(...IF_ENABLED)
    .action((id: string, flags: Flags) => invoke(review, (invocation) => runReview(invocation, id, flags)));
  withExamples(review, "content pipeline review web-prod");

  const publish = group
    .command("publish")
    .description("compile a target into its catalog, and commit")
    .argument("<target>", "a target in content.yml")
    .option("--push", "push the commit")
    .option(...IF_ENABLED)
    .action((id: string, flags: Flags) => invoke(publish, (invocation) => runPublish(invocation, id, flags)));
  withExamples(publish, "content pipeline publish web-prod --push");
}

/** Undefined, once it has said so, if `--if-enabled` leaves nothing to do. */
async function jobOf(invocation: Invocation, id: string, flags: Flags): Promise<TargetJob | undefined> {
  const { enabledTarget } = await import("../../delivery/pipeline/compile.ts");
  const pipeline = await pipelineOf(invocation);
  if (flags.ifEnabled && !pipeline.targets.some((target) => target.id === id && target.enabled)) {
    invocation.terminal.result({ target: id, enabled: false }, () => [
      `${id}: nothing to do, as content.yml does not switch it on`,
    ]);
    return undefined;
  }
  const target = enabledTarget(pipeline, id);
  const { root, out } = invocation.workspace();
  return { root, python: invocation.python, work: join(out, "pipeline", id), target, env: process.env };
}

function exportLines(summary: ExportSummary | undefined): string[] {
  if (!summary) return [];
  const total = `${count(summary.exported.length, "rule")} exported as ${count(summary.objects, "object")}`;
  return [...ruleLines(summary), total].map((line) => `kubernetes: ${line}`);
}

async function runReview(invocation: Invocation, id: string, flags: Flags): Promise<boolean> {
  const job = await jobOf(invocation, id, flags);
  if (!job) return true;
  const { terminal, workspace } = invocation;
  const [{ reviewTarget }, { formatReview }] = await Promise.all([
    import("../../delivery/pipeline/review.ts"),
    import("../../compare/review/view/text.ts"),
  ]);
  const reports = join(workspace().out, "review", id);
  const result = await reviewTarget(job, reports);
  terminal.diagnostics(result.diagnostics, LISTED_BY_JSON);
  terminal.result({ ...result, reports }, () => [
    ...(result.review ? [...formatReview(result.review, { paint: terminal.paint }), ""] : []),
    ...exportLines(result.kubernetes),
    `${result.compatible ? "compatible" : "not compatible"}; required version bump: ${result.requiredBump}`,
    result.changed
      ? `${id}: the catalog would change; see ${relative(".", reports)}/catalog.diff`
      : `${id}: the catalog is up to date`,
  ]);
  if (!result.compatible) terminal.notice("If a break is meant, list it in accepted-breaks.yml.");
  return result.compatible;
}

async function runPublish(invocation: Invocation, id: string, flags: Flags): Promise<boolean> {
  const job = await jobOf(invocation, id, flags);
  if (!job) return true;
  const { push } = flags;
  const { terminal } = invocation;
  const { publish } = await import("../../delivery/pipeline/publish.ts");
  const result = await publish(job, { push, time: buildTime() });
  const commit = result.commit?.slice(0, 12);
  terminal.diagnostics(result.diagnostics, LISTED_BY_JSON);
  terminal.result(result, () => {
    const lines = exportLines(result.kubernetes);
    if (!commit) return [...lines, `${id}: the catalog is up to date`];
    return [
      ...lines,
      push
        ? `${id}: pushed ${commit}`
        : `${id}: committed ${commit} in ${relative(".", result.clone)}; --push publishes it`,
    ];
  });
  return true;
}
