import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { type Layers, PackageError } from "./layers.ts";
import { type Job, unrenderable } from "./plan.ts";
import { layOut, type Ran, withSandbox } from "./sandbox.ts";
import type { Identity, Outcome, Stage } from "./scenario.ts";
import { FIX_FILE, runStages, STREAM_FILE } from "./stages.ts";
import { remove, storeDir } from "./store.ts";
import { fixText, streamText } from "./stream.ts";

/** `ansible` brings the collections, such as ansible.posix, that `ansible-core` lacks. */
const ANSIBLE_PACKAGES = ["ansible", "python3-apt"];

export interface RunOptions {
  /** The seconds that one scenario may take, not counting the making of its layers. */
  readonly timeout: number;
  readonly keep?: boolean;
  readonly signal: AbortSignal;
}

class RootEnded extends Error {}

/** Runs one scenario in a root of its own. */
export async function execute(
  identity: Identity,
  job: Job,
  layersWith: Layers,
  options: RunOptions,
): Promise<Outcome & { readonly seconds: number }> {
  const files = new Map([[STREAM_FILE, streamText(job.benchmark)]]);
  for (const [dir, folder] of Object.entries({ tests: job.folder, shared: job.shared })) {
    for (const [name, { file, text }] of folder) {
      if (typeof text === "string") files.set(`${dir}/${name}`, text);
      // A helper that does not render matters only to those who use it.
      else if (mentions(job, identity, name)) return { ...unrenderable(file, text), seconds: 0 };
    }
  }
  const fix = job.remediation && fixText(job.benchmark, job.remediation);
  if (job.remediation && fix !== undefined) files.set(FIX_FILE[job.remediation], fix);

  let layers: readonly string[];
  try {
    layers = await layersWith([...job.packages, ...(files.has(FIX_FILE.ansible) ? ANSIBLE_PACKAGES : [])]);
  } catch (cause) {
    if (!(cause instanceof PackageError)) throw cause;
    return { status: "skipped", stage: "prepare", reason: cause.message, seconds: 0 };
  }

  const started = performance.now();
  const dir = mkdtempSync(join(storeDir("runs"), `${identity.rule}-`));
  let kept: string | undefined;
  try {
    layOut(dir, layers, files);
    const outcome = await runIn(dir, layers, identity, job, fix !== undefined, options);
    if (options.keep) kept = join(dir, "enter");
    return { ...outcome, kept, seconds: Math.round(performance.now() - started) / 1000 };
  } finally {
    if (!kept) await remove(dir);
  }
}

function mentions({ folder }: Job, identity: Identity, name: string): boolean {
  const script = folder.get(identity.name)?.text;
  return typeof script === "string" && script.includes(name);
}

async function runIn(
  dir: string,
  layers: readonly string[],
  identity: Identity,
  job: Job,
  hasFix: boolean,
  { timeout, signal: interrupt }: RunOptions,
): Promise<Outcome> {
  const limit = AbortSignal.timeout(Math.min(timeout * 1000, 2 ** 31 - 1));
  let stage: Stage = "prepare";
  let output = "";
  try {
    const ending = await withSandbox(dir, { signal: AbortSignal.any([interrupt, limit]) }, (shell) => {
      const run = async (next: Stage, command: string): Promise<Ran> => {
        stage = next;
        const ran = await shell(command);
        if (ran.output.trim()) output += `[${stage}]\n${ran.output.trimEnd()}\n`;
        if (ran.status === undefined) throw new RootEnded();
        return ran;
      };
      return runStages(identity, job, { upper: join(dir, "changes"), layers, hasFix, run });
    });
    return { ...ending, stage, output: ending.status === "passed" ? undefined : output };
  } catch (cause) {
    interrupt.throwIfAborted();
    if (!(cause instanceof RootEnded)) throw cause;
    const reason = limit.aborted ? `it takes more than ${timeout} s` : "the root's shell has ended";
    return { status: "failed", stage, reason, output };
  }
}
