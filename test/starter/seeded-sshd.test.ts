// CONTENT_CONFIGS sets the number of configurations (200 in a full run), and CONTENT_SEED chooses others.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { configuration, CONNECTIONS } from "./sshd-configurations.ts";
import { tryConfigurations, useOpenssh } from "./sshd-fixture.ts";

const COUNT = Number(process.env.CONTENT_CONFIGS ?? 6);
const SEED = Number(process.env.CONTENT_SEED ?? 1);
const PER_ROOT = 20;

const read = useOpenssh(["debian12"]);

// Each of these turns a value of `sshd -T` into numbers, of which a lower one is stricter.
const inOrder = (order) => (value) => [order.includes(value) ? order.indexOf(value) : order.length];
const [off, on] = [inOrder(["no"]), inOrder(["yes", "shosts-only"])];
const limit = (value) => [Number(value) || Infinity];
const SECONDS = { "": 1, s: 1, m: 60, h: 3600 };
function timeout(list, channel) {
  const entries = list.split(" ").map((entry) => entry.split("="));
  const [, time = "0"] = entries.find(([type]) => RegExp(`^${type.replace("*", ".*")}$`).test(channel)) ?? [];
  const parts = [...time.matchAll(/(\d+)(\D?)/g)].map(([, number, unit]) => number * SECONDS[unit]);
  return parts.reduce((sum, part) => sum + part) || Infinity;
}
const SESSIONS = ["session:shell", "session:command", "session:subsystem:sftp"];
const CHANNELS = [...SESSIONS, "session", "x11-connection", "agent-connection", "direct-tcpip"];

/** For each rule: its option, how strict a value is, and the highest numbers that protect. */
const RULES = {
  disable_host_auth: ["hostbasedauthentication", off, [0]],
  sshd_disable_empty_passwords: ["permitemptypasswords", off, [0]],
  sshd_disable_gssapi_auth: ["gssapiauthentication", off, [0]],
  sshd_disable_keyboard_interactive_kbd_interactive: ["kbdinteractiveauthentication", off, [0]],
  sshd_disable_rhosts: ["ignorerhosts", on, [0]],
  sshd_disable_root_login: [
    "permitrootlogin",
    inOrder(["no", "forced-commands-only", "without-password"]),
    [0],
  ],
  sshd_disable_tcp_forwarding: ["allowtcpforwarding", inOrder(["no", "local"]), [0]],
  sshd_disable_x11_forwarding: ["x11forwarding", off, [0]],
  sshd_do_not_permit_user_env: ["permituserenvironment", off, [0]],
  sshd_enable_pam: ["usepam", on, [0]],
  sshd_enable_strictmodes: ["strictmodes", on, [0]],
  sshd_set_idle_timeout_channel_timeout: [
    "channeltimeout",
    (list) => CHANNELS.map((each) => timeout(list, each)),
    SESSIONS.map(() => 300),
  ],
  sshd_set_keepalive_zero_disables: ["clientalivecountmax", limit, [1]],
  sshd_set_login_grace_time: ["logingracetime", limit, [60]],
  sshd_set_loglevel_verbose: ["loglevel", inOrder(["DEBUG3", "DEBUG", "VERBOSE", "INFO"]), [2]],
  sshd_set_max_auth_tries: ["maxauthtries", (value) => [Number(value)], [4]],
  sshd_set_probe_interval: ["clientaliveinterval", limit, [300]],
};
const METHODS = { "keyboard-interactive": "kbdinteractiveauthentication", gssapi: "gssapiauthentication" };

const ask = (when) =>
  CONNECTIONS.map((each) => `section '${when} ${each}'; ask -C ${each} | grep -v ^debug`).join("\n");
const SCRIPT = `${ask("before")}
  section first; scan --skip-valid
  section fix; bash /fix.sh 2>&1 >/dev/null | grep -v ^Remediating
  section second; scan --skip-valid
  ${ask("after")}`;

const atMost = (numbers, bounds) => bounds.every((bound, at) => numbers[at] <= bound);
const valueOf = (settings, option) => RegExp(`^${option} (.*?)\\s*$`, "m").exec(settings)?.[1] ?? "none";
const verdictOf = (scan, rule) => RegExp(`^${rule}:(\\w+)$`, "m").exec(scan)?.[1];

/** Asserts what must hold for one configuration, and gives a word for each thing to count. */
function judge(outcome, context) {
  const [before, after] = ["before", "after"].map((when) =>
    CONNECTIONS.map((each) => outcome[`${when} ${each}`]),
  );
  for (const settings of [...before, ...after]) expect(settings, context).toContain("port 22\n");

  const ours = RegExp(
    `^(${Object.values(RULES)
      .map(([option]) => option)
      .join("|")}) .*\n`,
    "gm",
  );
  before.forEach((settings, at) => {
    expect(after[at].replace(ours, ""), context).toBe(settings.replace(ours, ""));
    for (const [method, option] of Object.entries(METHODS))
      if (valueOf(settings, "authenticationmethods").includes(method))
        expect(valueOf(after[at], option), context).toBe(valueOf(settings, option));
  });

  return Object.entries(RULES).flatMap(([rule, [option, strictness, bounds]]) => {
    const where = `${rule} in ${context}`;
    const [old, now] = [before, after].map((all) =>
      all.map((settings) => strictness(valueOf(settings, option))),
    );
    const protects = (all) => all.every((numbers) => atMost(numbers, bounds));
    const declined = outcome.fix.includes(`\n  ${rule}\n`);
    const first = verdictOf(outcome.first, rule);

    expect(protects(old) ? ["pass", "fail"] : ["fail"], where).toContain(first);
    expect(
      now.every((numbers, at) => atMost(numbers, old[at])),
      `weakened ${where}`,
    ).toBe(true);
    if (declined) expect(now, where).toEqual(old);
    else expect(protects(now), where).toBe(true);
    expect(verdictOf(outcome.second, rule), where).toBe(declined ? "fail" : "pass");

    if (first === "pass") return ["agree"];
    return [protects(old) ? "err toward fail" : "agree", declined ? "declined" : "fixed"];
  });
}

describeWith([...DEBIAN_TOOLS], "generated configurations of sshd", () => {
  test(
    "get no pass that sshd contradicts, and no fix that weakens or breaks them",
    async () => {
      const all = fc.sample(configuration, { seed: SEED, numRuns: COUNT, unbiased: true });
      const counts = { agree: 0, "err toward fail": 0, fixed: 0, declined: 0 };
      for (let start = 0; start < COUNT; start += PER_ROOT) {
        const batch = all.slice(start, start + PER_ROOT);
        const outcomes = await tryConfigurations(
          batch.map((files) => ({ files, script: SCRIPT })),
          { "/ds.xml": read("ssg-debian12-ds.xml"), "/fix.sh": read("bash/debian12-script-openssh.sh") },
        );
        outcomes.forEach((outcome, at) => {
          const context = `configuration ${start + at} of seed ${SEED}: ${JSON.stringify(batch[at], null, 1)}\n${outcome.fix}`;
          for (const word of judge(outcome, context)) counts[word]++;
        });
      }
      console.info(`${COUNT} configurations of sshd, seed ${SEED}:`, counts);
      // A check that always fails, or a fix that always declines, would satisfy all of the above.
      expect(counts.agree).toBeGreaterThan(3 * counts["err toward fail"]);
      expect(counts.fixed).toBeGreaterThan(3 * counts.declined);
    },
    Math.ceil(COUNT / PER_ROOT) * TEST_LIMIT_MS,
  );
});
