import { mkdtempSync } from "node:fs";
import { dirname, join } from "node:path";
import { type LowerDirsFor, PackageError } from "./package-overlays.ts";
import { type Attempt, PackageSupply } from "./package-supply.ts";
import { type ScenarioJob, unrenderable } from "./plan.ts";
import { layOut, type CommandResult, withSandbox } from "./sandbox.ts";
import type { ScenarioIdentity, Outcome, Stage } from "./scenario.ts";
import { STREAM_FILE } from "./scanner.ts";
import { FIX_FILE, runStages } from "./stages.ts";
import { remove, storeDir } from "./store.ts";
import { fixText, streamText } from "./stream.ts";

/** A script may ask for one package after another, but each attempt costs a new root. */
const MAX_ATTEMPTS = 8;

export interface RunOptions {
  /** The seconds that one scenario may take, not counting the installation of its packages. */
  readonly timeout: number;
  readonly keep?: boolean;
  readonly signal: AbortSignal;
}

/** The root's shell ended during a command: at the time limit, on an interrupt, or because a script killed it. */
class RootEnded extends Error {}

/** Runs one scenario in a root of its own, and again in a new one if it lacked packages that can be had. */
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

  const supply = new PackageSupply(lowerDirsFor, job, files.has(FIX_FILE.ansible));
  try {
    for (let count = 1; ; count++) {
      const result = await attempt(identity, job, files, await supply.lowerDirs(), options);
      const { scriptOutput, inapplicable, ...outcome } = result;
      const isLast =
        count === MAX_ATTEMPTS || !(await supply.addWhatLacked({ ...outcome, scriptOutput, inapplicable }));
      if (isLast) return supply.presumed().length > 0 ? { ...outcome, presumed: supply.presumed() } : outcome;
      if (outcome.kept) await remove(dirname(outcome.kept));
    }
  } catch (cause) {
    if (!(cause instanceof PackageError)) throw cause;
    return { status: "skipped", stage: "prepare", reason: cause.message, seconds: 0 };
  }
}

async function attempt(
  identity: ScenarioIdentity,
  job: ScenarioJob,
  files: ReadonlyMap<string, string>,
  lowerDirs: readonly string[],
  options: RunOptions,
): Promise<Attempt & { readonly seconds: number }> {
  const started = performance.now();
  const dir = mkdtempSync(join(storeDir("runs"), `${identity.rule}-`));
  let kept: string | undefined;
  try {
    layOut(dir, lowerDirs, files);
    const fix = job.remediation && files.get(FIX_FILE[job.remediation]);
    const outcome = await runWithTimeLimit(dir, lowerDirs, identity, job, fix, options);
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
  fix: string | undefined,
  { timeout, signal: interrupt }: RunOptions,
): Promise<Attempt> {
  const limit = AbortSignal.timeout(Math.min(timeout * 1000, 2 ** 31 - 1));
  let stage: Stage = "prepare";
  let output = "";
  let scriptOutput = "";
  try {
    const conclusion = await withSandbox(dir, { signal: AbortSignal.any([interrupt, limit]) }, (shell) => {
      const run = async (next: Stage, command: string): Promise<CommandResult> => {
        stage = next;
        const result = await shell(command);
        if (result.output.trim()) output += `[${stage}]\n${result.output.trimEnd()}\n`;
        // A missing package may be the very reason for which a fix is to decline.
        if (stage === "setup" || (stage === "fix" && !job.declines)) scriptOutput += result.output;
        if (result.status === undefined) throw new RootEnded();
        return result;
      };
      return runStages(identity, job, { upperDir: join(dir, "changes"), lowerDirs, fix, run });
    });
    return {
      ...conclusion,
      stage,
      scriptOutput,
      output: conclusion.status === "passed" ? undefined : output,
    };
  } catch (cause) {
    interrupt.throwIfAborted();
    if (!(cause instanceof RootEnded)) throw cause;
    const reason = limit.aborted ? `it takes more than ${timeout} s` : "the root's shell has ended";
    return { status: "failed", stage, reason, output, scriptOutput };
  }
}
