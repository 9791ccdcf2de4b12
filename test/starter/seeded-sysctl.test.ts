import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian } from "../support/debian-root.ts";
import { TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { useStarter } from "./fixture.ts";
import { append, COUNT, trySeeded } from "./seeded-rules.ts";

const conf = (name, interfaces) => interfaces.map((each) => `net.ipv4.conf.${each}.${name}`);

/** For each rule: the settings that must then be 0, or else must not be. */
const RULES = {
  sysctl_net_ipv4_ip_forward: { off: conf("forwarding", ["all", "default", "eth0"]) },
  sysctl_net_ipv4_conf_all_accept_redirects: { off: conf("accept_redirects", ["all", "eth0"]) },
  sysctl_net_ipv4_conf_default_accept_redirects: { off: conf("accept_redirects", ["default"]) },
  sysctl_net_ipv4_tcp_syncookies: { on: ["net.ipv4.tcp_syncookies"] },
  sysctl_kernel_kptr_restrict: { on: ["kernel.kptr_restrict"] },
};

const SWITCHES = [
  ...Array(4).fill("net.ipv4.ip_forward"),
  ...conf("forwarding", ["all", "all", "all", "default", "eth0", "*"]),
  ...conf("accept_redirects", ["all", "all", "all", "all", "default", "default", "eth0", "*"]),
  ...["net.ipv4.conf.e*.*_redirects", "net.ipv4.conf.*.rp_filter", "net.ipv6.conf.all.forwarding"],
];
const LEVELS = [
  ...Array(3).fill(["net.ipv4.tcp_syncookies", "kernel.kptr_restrict"]).flat(),
  ...["kernel.kptr_*", "net.ipv4.tcp_sync*"],
];
const FOLDERS = [...Array(6).fill("/etc"), "/run", "/usr/lib", "/usr/lib", "/usr/local/lib"];
const NAMES = [
  "10-network.conf",
  "50-default.conf",
  "9-late.conf",
  "99-k8s.conf",
  "local.conf",
  "zzz.conf",
  "old.bak",
];
const PATHS = ["/etc/sysctl.conf", ...new Set(FOLDERS.map((folder) => `${folder}/sysctl.d`))];

function generate({ chance, pick, some }) {
  const line = () => {
    const isSwitch = chance(0.7);
    const dotted = pick(isSwitch ? SWITCHES : LEVELS);
    const key = chance(0.15) ? dotted.replaceAll(".", "/") : dotted;
    if (chance(0.04)) return `-${key}`;
    const number = pick(isSwitch ? [0, 0, 1] : [0, 1, 2]);
    const value = chance(0.8) ? number : pick([`0x${number}`, `0${number}`, `${number} # as asked`]);
    const start = chance(0.8) ? "" : pick(["  ", "-", "# ", ";"]);
    return `${start}${key}${pick(["=", " = ", "\t=\t"])}${value}${chance(0.1) ? pick([" ", "\r"]) : ""}`;
  };
  const text = (latin1) =>
    (chance(latin1) ? "# réseau\n" : "") + some(1, 5, line).join("\n") + (chance(0.9) ? "\n" : "\n# end");

  const paths = new Set(some(1, 4, () => `${pick(FOLDERS)}/sysctl.d/${pick(NAMES)}`));
  const setUp = [...paths].map((path) => append(path, text(path.startsWith("/etc") ? 0.06 : 0.01)));
  setUp.push(append("/etc/sysctl.conf", chance(0.4) ? text(0.06) : "# Nothing\n"));
  if (chance(0.8)) setUp.push("ln -s ../sysctl.conf /etc/sysctl.d/99-sysctl.conf");
  if (chance(0.15)) setUp.push(`ln -sf /dev/null /etc/sysctl.d/${pick(NAMES)}`);
  // One fix alone must not rely on another to mend what it disturbs.
  return { setUp, rules: chance(0.3) ? [pick(Object.keys(RULES).slice(0, 2))] : Object.keys(RULES) };
}

// The network's settings are the root's own. For the others, systemd-sysctl gets a plain folder as /proc/sys.
// A boot starts from values that fail, but for forwarding, and ends as udev does for each interface.
const functions = `
  loader=/usr/lib/systemd/systemd-sysctl net=/proc/sys/net/ipv4
  ip link add eth0 type veth peer name peer0 || exit
  mkdir -p /plain/proc/sys/kernel
  { echo $loader; ldd $loader | grep -o '/[^ ]*'; } | xargs cp -L --parents -t /plain
  reset() { rm -rf ${PATHS.join(" ")}; mkdir /etc/sysctl.d; }
  show() { sysctl -a -r 'ipv4.(tcp_syncookies|conf.(all|default|eth0).(forwarding|accept_redirects))$' | sed "s/^/$1 /"; }
  boot() {
    for file in $net/conf/*/forwarding $net/tcp_syncookies $net/conf/eth0/accept_redirects; do echo 0 >$file; done
    for file in $net/conf/{all,default}/accept_redirects; do echo 1 >$file; done
    $loader --prefix=/net && $loader --prefix=/net/ipv4/conf/eth0 || echo 'systemd-sysctl fails'
    show boot
    $loader --cat-config >/plain/all.conf
    echo 0 >/plain/proc/sys/kernel/kptr_restrict
    chroot /plain $loader /all.conf 2>/dev/null
    read -r value _ </plain/proc/sys/kernel/kptr_restrict
    echo "boot kernel.kptr_restrict = $((value))"
  }
  before() { boot; show running; }
  after() { show running; boot; }`;

const valueOf = (said, when, key) =>
  Number(
    said
      .split("\n")
      .find((line) => line.startsWith(`${when} ${key} = `))
      ?.split(" = ")[1],
  );

function isOn(rule, said, when = "boot") {
  const { off = [], on = [] } = RULES[rule];
  return (
    off.every((key) => valueOf(said, when, key) === 0) && on.every((key) => valueOf(said, when, key) > 0)
  );
}

function weakened(before, after) {
  const lost = after.includes("fails") && !before.includes("fails") ? ["systemd-sysctl fails"] : [];
  for (const when of ["boot", "running"]) {
    const rise = (key) => valueOf(after, when, key) - valueOf(before, when, key);
    for (const { off = [], on = [] } of Object.values(RULES)) {
      const keys = [...off.filter((key) => rise(key) > 0), ...on.filter((key) => rise(key) < 0)];
      lost.push(...keys.map((key) => `${when} ${key}`));
    }
  }
  return lost;
}

const alsoWrong = (rule, after) =>
  rule.includes("_net_") && !isOn(rule, after, "running") && "the running kernel is not fixed";

describeWith([...DEBIAN_TOOLS], "the sysctl rules on seeded configurations", () => {
  const output = useStarter(["debian12"]);
  beforeAll(prepareDebian);

  test(
    "a pass means that a boot gives the setting, and no fix weakens another",
    async () => {
      const { counts, faults } = await trySeeded(output("ssg-debian12-ds.xml"), {
        ...{ generate, functions, isOn, weakened, alsoWrong },
        paths: PATHS,
      });
      expect(faults).toEqual([]);
      expect(counts.fixed).toBeGreaterThan(0);
      expect(counts.agree).toBeGreaterThan(counts.errTowardFail);
    },
    TEST_LIMIT_MS * Math.ceil(COUNT / 50),
  );
});
