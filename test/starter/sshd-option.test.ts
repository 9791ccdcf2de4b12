import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { DROP_INS, MAIN, RULE, SCAN, useStarter } from "./fixture.ts";

const output = useStarter(["debian12"]);

const INCLUDE = `Include ${DROP_INS}/*.conf\n`;
const NO = "PermitRootLogin no\n";
const YES = "PermitRootLogin yes\n";
const MATCH = "Match User alice\n";

/** A rule, and the line of `sshd -T` that satisfies it. */
const ROOT_LOGIN = ["sshd_disable_root_login", /^permitrootlogin no$/m];
const TRIES = ["sshd_set_max_auth_tries", /^maxauthtries [1-4]$/m];
const INTERVAL = ["sshd_set_probe_interval", /^clientaliveinterval ([1-9]\d?|[12]\d\d|300)$/m];
const CHANNEL = ["sshd_set_idle_timeout_channel_timeout", /^channeltimeout session\*=(60|300)$/m];
const EMPTY = ["sshd_disable_empty_passwords", /^permitemptypasswords no$/m];
const KEYBOARD = ["sshd_disable_keyboard_interactive_kbd_interactive", /^kbdinteractiveauthentication no$/m];

/** The name, the rule, the verdict, the main file, the drop-ins, and commands to run first. */
const AGREED = [
  ["unset, with a wrong default", ROOT_LOGIN, "fail", ""],
  ["unset, with a right default", EMPTY, "pass", ""],
  ["a right default overridden", EMPTY, "fail", INCLUDE, { "a.conf": "PermitEmptyPasswords yes" }],
  ["a comment", ROOT_LOGIN, "fail", `#${NO}`],
  ["right, then wrong", ROOT_LOGIN, "pass", NO + YES],
  ["wrong, then right", ROOT_LOGIN, "fail", YES + NO],
  ["case, equals sign, quotes and comment", ROOT_LOGIN, "pass", '\tpermitROOTlogin = "No" # why\r\n'],
  ["a wrong value in that spelling", ROOT_LOGIN, "fail", ` PERMITROOTLOGIN='yes'\r\n${NO}`],
  ["a drop-in before the main value", ROOT_LOGIN, "fail", INCLUDE + NO, { "a.conf": YES }],
  ["a right drop-in before the main value", ROOT_LOGIN, "pass", INCLUDE + YES, { "a.conf": NO }],
  ["a drop-in after the main value", ROOT_LOGIN, "pass", NO + INCLUDE, { "a.conf": YES }],
  ["a right drop-in after the main value", ROOT_LOGIN, "fail", YES + INCLUDE, { "a.conf": NO }],
  ["the right drop-in first", ROOT_LOGIN, "pass", INCLUDE, { "10.conf": NO, "9.conf": YES, "a.conf": NO }],
  ["the wrong drop-in first", ROOT_LOGIN, "fail", INCLUDE, { "00-a.conf": YES, "00-b.conf": NO }],
  ["capitals sort first", ROOT_LOGIN, "fail", INCLUDE, { "Z.conf": YES, "a.conf": NO }],
  ["files that the glob skips", ROOT_LOGIN, "fail", INCLUDE, { ".a.conf": NO, "a.conf.bak": NO }],
  ["drop-ins that are not included", ROOT_LOGIN, "fail", "", { "a.conf": NO }],
  ["a relative Include", ROOT_LOGIN, "pass", 'include "sshd_config.d/*.conf"\n', { "a.conf": NO }],
  ["a linked drop-in", ROOT_LOGIN, "fail", INCLUDE + NO, { a: YES }, `ln -s a ${DROP_INS}/a.conf`],
  ["a Match that weakens", ROOT_LOGIN, "fail", NO + MATCH + YES],
  ["a later Match that weakens", ROOT_LOGIN, "fail", `${NO}Match User bob\n${NO}${MATCH}${YES}`],
  ["a Match that agrees", ROOT_LOGIN, "pass", NO + MATCH + NO],
  ["a value only for others", ROOT_LOGIN, "fail", `Match User bob\n${NO}`],
  ["a Match in a drop-in", ROOT_LOGIN, "fail", NO + INCLUDE, { "a.conf": MATCH + YES }],
  [
    "a Match ends with its file",
    ROOT_LOGIN,
    "pass",
    INCLUDE + NO,
    { "a.conf": "Match User bob\nBanner none\n" },
  ],
  ["a long file", ROOT_LOGIN, "fail", NO + MATCH + "# padding\n".repeat(5000) + YES],
  ["an older name", KEYBOARD, "pass", "ChallengeResponseAuthentication no\n"],
  [
    "an older name first",
    KEYBOARD,
    "fail",
    "ChallengeResponseAuthentication yes\nKbdInteractiveAuthentication no",
  ],
  ["a stricter limit", TRIES, "pass", "MaxAuthTries 2\n"],
  ["a looser limit in a Match", TRIES, "fail", `MaxAuthTries 2\n${MATCH}MaxAuthTries 10\n`],
  [
    "a looser limit first",
    TRIES,
    "fail",
    INCLUDE,
    { "a.conf": "MaxAuthTries 10", "b.conf": "MaxAuthTries 2" },
  ],
  [
    "a stricter limit first",
    TRIES,
    "pass",
    INCLUDE,
    { "a.conf": "MaxAuthTries 2", "b.conf": "MaxAuthTries 10" },
  ],
  ["a looser limit in the main file", TRIES, "fail", "MaxAuthTries 10\n"],
  ["a looser limit by default", TRIES, "fail", INCLUDE],
  ["names that are not ASCII", ROOT_LOGIN, "fail", INCLUDE, { "ä.conf": YES, "ö.conf": NO }],
  ["no limit", INTERVAL, "fail", "ClientAliveInterval 0\n"],
  ["no limit in a Match", INTERVAL, "fail", `ClientAliveInterval 9\n${MATCH}ClientAliveInterval 0\n`],
  ["a limit with a prefix", CHANNEL, "pass", "ChannelTimeout session*=60\n"],
  ["no limit after a prefix", CHANNEL, "fail", "ChannelTimeout session*=0\n"],
  ["a limit with another prefix", CHANNEL, "fail", INCLUDE, { "a.conf": "ChannelTimeout x11-connection=60" }],
  ["no limit by default", INTERVAL, "fail", ""],
  ["a time with a unit", INTERVAL, "fail", INCLUDE, { "a.conf": "ClientAliveInterval 1h\n" }],
];

