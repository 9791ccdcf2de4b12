import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian } from "../support/debian-root.ts";
import { TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { useStarter } from "./fixture.ts";
import { append, COUNT, trySeeded } from "./seeded-rules.ts";

const output = useStarter(["debian12"]);

const FILE = "/etc/login.defs";
const VALUES = {
  PASS_MAX_DAYS: [0, 60, 365, 366, 99999, -1, "060", "0600", "0x3c", "0x400", "090", "60d"],
  PASS_MIN_DAYS: [0, 1, 7, -1, "07", "0x7", "+7"],
  PASS_WARN_AGE: [0, 3, 7, 14, -1, "010", "0xe"],
  UMASK: ["022", "027", "077", "0027", "0077", "007", "066", "27", "77", "0x3f", "0127", "u=rwx,g=,o="],
  ENCRYPT_METHOD: ["SHA512", "YESCRYPT", "SHA256", "MD5", "DES", "sha512", "yescrypt", "BCRYPT"],
};
const addUmask = (words) => `echo 'session optional pam_umask.so ${words}' >>/etc/pam.d/common-session`;
const PAM_EDITS = [
  ...["", "", "umask=022", "umask=0077", "UMASK=002", "umask=77"].map(addUmask),
  ...["", "md5", "sha256", "sha512", "yescrypt md5", "blowfish", "bigcrypt"].map(
    (words) => `sed -i '/^password/s/yescrypt/${words}/' /etc/pam.d/common-password`,
  ),
  "sed -i '/^session.*pam_unix/i session optional pam_echo.so' /etc/pam.d/common-session",
];

function generate({ chance, pick, some }) {
  const line = (key) => {
    const value = pick(VALUES[key]);
    return [
      pick(["", "", "", "", "\t", "#"]),
      chance(0.07) ? key.toLowerCase() : key,
      pick([" ", "\t", "\t\t", "   ", " ", "\t", "=", " = "]),
      chance(0.15) ? `"${value}"` : value,
      pick(["", "", "", "", "", " ", "\r", " # policy"]),
    ].join("");
  };
  const setUp = Object.keys(VALUES).flatMap((key) => [
    chance(0.7) ? `sed -i '/^${key}/d' ${FILE}` : ":",
    append(FILE, some(0, 2, () => `${line(key)}\n`).join("")),
  ]);
  if (chance(0.1)) setUp.push(append(FILE, "# caf\xe9\n"));
  setUp.push(...some(0, 2, () => pick(PAM_EDITS)));
  return { setUp, rules: Object.keys(IS_ON) };
}

const PATHS = [FILE, "/etc/pam.d", "/var/lib/pam", "/usr/share/pam-configs"];
// The home folder and the group's hash show what the shadow tools read; the session and passwd, what PAM reads.
const FUNCTIONS = `
  tar -cPf /stock.tar ${PATHS.join(" ")}
  reset() { rm -rf ${PATHS.join(" ")}; tar -xPf /stock.tar; }
  before() {
    { useradd -m carol; echo carol:Jf3-sGu5-eWa1-oZi0 | chpasswd; echo carol:Jf3-sGu5-eWa1-oZi0 | chgpasswd; } >&2
    echo "$(getent shadow carol | cut -d: -f2,4-6):$(getent gshadow carol | cut -d: -f2):$(stat -c %a /home/carol):$(umask 0; su carol -c umask | tail -n 1)"
    userdel -r carol 2>/dev/null
  }
  after() { before; }`;

const STRENGTH = { 1: 1, 5: 2, 6: 3, "2b": 4, y: 4 };

function settingsIn(said) {
  const [userHash, min, max, warn, groupHash, home, session] = said.trim().split(":");
  const strength = (hash) => STRENGTH[hash.split("$")[1]] ?? 0;
  return {
    // The higher, the stricter.
    levels: {
      userHash: strength(userHash),
      groupHash: strength(groupHash),
      min: Number(min),
      max: max === "" ? -Infinity : -Number(max),
      warn: Number(warn),
    },
    masks: { home: ~parseInt(home, 8) & 0o777, session: parseInt(session, 8) },
    works: userHash.length > 1 && /^\d+$/.test(session),
  };
}

const covers = (mask, bits) => (mask & bits) === bits;
const IS_ON = {
  accounts_maximum_age_login_defs: ({ levels }) => levels.max >= -365,
  accounts_minimum_age_login_defs: ({ levels }) => levels.min >= 1,
  accounts_password_warn_age_login_defs: ({ levels }) => levels.warn >= 7,
  accounts_umask_etc_login_defs: ({ masks }) => covers(masks.home, 0o27) && covers(masks.session, 0o27),
  set_password_hashing_algorithm_logindefs: ({ levels }) => levels.userHash >= 3 && levels.groupHash >= 3,
};

function weakened(before, after) {
  const [old, now] = [before, after].map(settingsIn);
  return [
    ...Object.keys(old.levels).filter((name) => now.levels[name] < old.levels[name]),
    ...Object.keys(old.masks).filter((name) => !covers(now.masks[name], old.masks[name])),
    ...(now.works ? [] : ["a new account gets no password or no session"]),
  ];
}

describeWith([...DEBIAN_TOOLS], "the login.defs rules on seeded configurations", () => {
  beforeAll(prepareDebian);

  test(
    "pass only if a new account gets the setting, and no fix weakens one",
    async () => {
      const { counts, faults } = await trySeeded(output("ssg-debian12-ds.xml"), {
        generate,
        functions: FUNCTIONS,
        paths: PATHS,
        isOn: (rule, said) => IS_ON[rule](settingsIn(said)),
        weakened,
      });
      expect(faults).toEqual([]);
      expect(counts.fixed).toBeGreaterThan(0);
    },
    TEST_LIMIT_MS * Math.ceil(COUNT / 40),
  );
});
