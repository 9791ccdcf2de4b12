import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { type LowerDirsFor, PackageError } from "./package-overlays.ts";
import { type ScenarioJob, unrenderable } from "./plan.ts";
import { layOut, type CommandResult, withSandbox } from "./sandbox.ts";
import type { ScenarioIdentity, Outcome, Stage } from "./scenario.ts";
import { FIX_FILE, runStages, STREAM_FILE } from "./stages.ts";
import { remove, storeDir } from "./store.ts";
import { fixText, streamText } from "./stream.ts";

/** `ansible` brings the collections, such as ansible.posix, that `ansible-core` lacks. */
const ANSIBLE_PACKAGES = ["ansible", "python3-apt"];

export interface RunOptions {
  /** The seconds that one scenario may take, not counting the installation of its packages. */
  readonly timeout: number;
  readonly keep?: boolean;
  readonly signal: AbortSignal;
}

/** The root's shell ended during a command: at the time limit, on an interrupt, or because a script killed it. */
class RootEnded extends Error {}

/** Runs one scenario in a root of its own. */
export async function execute(
  identity: ScenarioIdentity,
  job: ScenarioJob,
  lowerDirsFor: LowerDirsFor,
  options: RunOptions,
): Promise<Outcome & { readonly seconds: number }> {
  const files = new Map([[STREAM_FILE, streamText(job.benchmark)]]);
  for (const [dir, folder] of Object.entries({ tests: job.folder, shared: job.shared })) {
    for (const [name, { file, text }] of folder) {
      if (typeof text === "string") files.set(`${dir}/${name}`, text);
      // A file that does not render fails only the scenarios that name it.
      else if (scriptMentions(job, identity, name)) return { ...unrenderable(file, text), seconds: 0 };
    }
  }
  const fix = job.remediation && fixText(job.benchmark, job.remediation);
  if (job.remediation && fix !== undefined) files.set(FIX_FILE[job.remediation], fix);

  let lowerDirs: readonly string[];
  try {
    lowerDirs = await lowerDirsFor([
      ...job.packages,
      ...(files.has(FIX_FILE.ansible) ? ANSIBLE_PACKAGES : []),
    ]);
  } catch (cause) {
    if (!(cause instanceof PackageError)) throw cause;
    return { status: "skipped", stage: "prepare", reason: cause.message, seconds: 0 };
  }

  const started = performance.now();
  const dir = mkdtempSync(join(storeDir("runs"), `${identity.rule}-`));
  let kept: string | undefined;
  try {
    layOut(dir, lowerDirs, files);
    const outcome = await runWithTimeLimit(dir, lowerDirs, identity, job, fix !== undefined, options);
    if (options.keep) kept = join(dir, "enter");
    return { ...outcome, kept, seconds: Math.round(performance.now() - started) / 1000 };
  } finally {
    if (!kept) await remove(dir);
  }
}

function scriptMentions({ folder }: ScenarioJob, identity: ScenarioIdentity, name: string): boolean {
  const script = folder.get(identity.name)?.text;
  return typeof script === "string" && script.includes(name);
}

async function runWithTimeLimit(
  dir: string,
  lowerDirs: readonly string[],
  identity: ScenarioIdentity,
  job: ScenarioJob,
  hasFix: boolean,
  { timeout, signal: interrupt }: RunOptions,
): Promise<Outcome> {
  const limit = AbortSignal.timeout(Math.min(timeout * 1000, 2 ** 31 - 1));
  let stage: Stage = "prepare";
  let output = "";
  try {
    const conclusion = await withSandbox(dir, { signal: AbortSignal.any([interrupt, limit]) }, (shell) => {
      const run = async (next: Stage, command: string): Promise<CommandResult> => {
        stage = next;
        const result = await shell(command);
        if (result.output.trim()) output += `[${stage}]\n${result.output.trimEnd()}\n`;
        if (result.status === undefined) throw new RootEnded();
        return result;
      };
      return runStages(identity, job, { upperDir: join(dir, "changes"), lowerDirs, hasFix, run });
    });
    return { ...conclusion, stage, output: conclusion.status === "passed" ? undefined : output };
  } catch (cause) {
    interrupt.throwIfAborted();
    if (!(cause instanceof RootEnded)) throw cause;
    const reason = limit.aborted ? `it takes more than ${timeout} s` : "the root's shell has ended";
    return { status: "failed", stage, reason, output };
  }
}