/** Each hides a wrong value where the check cannot follow. */
const DOUBTFUL = [
  ["another Include", `Include ${DROP_INS}/other\n${NO}`, { other: YES }],
  ["a nested Include", INCLUDE + NO, { "a.conf": `Include ${DROP_INS}/other\n`, other: YES }],
  ["an Include of two globs", `${INCLUDE.trim()} ${DROP_INS}/other\n${NO}`, { other: YES }],
  ["an Include in a Match", NO + MATCH + INCLUDE, { "a.conf": YES }],
  ["a quoted keyword", `"PermitRootLogin" yes\n${NO}`, {}],
];

describeWith([...DEBIAN_TOOLS], "the template sshd_option", () => {
  beforeAll(prepareDebian);

  /** What sshd would use for alice, the scanner's results as it checks and fixes, and what sshd would use then. */
  async function remediate(rule, main, dropIns = {}, setUp = "") {
    const effective = "sshd -T -C user=alice,host=client,addr=192.0.2.1";
    const { stdout, stderr } = await runInDebian(
      `${SCAN}${setUp}
       ${effective}; echo ---; scan --remediate --rule ${RULE}${rule} | cut -d: -f2; echo ---; ${effective}`,
      {
        "/ds.xml": readFileSync(output("ssg-debian12-ds.xml"), "utf8"),
        [MAIN]: main,
        ...Object.fromEntries(Object.entries(dropIns).map(([name, text]) => [`${DROP_INS}/${name}`, text])),
      },
    );
    const [before, results, after] = stdout.split("---\n");
    expect(before, stderr).toContain("port 22");
    return { before, results: results.trim().split("\n"), after };
  }

  test.each(AGREED)("agrees with sshd on %s", async (_, [rule, right], verdict, main, dropIns, setUp) => {
    const { before, results, after } = await remediate(rule, main, dropIns, setUp);
    expect(right.test(before)).toBe(verdict === "pass");
    expect(results).toEqual(verdict === "pass" ? ["pass"] : ["fail", "fixed"]);
    expect(after).toMatch(right);
  });

  test.each(DOUBTFUL)("neither passes nor claims to fix %s", async (_, main, dropIns) => {
    const { before, results } = await remediate(ROOT_LOGIN[0], main, dropIns);
    expect(before).toMatch(/^permitrootlogin yes$/m);
    expect(results).toEqual(["fail", "error"]);
  });

  test("reports an error for a file that is not UTF-8", async () => {
    const write = `printf '# \\xe9\\n${MATCH}${YES}' >${DROP_INS}/a.conf`;
    expect((await remediate(ROOT_LOGIN[0], NO + INCLUDE, {}, write)).results).toEqual(["error"]);
  });
});
