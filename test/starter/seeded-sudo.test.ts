import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian } from "../support/debian-root.ts";
import { TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { useStarter } from "./fixture.ts";
import { append, COUNT, trySeeded } from "./seeded-rules.ts";

const LOG = "/var/log/sudo.log";
const flag = (label, safe) => (said) => (said.includes(label) === safe ? 0 : 1);
const minutes = (said) => Number(said.match(/timestamp timeout: (\S+)/)?.[1] ?? 0);
const logOf = (said) => said.match(/Path to log file: (.*)/)?.[1];

/** For each rule: how weak `sudo -V` shows its setting to be, the most that passes, and what no command may have. */
const RULES = {
  sudo_add_use_pty: { weakness: flag("in a pseudo-tty", true), exception: /!use_pty/ },
  sudo_add_env_reset: { weakness: flag("Reset the environment", true), exception: /!env_reset/ },
  sudo_add_ignore_dot: { weakness: flag("Ignore '.'", true), exception: /!ignore_dot/ },
  sudo_disable_visiblepw: { weakness: flag("would be visible", false), exception: / visiblepw/ },
  sudo_custom_logfile: { weakness: (said) => (logOf(said) === LOG ? 0 : 1), exception: /!logfile/ },
  sudo_require_reauthentication: {
    weakness: (said) => (minutes(said) < 0 ? Infinity : minutes(said)),
    most: 5,
    exception: /timestamp_timeout=(-1|30)/,
  },
};

const RIGHT = [
  ...["use_pty", "env_reset", "ignore_dot", "!visiblepw", "! visiblepw", "!!use_pty"],
  ...["!timestamp_timeout", `logfile=${LOG}`, `logfile="${LOG}"`],
  ...["=0", "=2", " = 5", '="3"', "=0.5", "=.25", "=04", "=+1"].map((value) => `timestamp_timeout${value}`),
];
const WRONG = [
  ...[
    "!use_pty",
    "! use_pty",
    "!env_reset",
    "!ignore_dot",
    "visiblepw",
    "!logfile",
    "logfile=/var/log/old.log",
  ],
  ...["=-1", "=30", "=5.5", ' = "60"'].map((value) => `timestamp_timeout${value}`),
];
const OTHER = ["lecture", 'passprompt="use_pty, !env_reset # "', 'env_keep += "A B"', "passwd_tries=2"];
const SCOPES = [":root", ":alice", ":%root", ":alice, root", ":#0", "@ALL", ">root", "!/usr/bin/env"];
const NAMES = ["10-first", "9-last", "90-cloud-init-users", "Admins", "zz", "local.conf", "local~"];

function generate({ chance, pick, some }) {
  const entry = (wrong) => pick(chance(0.2) ? OTHER : chance(wrong) ? WRONG : RIGHT);
  const line = () => {
    const scope = chance(0.15) ? pick(SCOPES) : "";
    const entries = some(1, 3, () => entry(scope ? 0.2 : 0.4));
    const list = entries.join(pick([", ", ",", " , ", ", \\\n    ", ", \\ \n\t"]));
    const start = pick(["", "", "", "", "", "  ", "# ", "#"]);
    const end = chance(0.02)
      ? pick([",", " \\", " #1 rule", " lecture"])
      : pick(["", "", " # , !use_pty", "\r"]);
    // A comment does not go on after a backslash.
    if (start.includes("#")) return `${start}Defaults ${entries[0]}${pick(["", " \\"])}`;
    return `${start}Defaults${scope}${pick([" ", "\t"])}${list}${end}`;
  };
  const text = (least, most) =>
    (chance(0.06) ? "# géré par Ansible\n" : "") + some(least, most, () => `${line()}\n`).join("");

  const include = pick([
    ...Array(5).fill("@includedir /etc/sudoers.d"),
    ...["#includedir /etc/sudoers.d", "#includedir /etc/sudoers.d", "@includedir sudoers.d"],
    "# includedir /etc/sudoers.d",
  ]);
  const setUp = [append("/etc/sudoers", `${text(0, 3)}root ALL=(ALL:ALL) ALL\n${include}\n${text(0, 1)}`)];
  for (const path of some(0, 3, () => `/etc/sudoers.d/${pick(NAMES)}`)) {
    setUp.push(append(path, chance(0.1) ? text(1, 1).slice(0, -1) : text(1, 3)));
    if (chance(0.2)) setUp.push(`${pick(["chown nobody", "chmod 666", "chmod 440", "chgrp adm"])} '${path}'`);
  }
  if (chance(0.04)) setUp.push("chmod 777 /etc/sudoers.d");
  if (chance(0.04))
    setUp.push(append("/etc/sudoers.local", text(1, 2)), append("/etc/sudoers", "@include sudoers.local\n"));
  return { setUp, rules: Object.keys(RULES) };
}

// "sudo -V" shows the settings of whoever has the user id 0, so that user takes each name in turn.
const functions = `
  echo "127.0.0.1 $HOSTNAME" >>/etc/hosts
  cp /etc/passwd /passwd
  reset() { rm -rf /etc/sudoers*; mkdir /etc/sudoers.d; install -m 440 /dev/null /etc/sudoers; }
  before() {
    for user in alice root; do
      { [ $user = root ] || echo "$user:x:0:1::/:/bin/sh"; cat /passwd; } >/etc/passwd
      sudo -V 2>/dev/null | grep -E "^Sudoers path|pseudo-tty|^Reset the|^Ignore '|visible|timestamp timeout|to log file"
      echo --
    done
    cvtsudoers -f sudoers -d command -s aliases,privileges /etc/sudoers 2>/dev/null | sed -z 's/"[^"]*"//g'
    visudo -cqf /etc/sudoers 2>/dev/null && echo 'visudo accepts'
  }
  after() { before; }`;

const usersIn = (said) => said.split("--\n").slice(0, 2);

function isOn(rule, said) {
  const { weakness, most = 0, exception } = RULES[rule];
  const everyone = usersIn(said).every((user) => user.includes("Sudoers path") && weakness(user) <= most);
  return everyone && !exception.test(said.split("--\n")[2]);
}

function weakened(before, after) {
  const lost = before.includes("visudo accepts") && !after.includes("visudo accepts") ? ["the syntax"] : [];
  for (const [index, old] of usersIn(before).entries()) {
    const now = usersIn(after)[index];
    if (!now.includes("Sudoers path")) lost.push("sudo does not start");
    if (logOf(old) && logOf(now) !== logOf(old)) lost.push("the log has moved");
    lost.push(...Object.keys(RULES).filter((rule) => RULES[rule].weakness(now) > RULES[rule].weakness(old)));
  }
  return lost;
}

describeWith([...DEBIAN_TOOLS], "the sudo rules on seeded configurations", () => {
  const output = useStarter(["debian12"]);
  beforeAll(prepareDebian);

  test(
    "a pass means that sudo has the setting, and no fix weakens or breaks it",
    async () => {
      const { counts, faults } = await trySeeded(output("ssg-debian12-ds.xml"), {
        ...{ generate, functions, isOn, weakened },
        paths: ["/etc/sudoers", "/etc/sudoers.d"],
      });
      expect(faults).toEqual([]);
      expect(counts.fixed).toBeGreaterThan(0);
      expect(counts.agree).toBeGreaterThan(counts.errTowardFail);
    },
    TEST_LIMIT_MS * Math.ceil(COUNT / 50),
  );
});
