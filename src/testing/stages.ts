import { shellWord } from "../base/shell.ts";
import { xccdfId } from "../model/ids.ts";
import { liveStateOf, unmetNeed } from "./limits.ts";
import type { Job } from "./plan.ts";
import { type Ran, type Shell, TEST_DIR } from "./sandbox.ts";
import type { Identity, Outcome, Stage } from "./scenario.ts";
import { changedPaths, snapshot } from "./snapshot.ts";

export const STREAM_FILE = "ds.xml";
export const FIX_FILE = { bash: "fix.sh", ansible: "fix.yml" };

const FIX_COMMAND = {
  bash: `bash ${TEST_DIR}/${FIX_FILE.bash}`,
  ansible: `ansible-playbook -i localhost, -c local -e ansible_python_interpreter=auto_silent ${TEST_DIR}/${FIX_FILE.ansible}`,
};

/** By this status a scenario says that it cannot run here, as a test does in Automake. */
const SKIP = 77;

export interface Bench {
  readonly upper: string;
  readonly layers: readonly string[];
  readonly hasFix: boolean;
  readonly run: (stage: Stage, command: string) => ReturnType<Shell>;
}

type Ending = Pick<Outcome, "status" | "reason">;

const PASSED: Ending = { status: "passed" };
const failed = (reason: string): Ending => ({ status: "failed", reason });
const skipped = (reason: string): Ending => ({ status: "skipped", reason });

/** Set up, scan, fix, scan again, and fix again. */
export async function runStages(identity: Identity, job: Job, bench: Bench): Promise<Ending> {
  const { expected } = identity;
  const { remediation, variant } = job;
  const elsewhere = skipped(`the variant does not apply in this root: it needs ${variant?.platform}`);

  const lacking = await missingPackages(job, bench);
  if (lacking) return skipped(`the root lacks packages: ${lacking}`);
  const setup = await bench.run(
    "setup",
    `cd ${TEST_DIR}/tests && SHARED=${TEST_DIR}/shared bash -x ./${shellWord(identity.name)}`,
  );
  if (setup.status === SKIP) return skipped(lastSaid(setup) ?? "the scenario asks to be skipped");
  // A scenario may change versions, so this comes second. Where the scanner can tell, it is left to the scanner.
  if (variant?.condition && (setup.status !== 0 || (variant.merged && expected !== "notapplicable"))) {
    if ((await bench.run("setup", variant.condition)).status !== 0) return elsewhere;
  }
  if (setup.status !== 0) {
    const need = unmetNeed(setup.output);
    return need
      ? skipped(`the scenario needs ${need}`)
      : failed(`the scenario exits with status ${setup.status}`);
  }

  const live = liveStateOf(job.benchmark);
  const mismatch = (reason: string): Ending =>
    live
      ? skipped(`the check reads ${live}, which a throwaway root does not control (${reason})`)
      : failed(reason);
  const first = await scan("scan", identity, bench);
  if (!first) return failed("the scanner gives no verdict");
  if (first === "notapplicable" && expected !== first)
    return variant ? elsewhere : skipped("the rule does not apply in this root");
  if (first !== expected) return mismatch(`the scan gives "${first}", not "${expected}"`);
  if (!remediation) return PASSED;
  if (!bench.hasFix)
    return skipped(`the scan gives "${first}" as expected, but the rule has no ${remediation} fix`);

  // The scanner ignores the status of a Bash fix, whereas a task that fails ends a whole playbook.
  const broke = ({ status }: Ran): boolean => remediation === "ansible" && status !== 0;
  const fix = await bench.run("fix", FIX_COMMAND[remediation]);
  const need = unmetNeed(fix.output);
  const denied = need ? skipped(`the fix needs ${need}`) : undefined;
  if (broke(fix)) return denied ?? failed(`the playbook exits with status ${fix.status}`);
  const second = await scan("rescan", identity, bench);
  if (!second) return failed("after the fix, the scanner gives no verdict");
  if (second !== "pass") return denied ?? mismatch(`after the fix, the scan gives "${second}", not "pass"`);

  const before = snapshot(bench.upper);
  if (broke(await bench.run("refix", FIX_COMMAND[remediation])))
    return failed("the playbook fails when it runs again");
  const changed = changedPaths(before, snapshot(bench.upper), bench.layers);
  if (changed.length === 0) return PASSED;
  const more = changed.length > 5 ? ` and ${changed.length - 5} more` : "";
  return failed(`the fix is not idempotent: a second run changes ${changed.slice(0, 5).join(", ")}${more}`);
}

/** A root with apt has been given its packages. */
async function missingPackages({ packages, remediation }: Job, { run }: Bench): Promise<string> {
  const probes = packages
    .map(shellWord)
    .map((name) => `rpm --quiet -q --whatprovides ${name} || echo ${name}`);
  if (remediation === "ansible") probes.push("hash ansible-playbook || echo ansible");
  if (probes.length === 0) return "";
  const { output } = await run("prepare", `exec 2>/dev/null; hash apt-get || { ${probes.join("; ")}; }`);
  return output.trim().replaceAll("\n", ", ");
}

async function scan(stage: Stage, { rule }: Identity, { run }: Bench): Promise<string | undefined> {
  const profile = shellWord(xccdfId("profile", rule));
  const { output } = await run(
    stage,
    `oscap xccdf eval --skip-valid --progress --profile ${profile} ${TEST_DIR}/${STREAM_FILE}`,
  );
  const prefix = `${xccdfId("rule", rule)}:`;
  return output
    .split("\n")
    .find((line) => line.startsWith(prefix))
    ?.slice(prefix.length);
}

function lastSaid({ output }: Ran): string | undefined {
  return output.split("\n").findLast((line) => line.trim() && !line.startsWith("+"));
}
