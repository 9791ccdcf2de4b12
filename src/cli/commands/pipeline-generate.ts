import type { Command } from "commander";
import { existsSync, readFileSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import { invoke, withExamples, type Invocation } from "../invocation.ts";
import { noteMissingInstall, pipelineOf } from "./pipeline-settings.ts";

interface GenerateFlags {
  readonly out?: string;
  readonly check?: boolean;
}

export function addGenerateCommands(group: Command): void {
  const generate = group
    .command("generate")
    .description("write the GitLab CI jobs of the targets")
    .option("-o, --out <file>", "the file to write (default: .gitlab-ci.yml at the top of the repository)")
    .option("--check", "write nothing, and fail if the file is out of date")
    .action((flags: GenerateFlags) => invoke(generate, (invocation) => runGenerate(invocation, flags)));
  withExamples(generate, "content pipeline generate", "content pipeline generate --out ci/content.yml");

  const child = group
    .command("child")
    .description("write a child pipeline for the targets in TARGETS that the CI file lacks")
    .argument("[known...]", "the targets that have jobs in the CI file")
    .requiredOption("-o, --out <file>", "the file to write")
    .action((known: string[], { out }: { out: string }) =>
      invoke(child, (invocation) => runChild(invocation, known, resolve(out))),
    );
  withExamples(child, "content pipeline child web-prod --out build/new-targets.yml");
}

async function runGenerate(invocation: Invocation, { out, check }: GenerateFlags): Promise<boolean> {
  const { terminal, workspace } = invocation;
  const { decodeLeniently } = await import("../../base/text/decode.ts");
  const { CI_FILE, CI_HEADER, generateCi } = await import("../../delivery/pipeline/generate.ts");
  const { placeOfCiFile } = await import("../../delivery/pipeline/ci-file-place.ts");
  const pipeline = await pipelineOf(invocation);
  const place = out === undefined ? placeOfCiFile(workspace().root, pipeline) : { file: out };
  const file = resolve(place.file);
  if (place.unread)
    terminal.notice(
      `The repository's ${CI_FILE} ${place.unread}. GitLab runs this tree's only if that includes it.`,
    );
  const name = relative(".", file);
  const text = generateCi(pipeline);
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
  else noteMissingInstall(invocation, pipeline);
  const upToDate = old === text;
  terminal.result({ file, targets, upToDate }, () => [
    `${name}: ${upToDate ? "up to date" : check ? "out of date" : "written"}`,
  ]);
  return upToDate || !check;
}

async function runChild(invocation: Invocation, known: readonly string[], file: string): Promise<boolean> {
  const { terminal } = invocation;
  const { generateChildCi } = await import("../../delivery/pipeline/generate.ts");
  const { idsIn } = await import("../../delivery/pipeline/targets-variable.ts");
  const pipeline = await pipelineOf(invocation);
  const named = idsIn(process.env.TARGETS ?? "").filter((id) => !known.includes(id));
  const chosen = pipeline.targets.filter(({ id, enabled }) => enabled && named.includes(id));
  const targets = chosen.map(({ id }) => id);
  // It is no error: TARGETS lags behind content.yml until the next sync.
  for (const id of named)
    if (!targets.includes(id))
      terminal.notice(`TARGETS names "${id}", which content.yml does not switch on.`);
  writeNamedFile(file, generateChildCi(pipeline, chosen, process.env));
  terminal.result({ file, targets }, () => [`${relative(".", file)}: ${targets.join(" ") || "no targets"}`]);
  return true;
}
