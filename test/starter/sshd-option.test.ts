import { expect, test } from "vitest";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { rule } from "../support/tree.ts";
import { DROP_INS, MAIN, RULE } from "./fixture.ts";
import { DEFAULTS, GROUP, INCLUDE, tryConfigurations, useOpenssh } from "./sshd-fixture.ts";

/** Rules such as a user might add. */
const using = (vars) => rule(`template: ${JSON.stringify({ name: "sshd_option", vars })}\n`);
const read = useOpenssh(["debian12"], {
  [`${GROUP}/long_interval/rule.yml`]: using({
    parameter: "ClientAliveInterval",
    type: "limit",
    value: "5430",
  }),
  [`${GROUP}/root_with_key/rule.yml`]: using({ parameter: "PermitRootLogin", value: "prohibit-password" }),
});

const NO = "PermitRootLogin no\n";
const YES = "PermitRootLogin yes\n";
const MATCH = "Match User alice\n";

const UNIT_DROP_IN = "/etc/systemd/system/ssh.service.d/override.conf";
const options = (text) => ({ [DEFAULTS]: `SSHD_OPTS="${text}"\n` });

/** A rule, and the line of `sshd -T` that satisfies it. */
const ROOT_LOGIN = ["sshd_disable_root_login", /^permitrootlogin no$/m];
const TRIES = ["sshd_set_max_auth_tries", /^maxauthtries [1-4]$/m];
const INTERVAL = ["sshd_set_probe_interval", /^clientaliveinterval ([1-9]\d?|[12]\d\d|300)$/m];
const CHANNEL = [
  "sshd_set_idle_timeout_channel_timeout",
  /^channeltimeout (x11\S+ )?(session)?\*=(60|120|300|2m)\b/m,
];
const GRACE = ["sshd_set_login_grace_time", /^logingracetime ([1-9]|[1-5]\d|60)$/m];
const LONG = ["long_interval", /^clientaliveinterval (5400|5430)$/m];
const ROOT_WITH_KEY = ["root_with_key", /^permitrootlogin without-password$/m];
const LOG = ["sshd_set_loglevel_verbose", /^loglevel VERBOSE$/m];
const ENVIRONMENT = ["sshd_do_not_permit_user_env", /^permituserenvironment no$/m];
const PAM = ["sshd_enable_pam", /^usepam yes$/m];
const GSSAPI = ["sshd_disable_gssapi_auth", /^gssapiauthentication no$/m];
const EMPTY = ["sshd_disable_empty_passwords", /^permitemptypasswords no$/m];
const KEYBOARD = ["sshd_disable_keyboard_interactive_kbd_interactive", /^kbdinteractiveauthentication no$/m];

/** The name, the rule, the verdict, the main file, other files (by default drop-ins), and commands to run first. */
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
  ["minutes at the limit", INTERVAL, "pass", `ClientAliveInterval 5M\n${MATCH}ClientAliveInterval "4m59s"\n`],
  ["a second over the limit", INTERVAL, "fail", "ClientAliveInterval 5m1s\n"],
  [
    "hours and minutes in a Match",
    INTERVAL,
    "fail",
    `ClientAliveInterval 20s\n${MATCH}ClientAliveInterval 1h3m\n`,
  ],
  [
    "hours within a long limit",
    LONG,
    "pass",
    `ClientAliveInterval 90m30s\n${MATCH}ClientAliveInterval 1h30m\n`,
  ],
  ["a minute over a long limit", LONG, "fail", "ClientAliveInterval 1h31m\n"],
  ["no limit, with a unit", GRACE, "fail", "LoginGraceTime 0m\n"],
  ["a timeout in a list", CHANNEL, "pass", "ChannelTimeout x11-connection=1h *=2m direct-tcpip=0\n"],
  [
    "a timeout that an earlier pattern hides",
    CHANNEL,
    "fail",
    "ChannelTimeout session:shell=0 session*=60\n",
  ],
  ["a word whose case matters", ENVIRONMENT, "fail", "PermitUserEnvironment No\n"],
  ["arguments that agree", ROOT_LOGIN, "pass", NO, options("-4 -o 'PermitRootLogin no' -oMaxAuthTries=9")],
  ["arguments in a comment", ROOT_LOGIN, "pass", NO, { [DEFAULTS]: '#SSHD_OPTS="-o PermitRootLogin=yes"\n' }],
  [
    "a wrong value beside Latin-1",
    ROOT_LOGIN,
    "fail",
    NO + INCLUDE,
    { "a.conf": `${MATCH}PermitRootLogin yes # caf\xe9\n` },
  ],
];

