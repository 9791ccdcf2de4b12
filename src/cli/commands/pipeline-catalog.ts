import type { Command } from "commander";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import type { TargetJob } from "../../delivery/pipeline/compile.ts";
import type { Pipeline } from "../../delivery/pipeline/settings.ts";
import { buildTime } from "../build-flags.ts";
import { inTree, invoke, withExamples, type Invocation } from "../invocation.ts";
import { LISTED_BY_JSON } from "../terminal.ts";

interface GenerateFlags {
  readonly out?: string;
  readonly check?: boolean;
}

export function addCatalogCommands(group: Command): void {
  const generate = group
    .command("generate")
    .description("write the GitLab CI jobs of the enabled targets")
    .option("-o, --out <file>", "the file to write (default: .gitlab-ci.yml at the top of the repository)")
    .option("--check", "write nothing, and fail if the file is out of date")
    .action((flags: GenerateFlags) => invoke(generate, (invocation) => runGenerate(invocation, flags)));
  withExamples(generate, "content pipeline generate", "content pipeline generate --out ci/content.yml");

  const review = group
    .command("review")
    .description("compile a target, and compare it with its catalog")
    .argument("<target>", "a target in content.yml")
    .action((id: string) => invoke(review, (invocation) => runReview(invocation, id)));
  withExamples(review, "content pipeline review web-prod");

  const publish = group
    .command("publish")
    .description("compile a target into its catalog, and commit")
    .argument("<target>", "a target in content.yml")
    .option("--push", "push the commit")
    .action((id: string, { push }: { push?: boolean }) =>
      invoke(publish, (invocation) => runPublish(invocation, id, push)),
    );
  withExamples(publish, "content pipeline publish web-prod --push");
}

async function pipelineOf(invocation: Invocation): Promise<Pipeline> {
  if (invocation.workspace().bundled)
    throw new UsageError("a pipeline needs a tree of your own", ["make one with: content init"]);
  const { loadPipeline } = await import("../../delivery/pipeline/settings.ts");
  return inTree(invocation, loadPipeline);
}

async function jobOf(invocation: Invocation, id: string): Promise<TargetJob> {
  const { enabledTarget } = await import("../../delivery/pipeline/compile.ts");
  const target = enabledTarget(await pipelineOf(invocation), id);
  const { root, out } = invocation.workspace();
  return { root, python: invocation.python, work: join(out, "pipeline", id), target, env: process.env };
}

async function runGenerate(invocation: Invocation, { out, check }: GenerateFlags): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const { decodeLeniently } = await import("../../base/text/decode.ts");
  const { CI_FILE, CI_HEADER, generateCi } = await import("../../delivery/pipeline/generate.ts");
  const pipeline = await pipelineOf(invocation);
  // GitLab looks at the top of the repository. A file that is already in the tree's folder must be read from there.
  const inTreeFolder = join(workspace().root, CI_FILE);
  const atTop = join(realpathSync(workspace().root), pipeline.folder.replace(/[^/]+/g, ".."), CI_FILE);
  const file = resolve(out ?? (pipeline.folder && !existsSync(inTreeFolder) ? atTop : inTreeFolder));
  const name = relative(".", file);
  const text = generateCi(
    invocation.python ? pipeline : { ...pipeline, command: `${pipeline.command} --no-python` },
  );
  let old: string | undefined;
  try {
    // A pipe or a terminal holds no earlier pipeline, and reading it would wait for ever.
    old = existsSync(file) && statSync(file).isFile() ? decodeLeniently(readFileSync(file)) : undefined;
    if (old && !old.startsWith(CI_HEADER))
      throw new Error("it was made by hand; use --out, and include that file");
  } catch (cause) {
    throw new UsageError(`cannot write ${name}: ${(cause as Error).message}`);
  }
  if (old !== text && !check) writeNamedFile(file, text);
  const targets = pipeline.targets.filter(({ enabled }) => enabled).map(({ id }) => id);
  if (targets.length === 0) terminal.notice("No target has the pipeline enabled.");
  else if (pipeline.install.length === 0)
    terminal.notice(
      `There is no compilePipeline.install, so "${pipeline.command}" must work in ${pipeline.image} as it is.`,
    );
  const upToDate = old === text;
  terminal.result({ file, targets, upToDate }, () => [
    `${name}: ${upToDate ? "up to date" : check ? "out of date" : "written"}`,
  ]);
  return upToDate || !check;
}

async function runReview(invocation: Invocation, id: string): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const [{ reviewTarget }, { formatReview }] = await Promise.all([
    import("../../delivery/pipeline/review.ts"),
    import("../../compare/review/view/text.ts"),
  ]);
  const reports = join(workspace().out, "review", id);
  const result = await reviewTarget(await jobOf(invocation, id), reports);
  terminal.diagnostics(result.diagnostics, LISTED_BY_JSON);
  terminal.result({ ...result, reports }, () => [
    ...(result.review ? [...formatReview(result.review, { paint: terminal.paint }), ""] : []),
    `${result.compatible ? "compatible" : "not compatible"}; required version bump: ${result.requiredBump}`,
    result.changed
      ? `${id}: the catalog would change; see ${relative(".", reports)}/catalog.diff`
      : `${id}: the catalog is up to date`,
  ]);
  return result.compatible;
}

async function runPublish(invocation: Invocation, id: string, push = false): Promise<boolean> {
  const { terminal } = invocation;
  const { publish } = await import("../../delivery/pipeline/publish.ts");
  const result = await publish(await jobOf(invocation, id), { push, time: buildTime() });
  const commit = result.commit?.slice(0, 12);
  terminal.diagnostics(result.diagnostics, LISTED_BY_JSON);
  terminal.result(result, () => {
    if (!commit) return [`${id}: the catalog is up to date`];
    return [
      push
        ? `${id}: pushed ${commit}`
        : `${id}: committed ${commit} in ${relative(".", result.clone)}; --push publishes it`,
    ];
  });
  return true;
}
