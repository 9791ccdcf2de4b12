import { shellWord } from "../base/shell.ts";
import { xccdfId } from "../model/ids.ts";
import { changedPaths, fingerprintsOf } from "./fingerprints.ts";
import type { ScenarioJob } from "./plan.ts";
import { answerOf, objectionTo, probeCommand, type ProbeAnswer } from "./probe.ts";
import { type CommandResult, lastPrintedLine, type Shell, TEST_DIR } from "./sandbox.ts";
import { type Outcome, type ScenarioIdentity, SKIP_STATUS, type Stage } from "./scenario.ts";
import { liveStateOf, unmetNeed } from "./unmet-needs.ts";

export const STREAM_FILE = "ds.xml";
export const FIX_FILE = { bash: "fix.sh", ansible: "fix.yml" };

const FIX_COMMAND = {
  bash: `bash ${TEST_DIR}/${FIX_FILE.bash}`,
  ansible: `ansible-playbook -i localhost, -c local -e ansible_python_interpreter=auto_silent ${TEST_DIR}/${FIX_FILE.ansible}`,
};

export interface RunningRoot {
  readonly upperDir: string;
  readonly lowerDirs: readonly string[];
  readonly hasFix: boolean;
  readonly run: (stage: Stage, command: string) => ReturnType<Shell>;
}

type Conclusion = Pick<Outcome, "status" | "reason" | "probed" | "unprobed">;

const PASSED: Conclusion = { status: "passed" };
const failed = (reason: string): Conclusion => ({ status: "failed", reason });
const skipped = (reason: string): Conclusion => ({ status: "skipped", reason });

const IN_TESTS = `cd ${TEST_DIR}/tests && SHARED=${TEST_DIR}/shared`;

/** Runs the probe, if there is one, and gives its objection to a verdict. */
type Probe = (stage: Stage, verdict: string, excuses?: readonly string[]) => Promise<string | undefined>;

/** Set up, scan and probe, fix, scan and probe again, and fix again. */
export async function runStages(
  identity: ScenarioIdentity,
  job: ScenarioJob,
  root: RunningRoot,
): Promise<Conclusion> {
  const answers: ProbeAnswer[] = [];
  const conclusion = await conclude(identity, job, root, async (stage, verdict, excuses = []) => {
    if (!job.probe || verdict === "notapplicable") return undefined;
    const answer = answerOf(await root.run(stage, `${IN_TESTS} ${probeCommand(job.benchmark)}`));
    answers.push(answer);
    return objectionTo(verdict, answer, excuses);
  });
  if (answers.length === 0) return conclusion;
  const unknown = answers.find(({ state }) => state === "unknown");
  const unprobed = unknown && (unknown.lastLine ?? "the probe cannot tell");
  return { ...conclusion, probed: !unknown, unprobed };
}