/** The check fails these. The name, the rule, the line of `sshd -T` after the fix, and the files. */
const KEPT = [
  ["a time in another spelling", INTERVAL, "clientaliveinterval 90", "ClientAliveInterval 30s1m\n"],
  ["a number with a leading zero", TRIES, "maxauthtries 2", `MaxAuthTries 9\n${MATCH}MaxAuthTries 02\n`],
  ["a limit after Match all", GRACE, "logingracetime 20", "Match all\nLoginGraceTime 20s\n"],
  [
    "other channels' timeouts",
    CHANNEL,
    "channeltimeout session*=120 session:*=2m x11*=9",
    "ChannelTimeout session:*=2m x11*=9\n",
  ],
  [
    "a right value beside Latin-1",
    ROOT_LOGIN,
    "permitrootlogin no",
    `# caf\xe9\n${NO}`,
    { [DEFAULTS]: "# \xe9\n" },
  ],
];

const METHODS = "AuthenticationMethods publickey,keyboard-interactive\n";

/** The name, the rule, what the fix must give as its reason, and the files. */
const DECLINED = [
  [
    "another Include",
    ROOT_LOGIN,
    `${MAIN}:1: cannot follow`,
    `Include ${DROP_INS}/other\n${NO}`,
    { other: YES },
  ],
  [
    "a nested Include",
    ROOT_LOGIN,
    "a.conf:1: cannot follow",
    INCLUDE + NO,
    { "a.conf": `Include ${DROP_INS}/other\n`, other: YES },
  ],
  [
    "an Include of two globs",
    ROOT_LOGIN,
    "cannot follow",
    `${INCLUDE.trim()} ${DROP_INS}/other\n${NO}`,
    { other: YES },
  ],
  ["an Include in a Match", ROOT_LOGIN, `${MAIN}:3: cannot follow`, NO + MATCH + INCLUDE, { "a.conf": YES }],
  ["a quoted keyword", ROOT_LOGIN, "cannot read", `"PermitRootLogin" yes\n${NO}`],
  [
    "a later argument",
    ROOT_LOGIN,
    `${DEFAULTS}:1: this argument`,
    NO,
    options("-o UsePAM=yes -4opermitrootlogin=yes"),
  ],
  [
    "a continued argument",
    ROOT_LOGIN,
    `${DEFAULTS}:2: this argument`,
    NO,
    options("-4 \\\n-o 'PermitRootLogin yes'"),
  ],
  ["another file", ROOT_LOGIN, "cannot tell", NO, { ...options(`-f ${DROP_INS}/other`), other: YES }],
  ["the flag for the grace time", GRACE, "this argument", "LoginGraceTime 9\n", options("-g 0")],
  ["the flag for silence", LOG, "cannot tell", "LogLevel VERBOSE\n", options("-q")],
  ["a stricter word", ROOT_WITH_KEY, "no is stricter", NO],
  ["a debug level", LOG, "DEBUG2 is stricter", "LogLevel DEBUG2\n"],
  ["no attempts at all", TRIES, "0 is stricter", `${MATCH}MaxAuthTries 0\n`],
  ["a shorter timeout for shells", CHANNEL, "is stricter", "ChannelTimeout session:shell=1m\n"],
  ["two factors", KEYBOARD, `${MAIN}:1: AuthenticationMethods needs`, METHODS],
  [
    "two factors in a Match",
    KEYBOARD,
    "a.conf:2: AuthenticationMethods",
    INCLUDE,
    { "a.conf": MATCH + METHODS },
  ],
  ["two factors in an argument", KEYBOARD, "AuthenticationMethods", "", options(`-o '${METHODS.trim()}'`)],
  [
    "a second factor in PAM",
    KEYBOARD,
    "pam_oath.so asks",
    "",
    { "/etc/pam.d/common-auth": "auth required pam_oath.so\n" },
  ],
  ["the last method", KEYBOARD, "neither keys nor", "PasswordAuthentication no\nPubkeyAuthentication no\n"],
  [
    "required tickets",
    GSSAPI,
    "needs gssapi",
    `GSSAPIAuthentication yes\n${MATCH}AuthenticationMethods gssapi-with-mic\n`,
  ],
  ["root as the only user", ROOT_LOGIN, "admits only root", "AllowUsers root@192.0.2.1 root\n"],
  ["passwords that PAM would let in", PAM, "would accept them", "PasswordAuthentication no\n"],
];

