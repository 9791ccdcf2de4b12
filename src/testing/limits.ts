import type { Benchmark } from "../model/benchmark.ts";

const PROBES: readonly (readonly [RegExp, string])[] = [
  [/^<[\w-]*:?sysctl_object\b/, "the running kernel's parameters"],
  [/^<[\w-]*:?systemdunit\w+_object\b/, "a running systemd"],
  [/^<[\w-]*:?partition_object\b/, "the mounted file systems"],
  [/^<[\w-]*:?selinuxboolean_object\b/, "SELinux's running policy"],
];

const COMPLAINTS: readonly (readonly [RegExp, string])[] = [
  [/not been booted with systemd|Failed to connect to bus|systemctl: command not found/, "a running systemd"],
  [
    /^sysctl: .*(Read-only file system|permission denied)|\/(proc|sys)\/\S+: Read-only file system/m,
    "to change the running kernel",
  ],
  [/^mount: .*(permission denied|must be superuser|failed to setup loop)/m, "to mount a file system"],
  [
    /Temporary failure (resolving|in name resolution)|Could not resolve host|Network is unreachable/,
    "a network",
  ],
  [
    /^E: (Unable to locate package|Package .* has no installation candidate)/m,
    'a package that "# packages" does not name',
  ],
];

/** What the check reads that no scenario or fix can set in a throwaway root. */
export function liveStateOf({ oval }: Benchmark): string | undefined {
  return PROBES.find(([probe]) => oval.some(({ xml }) => probe.test(xml.trimStart())))?.[1];
}

/** What a script that failed was denied, going by its output. */
export function unmetNeed(output: string): string | undefined {
  return COMPLAINTS.find(([complaint]) => complaint.test(output))?.[1];
}