async function conclude(
  identity: ScenarioIdentity,
  job: ScenarioJob,
  root: RunningRoot,
  probe: Probe,
): Promise<Conclusion> {
  const { expected } = identity;
  const { remediation, variant } = job;
  const variantDoesNotApply = skipped(
    `the variant does not apply in this root: it needs ${variant?.platform}`,
  );

  const lacking = await missingPackages(job, root);
  if (lacking) return skipped(`the root lacks packages: ${lacking}`);
  const setup = await root.run("setup", `${IN_TESTS} bash -x ./${shellWord(identity.name)}`);
  if (setup.status === SKIP_STATUS)
    return skipped(lastPrintedLine(setup) ?? "the scenario asks to be skipped");
  // The variant's platform is tested after the script, which may change package versions. The scanner does that itself
  // for a split rule, so it is done here only for a merged rule, or if the script failed and there will be no scan.
  if (variant?.condition && (setup.status !== 0 || (variant.merged && expected !== "notapplicable"))) {
    if ((await root.run("setup", variant.condition)).status !== 0) return variantDoesNotApply;
  }
  if (setup.status !== 0) {
    const need = unmetNeed(setup.output);
    return need
      ? skipped(`the scenario needs ${need}`)
      : failed(`the scenario exits with status ${setup.status}`);
  }

  const liveState = liveStateOf(job.benchmark);
  const mismatch = (reason: string): Conclusion =>
    liveState
      ? skipped(`the check reads ${liveState}, which a throwaway root does not control (${reason})`)
      : failed(reason);
  const first = await scan("scan", identity, job, root);
  if (!first) return failed("the scanner gives no verdict");
  if (first === "notapplicable" && expected !== first)
    return variant ? variantDoesNotApply : skipped("the rule does not apply in this root");
  if (first !== expected) return mismatch(`the scan gives "${first}", not "${expected}"`);
  const objection = await probe("probe", first, job.probe?.excuses);
  if (objection) return failed(objection);
  if (!remediation) return PASSED;
  if (!root.hasFix)
    return skipped(`the scan gives "${first}" as expected, but the rule has no ${remediation} fix`);

  if (job.declines) {
    const untouched = fingerprintsOf(root.upperDir);
    const { status } = await root.run("fix", FIX_COMMAND[remediation]);
    const touched = changedPaths(untouched, fingerprintsOf(root.upperDir), root.lowerDirs);
    if (status === 0) return failed("the fix should decline, but it succeeds");
    if (touched.length > 0) return failed(`the fix declines, but it changes ${touched.join(", ")}`);
    // Nothing has changed, so what excused the first probe still holds.
    const refusal = await probe("reprobe", first, job.probe?.excuses);
    return refusal ? failed(`after the fix, ${refusal}`) : PASSED;
  }

  // The scanner ignores the status of a Bash fix, whereas a task that fails ends a whole playbook.
  const playbookFailed = ({ status }: CommandResult): boolean => remediation === "ansible" && status !== 0;
  const fix = await root.run("fix", FIX_COMMAND[remediation]);
  const need = unmetNeed(fix.output);
  const denied = need ? skipped(`the fix needs ${need}`) : undefined;
  if (playbookFailed(fix)) return denied ?? failed(`the playbook exits with status ${fix.status}`);
  const second = await scan("rescan", identity, job, root);
  if (!second) return failed("after the fix, the scanner gives no verdict");
  if (second !== "pass") return denied ?? mismatch(`after the fix, the scan gives "${second}", not "pass"`);
  const lateObjection = await probe("reprobe", second);
  if (lateObjection) return failed(`after the fix, ${lateObjection}`);

  const before = fingerprintsOf(root.upperDir);
  if (playbookFailed(await root.run("refix", FIX_COMMAND[remediation])))
    return failed("the playbook fails when it runs again");
  const changed = changedPaths(before, fingerprintsOf(root.upperDir), root.lowerDirs);
  if (changed.length === 0) return PASSED;
  const more = changed.length > 5 ? ` and ${changed.length - 5} more` : "";
  return failed(`the fix is not idempotent: a second run changes ${changed.slice(0, 5).join(", ")}${more}`);
}

/**
 * The packages that the root lacks, as a list for a message. A root with apt lacks none: they were installed for
 * it.
 */
async function missingPackages(
  { packages, remediation }: ScenarioJob,
  { run }: RunningRoot,
): Promise<string> {
  const probes = packages
    .map(shellWord)
    .map((name) => `rpm --quiet -q --whatprovides ${name} || echo ${name}`);
  if (remediation === "ansible") probes.push("hash ansible-playbook || echo ansible");
  if (probes.length === 0) return "";
  const { output } = await run("prepare", `exec 2>/dev/null; hash apt-get || { ${probes.join("; ")}; }`);
  return output.trim().replaceAll("\n", ", ");
}

async function scan(
  stage: Stage,
  { rule }: ScenarioIdentity,
  { benchmark }: ScenarioJob,
  { run }: RunningRoot,
): Promise<string | undefined> {
  const profile = shellWord(xccdfId(benchmark.product, "profile", rule));
  const { output } = await run(
    stage,
    `oscap xccdf eval --skip-valid --progress --profile ${profile} ${TEST_DIR}/${STREAM_FILE}`,
  );
  const prefix = `${xccdfId(benchmark.product, "rule", rule)}:`;
  return output
    .split("\n")
    .find((line) => line.startsWith(prefix))
    ?.slice(prefix.length);
}