/** The same, where `sshd -T` cannot be the judge. */
const DECLINED_UNASKED = [
  [
    "an argument in a unit",
    ROOT_LOGIN,
    `${UNIT_DROP_IN}:3`,
    NO,
    { [UNIT_DROP_IN]: "[Service]\nExecStart=\nExecStart=/usr/sbin/sshd -D -o PermitRootLogin=yes\n" },
  ],
  [
    "another environment file",
    ROOT_LOGIN,
    "cannot tell",
    NO,
    { [UNIT_DROP_IN]: "[Service]\nEnvironmentFile=/etc/mine\n" },
  ],
  ["a configuration that sshd refuses", ROOT_LOGIN, "Bad configuration option", `${INCLUDE}Misspelt yes\n`],
];

/** The fix must work on these. The name, the main file, other files, and commands to run first. */
const NO_OBSTACLE = [
  ["without host keys", YES, {}, "rm /etc/ssh/ssh_host_*"],
  ["without /run/sshd", YES, {}, "rmdir /run/sshd"],
  ["where root is one of several users", "AllowUsers root\nAllowUsers rooter\n"],
  ["beside a unit's other commands", YES, { [UNIT_DROP_IN]: "[Service]\nExecStartPre=/bin/rm -f /run/x\n" }],
];

/** Asks sshd about alice before and after the scanner checks and fixes the rule. */
function trial([id], main, others = {}, setUp = "") {
  const ask = "ask -C user=alice,host=client,addr=192.0.2.1";
  const placed = Object.entries(others).map(([name, text]) => [
    name.startsWith("/") ? name : `${DROP_INS}/${name}`,
    text,
  ]);
  return {
    files: { [MAIN]: main, ...Object.fromEntries(placed) },
    script: `${setUp}
      section before; ${ask}; old=$(state)
      section verdicts; scan --skip-valid --remediate --results /results.xml --rule ${RULE}${id} | cut -d: -f2
      section fix; sed -n '/Fix execution completed/,/<check /p' /results.xml
      section after; ${ask}
      section files; [[ $(state) == "$old" ]] && echo same`,
  };
}

describeWith([...DEBIAN_TOOLS], "the template sshd_option", () => {
  const trials = new Map([
    ...[...AGREED, ...KEPT, ...DECLINED, ...DECLINED_UNASKED].map(([name, subject, , ...files]) => [
      name,
      trial(subject, ...files),
    ]),
    ...NO_OBSTACLE.map(([name, ...files]) => [name, trial(ROOT_LOGIN, ...files)]),
  ]);
  /** The first test that asks runs all the trials, in one root. */
  let outcomes;
  async function outcomeOf(name) {
    outcomes ??= tryConfigurations([...trials.values()], { "/ds.xml": read("ssg-debian12-ds.xml") });
    return (await outcomes)[[...trials.keys()].indexOf(name)];
  }

  function expectFixed({ verdicts, fix }) {
    expect(verdicts, fix).toBe("fail\nfixed\n");
    expect(fix).toContain("returned: 0<");
  }

  function expectDeclined({ verdicts, fix, files }, reason) {
    expect([verdicts, files], fix).toEqual(["fail\nerror\n", "same\n"]);
    expect(fix).toContain("returned: 1<");
    expect(fix).toContain(reason);
  }

  test.each(AGREED)("agrees with sshd on %s", async (name, [, right], verdict) => {
    const outcome = await outcomeOf(name);
    expect(outcome.before).toContain("port 22");
    expect(right.test(outcome.before)).toBe(verdict === "pass");
    if (verdict === "pass") expect(outcome.verdicts).toBe("pass\n");
    else expectFixed(outcome);
    expect(outcome.after).toMatch(right);
  });

  test.each(KEPT)("keeps %s", async (name, _, line) => {
    expectFixed(await outcomeOf(name));
    expect((await outcomeOf(name)).after.split("\n")).toContain(line);
  });

  test.each(DECLINED)("fails %s, and declines to fix it", async (name, [, right], reason) => {
    expect((await outcomeOf(name)).before).toContain("port 22");
    expect((await outcomeOf(name)).before).not.toMatch(right);
    expectDeclined(await outcomeOf(name), reason);
  });

  test.each(DECLINED_UNASKED)("fails %s, and changes nothing", async (name, _, reason) => {
    expectDeclined(await outcomeOf(name), reason);
  });

  test.each(NO_OBSTACLE)("fixes %s", async (name) => {
    expectFixed(await outcomeOf(name));
  });
});
