import { shellWord } from "../base/shell.ts";
import { hasIndependentFixes } from "../compiler/emit/independent-fixes.ts";
import { formatExpression } from "../model/applicability/expression.ts";
import { playbookCommand } from "./ansible.ts";
import { type ChangedFile, changedFiles, diffOf, fingerprintsOf } from "./fingerprints.ts";
import type { Attempt } from "./package-supply.ts";
import type { ScenarioJob } from "./plan.ts";
import { answerOf, objectionTo, probeCommand, type ProbeAnswer } from "./probe.ts";
import { type CommandResult, lastPrintedLine, type Shell, TEST_DIR } from "./sandbox.ts";
import { explainScan, scan } from "./scanner.ts";
import { type Remediation, type ScenarioIdentity, SKIP_STATUS, type Stage } from "./scenario.ts";
import { liveStateOf, unmetNeed } from "./unmet-needs.ts";

export const FIX_FILE = { bash: "fix.sh", ansible: "fix.yml" };

const IN_TESTS = `cd ${TEST_DIR}/tests && SHARED=${TEST_DIR}/shared`;
const SHOWN_FILES = 5;
const SHOWN_DIFF_LINES = 40;

export interface RunningRoot {
  readonly upperDir: string;
  readonly lowerDirs: readonly string[];
  /** The text of the fix, if the rule has one in the job's language. */
  readonly fix?: string;
  readonly run: (stage: Stage, command: string) => ReturnType<Shell>;
}

type Conclusion = Pick<Attempt, "status" | "inapplicable" | "reason" | "evidence" | "probed" | "unprobed">;

const PASSED: Conclusion = { status: "passed" };
const failed = (reason: string, evidence?: string): Conclusion => ({ status: "failed", reason, evidence });
const skipped = (reason: string): Conclusion => ({ status: "skipped", reason });

/** One scenario under way. Each step below gives the conclusion, or nothing if the scenario goes on. */
interface Trial {
  readonly identity: ScenarioIdentity;
  readonly job: ScenarioJob;
  readonly root: RunningRoot;
  /** What the probe has said so far. */
  readonly answers: ProbeAnswer[];
}

/** Set up, scan and probe, fix, scan and probe again, and fix again. */
export async function runStages(
  identity: ScenarioIdentity,
  job: ScenarioJob,
  root: RunningRoot,
): Promise<Conclusion> {
  const trial: Trial = { identity, job, root, answers: [] };
  const conclusion = (await setUp(trial)) ?? (await judgeCheck(trial)) ?? (await judgeFix(trial)) ?? PASSED;
  if (trial.answers.length === 0) return conclusion;
  const unknown = trial.answers.find(({ state }) => state === "unknown");
  const unprobed = unknown && (unknown.lastLine ?? "the probe cannot tell");
  return { ...conclusion, probed: !unknown, unprobed };
}

function doesNotApply({ variant, platforms }: ScenarioJob): Conclusion {
  const needs =
    variant?.platform ??
    [...new Set(platforms.map(({ expression }) => formatExpression(expression)))].join(", ");
  const reason = `the ${variant ? "variant" : "rule"} does not apply in this root${needs && `: it needs ${needs}`}`;
  return { ...skipped(reason), inapplicable: true };
}

async function setUp({ identity, job, root }: Trial): Promise<Conclusion | undefined> {
  const { variant } = job;
  const lacking = await missingPackages(job, root);
  if (lacking) return skipped(`the root lacks packages: ${lacking}`);
  const setup = await root.run("setup", `${IN_TESTS} bash -x ./${shellWord(identity.name)}`);
  if (setup.status === SKIP_STATUS)
    return skipped(lastPrintedLine(setup) ?? "the scenario asks to be skipped");
  // The variant's platform is tested after the script, which may change package versions. The scanner does that itself
  // for a split rule, so it is done here only for a merged rule, or if the script failed and there will be no scan.
  if (
    variant?.condition &&
    (setup.status !== 0 || (variant.merged && identity.expected !== "notapplicable"))
  ) {
    if ((await root.run("setup", variant.condition)).status !== 0) return doesNotApply(job);
  }
  if (setup.status === 0) return undefined;
  const need = unmetNeed(setup.output);
  return need
    ? skipped(`the scenario needs ${need}`)
    : failed(`the scenario exits with status ${setup.status}`);
}

async function judgeCheck(trial: Trial): Promise<Conclusion | undefined> {
  const { identity, job, root } = trial;
  const { expected } = identity;
  const verdict = await scan(job.benchmark, identity.rule, (command) => root.run("scan", command));
  if (!verdict) return failed("the scanner gives no verdict");
  if (verdict === "notapplicable") return expected === verdict ? PASSED : doesNotApply(job);
  if (verdict !== expected)
    return wrongVerdict(trial, "scan", `the scan gives "${verdict}", not "${expected}"`);
  return askProbe(trial, "probe", verdict, job.probe?.excuses);
}

