import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian } from "../support/debian-root.ts";
import { TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { useStarter } from "./fixture.ts";
import { append, COUNT, trySeeded } from "./seeded-rules.ts";

const output = useStarter(["debian12"]);

const MAIN = "/etc/security/pwquality.conf";
const STACK = "/etc/pam.d/common-password";
const OLD = "qX7-vRm2_kPz9.wTb4+hNc6=yLd8";
const GOOD = "Jf3%sGu5,eWa1:oZi0/Bt7@Hx4^Mq9~Ck2";

/** Each breaks one demand. Those that no rule asks for show whether a fix has weakened a stricter setting. */
const PASSWORDS = {
  good: GOOD,
  ...Object.fromEntries([7, 11, 13, 19].map((length) => [`length${length}`, GOOD.slice(0, length)])),
  classes2: "JfsGueWaoZiBtHxMqCknrvylpd",
  classes3: "Jf3sGu5eWa1oZi0Bt7Hx4Mq9Ck2",
  run3: `${GOOD}nnn`,
  run4: `${GOOD}nnnn`,
  differs3: OLD + GOOD.slice(0, 3),
  differs6: OLD + GOOD.slice(0, 6),
  word: "Antidisestablishmentarianism1",
  name: `${GOOD}carol`,
  sequence: `${GOOD}mnopq`,
};
const REFUSED_BY = {
  minlen: "length13",
  minclass: "classes2",
  maxrepeat: "run4",
  difok: "differs3",
  dictcheck: "word",
  enforce_root: "root",
};
const PREFIX = "accounts_password_pam_";

const VALUES = {
  minlen: [8, 12, 14, 20, "020", "+20"],
  minclass: [0, 2, 3, 4],
  maxrepeat: [0, 2, 3, 5],
  difok: [0, 2, 4, 8],
  dictcheck: [0, 1],
  usercheck: [0, 1],
  maxsequence: [0, 3],
  enforcing: [0, 1, 1],
  dcredit: [-1, 0, 1],
  ocredit: [-1, 2],
  retry: [3],
};
const ODD_LINES = [
  ...["remember = 5", "minlen = 20 characters", 'minlen = "20"', "difok =", "minlength = 20", "; minlen = 9"],
  ...["# caf\xe9", "badwords = acme example", `badwords = ${"example ".repeat(130)}`, "", "  # indented"],
];
const STACK_EDITS = [
  "DEBIAN_FRONTEND=noninteractive pam-auth-update --disable pwquality",
  `sed -i '/pam_pwquality/s/^/#/; s/ use_authtok//' ${STACK}`,
  `sed -i '/pam_pwquality/s/requisite/required/' ${STACK}`,
  `sed -i '/pam_pwquality/s/requisite/required/; s/ use_authtok//' ${STACK}`,
  `sed -i '/pam_pwquality/s/requisite/optional/; s/ use_authtok//' ${STACK}`,
  `sed -i '1i password sufficient pam_unix.so nodelay' ${STACK}`,
  `sed -i '1i password [success=1 default=ignore] pam_succeed_if.so uid >= 1000' ${STACK}; sed -i 's/ use_authtok//' ${STACK}`,
  "echo 'password required pam_unix.so nodelay' >/etc/pam.d/passwd",
];

function generate({ chance, pick, some }) {
  const setting = (separators) => {
    const key = pick([...Object.keys(VALUES), "minlen", "minlen", "enforce_for_root"]);
    if (!(key in VALUES)) return key;
    return (chance(0.1) ? key.toUpperCase() : key) + pick(separators) + pick(VALUES[key]);
  };
  const line = () =>
    chance(0.12)
      ? pick(ODD_LINES)
      : pick(["", "", "  ", "# "]) + setting([" = ", "=", " ", "\t= "]) + pick(["", "", " # policy", "\r"]);
  const text = (most) => some(1, most, line).join("\n") + pick(["\n", "\n", ""]);

  const setUp = [chance(0.3) ? `rm ${MAIN}` : ":", append(MAIN, text(8))];
  for (const name of ["10-site.conf", "50-policy.conf", "old.conf.bak", "site.config.conf"])
    if (chance(0.25)) setUp.push(append(`${MAIN}.d/${name}`, text(4)));
  if (chance(0.35)) {
    const words = some(1, 3, () => setting(["="])).map((word) => (chance(0.1) ? `[${word}]` : word));
    setUp.push(
      `sed -i 's/pam_pwquality.so.*/&${pick([" ", " ", " \\\\\\n  "])}${words.join(" ")}/' ${STACK}`,
    );
  }
  if (chance(0.25)) setUp.push(pick(STACK_EDITS));
  // One rule at a time too, as another's fix may hide what this one's leaves out.
  const names = chance(0.3) ? Object.keys(REFUSED_BY) : [pick([...Object.keys(REFUSED_BY), "minlen"])];
  return { setUp, rules: names.map((name) => PREFIX + name) };
}

const PATHS = ["/etc/security", "/etc/pam.d", "/var/lib/pam"];
const FUNCTIONS = `
  useradd carol && echo 'carol:${OLD}' | chpasswd -c SHA512 && cp /etc/shadow /shadow
  sed -i 's/pam_unix.so.*/& nodelay/' ${STACK} # Or each refusal takes two seconds.
  tar -cPf /stock.tar ${PATHS.join(" ")}
  reset() { rm -rf ${PATHS.join(" ")}; tar -xPf /stock.tar; }
  # try NAME COMMAND...: prints the name if the command changes a password.
  try() { cat /shadow >/etc/shadow; "\${@:2}" >/dev/null 2>&1; cmp -s /shadow /etc/shadow || echo "$1"; }
  as_user() { printf '%s\\n' '${OLD}' "$1" "$1" "$1" "$1" "$1" | setpriv --reuid carol --regid carol --clear-groups passwd; }
  as_root() { printf '%s\\n' "$1" "$1" "$1" "$1" "$1" | passwd carol; }
  before() {
    ${Object.entries(PASSWORDS)
      .map(([name, password]) => `try ${name} as_user '${password}'`)
      .join("\n")}
    try root as_root '${GOOD.slice(0, 5)}'
  }
  after() { before; }`;

const accepted = (said) => said.split("\n").filter(Boolean);

describeWith([...DEBIAN_TOOLS], "the pwquality rules on seeded configurations", () => {
  beforeAll(prepareDebian);

  test(
    "pass only if passwd refuses weak passwords, and no fix lets in one more",
    async () => {
      const { counts, faults } = await trySeeded(output("ssg-debian12-ds.xml"), {
        generate,
        functions: FUNCTIONS,
        paths: PATHS,
        isOn: (rule, said) => !accepted(said).includes(REFUSED_BY[rule.slice(PREFIX.length)]),
        weakened: (before, after) => [
          ...accepted(after).filter((name) => !accepted(before).includes(name)),
          ...(accepted(after).includes("good") ? [] : ["passwd refuses a good password"]),
        ],
      });
      expect(faults).toEqual([]);
      expect(counts.fixed).toBeGreaterThan(0);
    },
    TEST_LIMIT_MS * Math.ceil(COUNT / 40),
  );
});
