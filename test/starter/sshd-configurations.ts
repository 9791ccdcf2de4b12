// Configurations of sshd as administrators write them.
import fc from "fast-check";
import { DROP_INS, MAIN } from "./fixture.ts";
import { DEFAULTS, INCLUDE } from "./sshd-fixture.ts";

const FLAG = ["yes", "no", "no", "No", "YES"];
const TIMES = "0 20 20s 45S 060 1m 61 1m30s 2m 30s1m 300 5m 5m1s 10M 1h 1h30m 1d".split(" ");
const TIMEOUTS = [
  ...["none", "session*=5m", "session*=1h", "*=2m", "*=0", "session:*=2m", "session:shell=30 *=1h"],
  ...["x11-connection=30 session*=90s", "direct-tcpip=10m", "session:command=0 session*=1m agent*=1m"],
];

/** The options that a Match block may hold. */
const PER_CONNECTION = {
  AllowTcpForwarding: [...FLAG, "local", "all"],
  ChallengeResponseAuthentication: FLAG,
  ChannelTimeout: TIMEOUTS,
  ClientAliveCountMax: ["0", "1", "1", "3", "10"],
  ClientAliveInterval: TIMES,
  GSSAPIAuthentication: FLAG,
  HostbasedAuthentication: FLAG,
  IgnoreRhosts: [...FLAG, "shosts-only"],
  KbdInteractiveAuthentication: FLAG,
  LogLevel: ["QUIET", "INFO", "VERBOSE", "verbose", "DEBUG", "DEBUG3"],
  MaxAuthTries: ["0", "2", "3", "03", "4", "6", "10"],
  PasswordAuthentication: FLAG,
  PermitEmptyPasswords: FLAG,
  PermitRootLogin: [...FLAG, "prohibit-password", "forced-commands-only"],
  X11Forwarding: FLAG,
};
const GLOBAL = {
  ...PER_CONNECTION,
  LoginGraceTime: TIMES,
  PermitUserEnvironment: [...FLAG, "LANG,LC_*"],
  StrictModes: FLAG,
  UsePAM: FLAG,
};

/** Between them, they meet and miss each Match condition below. */
export const CONNECTIONS = ["alice", "bob"].flatMap((user) =>
  ["192.0.2.1", "198.51.100.1"].map((address) => `user=${user},host=client,addr=${address}`),
);

const pick = (list) => fc.constantFrom(...list);
const sometimes = (arbitrary, oneIn) =>
  fc.oneof({ arbitrary: fc.constant(""), weight: oneIn - 1 }, { arbitrary, weight: 1 });
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const several = (arbitrary, maxLength) =>
  fc.array(arbitrary, { maxLength, size: "max" }).map((texts) => texts.join(""));
const setting = (options) =>
  pick(Object.keys(options)).chain((keyword) => fc.tuple(fc.constant(keyword), pick(options[keyword])));

const line = (options) =>
  fc
    .tuple(
      setting(options),
      pick(["", "", "", "    ", "\t", "#"]),
      pick([String, String, String, (text) => text.toLowerCase()]),
      pick([" ", " ", " ", "\t", "=", " = "]),
      pick(["", "", "", '"']),
      pick(["", "", "", "", " ", " # audited", "\r"]),
    )
    .map(([[keyword, value], start, spell, gap, quote, end]) => {
      const words = value.split(" ").map((word) => quote + word + quote);
      return `${start}${spell(keyword)}${gap}${words.join(" ")}${end}\n`;
    });

const twoFactors = pick([
  "KbdInteractiveAuthentication yes\nAuthenticationMethods publickey,keyboard-interactive:pam\n",
  "GSSAPIAuthentication yes\nAuthenticationMethods gssapi-with-mic,publickey publickey,publickey\n",
]);
// Two factors for all could meet an earlier line that turns one off, and sshd would not start.
const forSome = joined(
  pick(["Match User alice\n", "match address 192.0.2.0/24\n"]),
  sometimes(twoFactors, 8),
);
const block = joined(
  fc.oneof(forSome, forSome, fc.constant("Match all\n")),
  several(line(PER_CONNECTION), 3),
);
const body = (most) =>
  joined(
    sometimes(fc.constant("# g\xe9r\xe9 par Ansible\n"), 15),
    several(line(GLOBAL), most),
    sometimes(several(block, 2), 2),
  );

// The arguments leave the keyboard-interactive method alone, so that two factors stay possible.
const argument = setting(GLOBAL)
  .filter(([keyword]) => !/^(Kbd|Challenge)/.test(keyword))
  .chain(([keyword, value]) =>
    pick([` -o '${keyword} ${value}'`, ` '-o${keyword}=${value}'`, " -g 2m", " -4"]),
  );

/** The files, by absolute path. */
export const configuration = fc
  .tuple(
    joined(
      sometimes(twoFactors, 8),
      several(line(GLOBAL), 2),
      pick([INCLUDE, INCLUDE, INCLUDE, ""]),
      body(16),
    ),
    fc.dictionary(
      pick(["00-a.conf", "00-hardening.conf", "50-cloud-init.conf", "99-local.conf", "old.conf.bak"]),
      body(5),
      { maxKeys: 3 },
    ),
    sometimes(several(argument, 3), 3),
  )
  .map(([main, dropIns, options]) => ({
    [MAIN]: main,
    [DEFAULTS]: `SSHD_OPTS="${options}"\n`,
    ...Object.fromEntries(Object.entries(dropIns).map(([name, text]) => [`${DROP_INS}/${name}`, text])),
  }));