async function judgeFix(trial: Trial): Promise<Conclusion | undefined> {
  const { identity, job, root } = trial;
  const { remediation } = job;
  if (!remediation) return undefined;
  if (root.fix === undefined)
    return skipped(
      `the scan gives "${identity.expected}" as expected, but the rule has no ${remediation} fix`,
    );
  const command = fixCommand(remediation, root.fix);

  if (job.declines) {
    const { status, changes } = await watch(root, "fix", command);
    if (status === 0) return failed("the fix should decline, but it succeeds");
    if (changes.length > 0) return unwantedChanges("the fix declines, but it changes", changes);
    // Nothing has changed, so what excused the first probe still holds.
    return askProbe(trial, "reprobe", identity.expected, job.probe?.excuses);
  }

  // The scanner ignores the status of a Bash fix, so it means something only where the product promises that.
  const statusCounts = remediation === "ansible" || hasIndependentFixes(job.benchmark.product);
  const subject = remediation === "ansible" ? "the playbook" : "the fix";
  const fix = await root.run("fix", command);
  const need = unmetNeed(fix.output);
  const denied = need ? skipped(`the fix needs ${need}`) : undefined;
  if (statusCounts && fix.status !== 0) return denied ?? failed(`${subject} exits with status ${fix.status}`);
  const verdict = await scan(job.benchmark, identity.rule, (line) => root.run("rescan", line));
  if (!verdict) return failed("after the fix, the scanner gives no verdict");
  if (verdict !== "pass")
    return denied ?? wrongVerdict(trial, "rescan", `after the fix, the scan gives "${verdict}", not "pass"`);
  const objection = await askProbe(trial, "reprobe", verdict);
  if (objection) return objection;

  const { status, changes } = await watch(root, "refix", command);
  if (statusCounts && status !== 0) return failed(`${subject} fails when it runs again`);
  if (changes.length === 0) return undefined;
  return unwantedChanges("the fix is not idempotent: a second run changes", changes);
}

function fixCommand(language: Remediation, text: string): string {
  const file = `${TEST_DIR}/${FIX_FILE[language]}`;
  return language === "bash" ? `bash ${file}` : playbookCommand(file, text);
}

async function askProbe(
  trial: Trial,
  stage: "probe" | "reprobe",
  verdict: string,
  excuses: readonly string[] = [],
): Promise<Conclusion | undefined> {
  const { job, root, answers } = trial;
  if (!job.probe) return undefined;
  const answer = answerOf(await root.run(stage, `${IN_TESTS} ${probeCommand(job.benchmark)}`));
  answers.push(answer);
  const objection = objectionTo(verdict, answer, excuses);
  if (!objection) return undefined;
  const reason = stage === "reprobe" ? `after the fix, ${objection}` : objection;
  return failed(reason, answer.state === "refused" ? undefined : await decidingTests(trial, stage));
}

async function wrongVerdict(trial: Trial, stage: Stage, reason: string): Promise<Conclusion> {
  const liveState = liveStateOf(trial.job.benchmark);
  if (liveState)
    return skipped(`the check reads ${liveState}, which a throwaway root does not control (${reason})`);
  return failed(reason, await decidingTests(trial, stage));
}

function decidingTests({ identity, job, root }: Trial, stage: Stage): Promise<string | undefined> {
  return explainScan(job.benchmark, identity.rule, (command) => root.run(stage, command), root.upperDir);
}

/** Runs a command, and tells which files it changed. */
async function watch(
  { run, upperDir, lowerDirs }: RunningRoot,
  stage: Stage,
  command: string,
): Promise<CommandResult & { readonly changes: readonly ChangedFile[] }> {
  const before = fingerprintsOf(upperDir);
  const result = await run(stage, command);
  return { ...result, changes: changedFiles(before, fingerprintsOf(upperDir), lowerDirs) };
}

function unwantedChanges(lead: string, changes: readonly ChangedFile[]): Conclusion {
  const shown = changes.slice(0, SHOWN_FILES);
  const more = changes.length > SHOWN_FILES ? ` and ${changes.length - SHOWN_FILES} more` : "";
  const diff = shown
    .map(diffOf)
    .flatMap((lines) =>
      lines.length > SHOWN_DIFF_LINES ? [...lines.slice(0, SHOWN_DIFF_LINES), "..."] : lines,
    );
  return failed(`${lead} ${shown.map(({ path }) => path).join(", ")}${more}`, diff.join("\n"));
}

/**
 * The packages that the root lacks, as a list for a message. A root with apt lacks none: they were installed for
 * it.
 */
async function missingPackages(
  { packages, remediation }: ScenarioJob,
  { run }: RunningRoot,
): Promise<string> {
  const queries = packages
    .map(shellWord)
    .map((name) => `rpm --quiet -q --whatprovides ${name} || echo ${name}`);
  if (remediation === "ansible") queries.push("hash ansible-playbook || echo ansible");
  if (queries.length === 0) return "";
  const { output } = await run("prepare", `exec 2>/dev/null; hash apt-get || { ${queries.join("; ")}; }`);
  return output.trim().replaceAll("\n", ", ");
}
