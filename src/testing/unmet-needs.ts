// Recognizes what a throwaway root cannot provide, so that a scenario that needs it is skipped instead of failed.
import type { Benchmark } from "../model/benchmark.ts";

/** If the pattern matches, `need` is what the root lacks, worded to fit into a sentence. */
interface Symptom {
  readonly pattern: RegExp;
  readonly need: string;
}

const OVAL_OBJECTS: readonly Symptom[] = [
  // Those of IPv4 and IPv6 belong to the root's own network namespace.
  { pattern: /^<[\w-]*:?sysctl_object\b(?![^]*>net\.ipv[46]\.)/, need: "the running kernel's parameters" },
  { pattern: /^<[\w-]*:?systemdunit\w+_object\b/, need: "a running systemd" },
  { pattern: /^<[\w-]*:?partition_object\b/, need: "the mounted file systems" },
  { pattern: /^<[\w-]*:?selinuxboolean_object\b/, need: "SELinux's running policy" },
];

const ERROR_MESSAGES: readonly Symptom[] = [
  {
    pattern:
      /not been booted with systemd|Failed to connect to bus|systemctl: (command not found|No such file)/,
    need: "a running systemd",
  },
  {
    pattern: /^sysctl: .*(Read-only file system|permission denied)|\/(proc|sys)\/\S+: Read-only file system/m,
    need: "to change the running kernel",
  },
  {
    pattern: /^mount: .*(permission denied|must be superuser|Operation not permitted|failed to setup loop)/m,
    need: "to mount a file system",
  },
  {
    pattern: /Temporary failure (resolving|in name resolution)|Could not resolve host|Network is unreachable/,
    need: "a network",
  },
  {
    pattern: /grub2?-probe: error: (failed to get canonical path|cannot find a device)/,
    need: "a disk to boot from",
  },
  {
    pattern: /unable to find a suitable fs in \/proc\/mounts|apparmor filesystem is not mounted/,
    need: "AppArmor in the running kernel",
  },
  {
    pattern:
      /(cache initialization failed|Could not process rule): Operation not permitted|Could not fetch rule set generation id|Unable to initialize Netlink socket/,
    need: "to change the kernel's firewall",
  },
];

/** How apt, and Ansible's module for it, name a package that no repository has. Ansible quotes apt within a line. */
const WANTED_PACKAGE =
  /E: Unable to locate package ([\w+.-]+)|Package '([\w+.-]+)' has no installation candidate|Depends: ([\w+.-]+) (?:\([^)]*\) )?but it is not installable|No package matching '([\w+.-]+)' is available/g;

export function packagesWantedIn(output: string): string[] {
  return [...new Set([...output.matchAll(WANTED_PACKAGE)].map((match) => match.slice(1).join("")))];
}

/** The state of a running system that the check reads, if any. No scenario or fix can set it in a throwaway root. */
export function liveStateOf({ oval }: Benchmark): string | undefined {
  return OVAL_OBJECTS.find(({ pattern }) => oval.some(({ xml }) => pattern.test(xml.trimStart())))?.need;
}

/** What a failed script needed and the root lacks, if its output shows that. */
export function unmetNeed(output: string): string | undefined {
  const packages = packagesWantedIn(output);
  if (packages.length > 0) return `the package ${packages.join(", ")}, which apt does not find`;
  return ERROR_MESSAGES.find(({ pattern }) => pattern.test(output))?.need;
}
