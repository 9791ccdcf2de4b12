import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { scratch } from "../support/tree.ts";
import { SCAN, useStarter } from "./fixture.ts";

const output = useStarter(["debian12"]);
const read = (path) => readFileSync(output(path), "utf8");

const FIX = {
  "the scanner": "scan --remediate",
  Bash: "PATH=/usr/bin bash /fix.sh",
  Ansible: "ansible-playbook -i localhost, -c local -e ansible_python_interpreter=/usr/bin/python3 /fix.yml",
};

/** An administrator, as a server has one before it is hardened. `work` logs in with her key, and uses sudo. */
const ADMINISTRATOR = `
echo "127.0.0.1 localhost $(hostname)" >/etc/hosts
# That module writes to /proc, which is read-only here.
sed -i /pam_loginuid/d /etc/pam.d/sshd
useradd -m -G sudo -s /bin/bash ada && echo ada:Correct-horse-9-battery | chpasswd -c SHA512
ssh-keygen -q -t ed25519 -N '' -f /key && install -D -o ada /key.pub ~ada/.ssh/authorized_keys
work() {
  /usr/sbin/sshd -E /sshd.log -o ListenAddress=127.0.0.1
  echo Correct-horse-9-battery |
    ssh -i /key -o BatchMode=yes -o StrictHostKeyChecking=no -o ConnectionAttempts=5 ada@127.0.0.1 sudo -S id -un || cat /sshd.log >&2
}`;

/** Gives what the script printed, split at each line "---". */
async function onServer(profile, script) {
  const { stdout, stderr } = await runInDebian(`${SCAN} profile=${profile}; ${ADMINISTRATOR}\n${script}`, {
    "/ds.xml": read("ssg-debian12-ds.xml"),
    "/fix.sh": read(`bash/debian12-script-${profile}.sh`),
    "/fix.yml": read(`ansible/debian12-playbook-${profile}.yml`),
  });
  return { parts: stdout.split("---\n"), stderr };
}

const rulesThat = (text, verdict) => text.match(new RegExp(`^.*(?=:${verdict}$)`, "gm")) ?? [];
const changedTasks = (log) =>
  [...log.matchAll(/^TASK \[(?!Show the)(.*)\] \**\nchanged:/gm)].map(([, name]) => name);

describeWith([...DEBIAN_TOOLS], "a whole profile on a fresh Debian", () => {
  beforeAll(prepareDebian);

  test.each([
    ["baseline_strict", "the scanner"],
    ["baseline_strict", "Bash"],
    ["baseline", "Bash"],
    ["baseline", "Ansible"],
  ])("%s, applied by %s, passes and lets an administrator work", async (profile, tool) => {
    const { parts, stderr } = await onServer(
      profile,
      `${FIX[tool]} 2>&1 | cat >&2; echo "\${PIPESTATUS[0]}"; echo ---; scan; echo ---; work`,
    );
    const [status, results, work] = parts;
    expect(rulesThat(results, "(?!pass|notapplicable)\\w+"), stderr).toEqual([]);
    expect(rulesThat(results, "pass").length).toBeGreaterThan(50);
    expect([status, work], stderr).toEqual(["0\n", "root\n"]);
  });

  test("--check changes nothing, and predicts what the strict playbook then changes", async () => {
    const { parts, stderr } = await onServer(
      "baseline_strict",
      `state() { find /etc /boot -printf '%p %i %m %T@\\n' | sort; sysctl -a -r '^net.ipv4.(conf|ip_forward)'; }
       state >/before; ${FIX.Ansible} --check --diff | sed 's/^---/from/'; echo ---; state | diff /before -; echo ---
       ${FIX.Ansible} | cat; echo ---; scan; echo ---; work`,
    );
    const [preview, touched, run, results, work] = parts;
    expect(touched).toBe("");
    expect(preview).toContain("\n+PermitRootLogin no\n");
    const [predicted, changed] = [preview, run].map(changedTasks);
    expect(changed.length, run).toBeGreaterThan(40);
    expect(changed.filter((task) => predicted.includes(task)).length / changed.length).toBeGreaterThanOrEqual(
      0.9,
    );
    expect(changed.length / predicted.length).toBeGreaterThanOrEqual(0.9);
    expect(rulesThat(results, "(?!pass|notapplicable)\\w+"), run).toEqual([]);
    expect(work, stderr).toBe("root\n");
  });
});

describeWith(["ansibleLint"], "the strict playbook", () => {
  test("passes ansible-lint's basic profile", { tags: ["slow"] }, () => {
    const args = ["--offline", "--nocolor", "--strict", "--profile=basic", "--skip-list=yaml[line-length]"];
    const run = spawnSync(
      "ansible-lint",
      [...args, output("ansible/debian12-playbook-baseline_strict.yml")],
      {
        cwd: scratch(),
        encoding: "utf8",
      },
    );
    expect(run.status, run.stdout + run.stderr).toBe(0);
  });
});
