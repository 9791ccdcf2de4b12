import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { shellWord } from "../base/shell.ts";

/** Where the files of a scenario are, inside the root. */
export const TEST_DIR = "/run/content-test";

/** Enough to manage files and accounts. None of them reaches past the namespaces. */
const CAPABILITIES =
  "chown dac_override fowner fsetid kill setgid setuid setpcap setfcap net_bind_service sys_chroot";
const BOUNDING_SET = ["-all", ...CAPABILITIES.split(" ").map((name) => `+${name}`)].join(",");
const MAX_OUTPUT = 64_000;

// Devices are made anew, since a chmod would pass through a bind mount. Unlike chroot, pivot_root leaves no
// path to the host's files. Lower directories are named by links, as mount options cannot hold every path.
const enterScript = (lowerdir: string): string => `#!/bin/sh
# Opens a shell in this throwaway root.
set -e
cd "$(dirname "$0")"
PATH=/usr/sbin:/usr/bin:/sbin:/bin
if [ "$1" != inside ]; then
  net=--net
  [ "$1" != online ] || net=
  exec unshare --mount $net --pid --uts --ipc --kill-child sh ./enter inside "$1"
fi
[ $$ = 1 ]
umask 022
rm -rf work
mkdir -p work root
options=nodev,lowerdir=${lowerdir},upperdir=changes,workdir=work
mount -t overlay overlay -o "$options,volatile" root 2>/dev/null || mount -t overlay overlay -o "$options" root
cd root
for dir in dev proc sys run; do
  [ ! -L $dir ] || { echo "/$dir is a symbolic link" >&2; exit 1; }
done
mkdir -p dev proc sys run
mount -t proc -o nosuid,nodev proc proc
# The UTS namespace starts with the host's name, which sudo would try to resolve.
echo localhost >proc/sys/kernel/hostname
# These settings are those of the network namespace, which is the host's while packages are downloaded.
[ "$2" = online ] || mount --bind proc/sys/net proc/sys/net
mount -o remount,bind,ro,nosuid,nodev proc
mount -t sysfs -o ro,nosuid,nodev sysfs sys
mount -t tmpfs -o mode=755,nosuid tmpfs dev
mount -t tmpfs -o mode=755,nosuid,nodev tmpfs run
for device in null:3 zero:5 full:7 random:8 urandom:9; do mknod -m 666 "dev/\${device%:*}" c 1 "\${device#*:}"; done
mknod -m 666 dev/tty c 5 0
mkdir dev/pts
mount -t devpts -o newinstance,ptmxmode=666,mode=620,gid=5,nosuid,noexec devpts dev/pts
ln -s pts/ptmx dev/ptmx
ln -s /proc/self/fd dev/fd
ln -s fd/0 dev/stdin
ln -s fd/1 dev/stdout
ln -s fd/2 dev/stderr
mkdir -m 1777 dev/shm run/lock
mkdir run/sshd run/host
cp -R ../files .${TEST_DIR}
if [ "$2" = online ]; then
  for file in /etc/resolv.conf /etc/hosts; do [ ! -e $file ] || cp $file .${TEST_DIR}; done
else
  ip link set lo up
fi
pivot_root . run/host
cd /
hash -r
umount -l /run/host
rmdir /run/host
# Without this file the scanner knows no local file system, and finds no files in one.
[ -e /etc/mtab ] || ln -sf ../proc/self/mounts /etc/mtab
[ "$2" = online ] || [ -s /etc/hosts ] || printf '127.0.0.1 localhost\\n::1 localhost\\n' >/etc/hosts
# A login id belongs to the host's audit system and cannot be set here, which must not end every login.
loginuid='^(session[[:space:]]+)required([[:space:]]+pam_loginuid)'
for file in $(grep -Els "$loginuid" /etc/pam.d/*); do sed -Ei "s/$loginuid/\\1optional\\2/" "$file"; done
exec setpriv --inh-caps=-all --bounding-set=${BOUNDING_SET} env -i HOME=/root LC_ALL=C.UTF-8 PATH=$PATH bash
`;

/**
 * Prepares a throwaway root in `dir`, over lower directories given topmost first. Its upper directory is
 * `dir/changes`.
 */
export function layOut(
  dir: string,
  lowerDirs: readonly string[],
  files: Iterable<readonly [string, string]> = [],
): void {
  for (const name of ["changes", "files"]) mkdirSync(join(dir, name), { recursive: true });
  chmodSync(join(dir, "changes"), 0o755);
  lowerDirs.forEach((lowerDir, index) => symlinkSync(lowerDir, join(dir, `lower${index}`)));
  writeFileSync(join(dir, "enter"), enterScript(lowerDirs.map((_, index) => `lower${index}`).join(":")), {
    mode: 0o755,
  });
  for (const [path, text] of files) {
    const file = join(dir, "files", path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: text.startsWith("#!") || path.endsWith(".sh") ? 0o755 : 0o644 });
  }
}

export interface CommandResult {
  /** Absent if the root's shell ended before the command did. */
  readonly status?: number;
  readonly output: string;
}

/** Skips the lines that `bash -x` adds. */
export function lastPrintedLine({ output }: CommandResult): string | undefined {
  return output.split("\n").findLast((line) => line.trim() && !line.startsWith("+"));
}

/** Runs a Bash command as root, in a subshell. */
export type Shell = (command: string) => Promise<CommandResult>;

/**
 * Calls `use` with a shell in a root that `layOut` has prepared. The root's processes and mounts end when the call
 * returns, when the signal aborts, or when this process dies.
 */
export async function withSandbox<T>(
  dir: string,
  { signal, online = false }: { readonly signal: AbortSignal; readonly online?: boolean },
  use: (shell: Shell) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const args = ["--pdeathsig", "KILL", "sh", join(dir, "enter"), online ? "online" : "offline"];
  // In a session of its own, it can neither read the terminal nor get its Ctrl-C.
  const child = spawn("setpriv", args, { detached: true });
  const kill = (): boolean => child.kill("SIGKILL");
  signal.addEventListener("abort", kill);
  // After each command the shell prints this marker and the command's status.
  const marker = randomUUID();
  const endOfCommand = new RegExp(`${marker} (\\d+)\n`);
  let output = "";
  let finish: ((result: CommandResult) => void) | undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      const end = endOfCommand.exec(output);
      if (end) finish?.({ status: Number(end[1]), output: output.slice(0, end.index) });
      output = end ? "" : output.slice(-MAX_OUTPUT);
    });
  }
  child.on("error", (cause) => (output += cause.message));
  // Writing to a shell that has ended fails. The caller learns of that from the missing status.
  child.stdin.on("error", () => undefined);
  const closed = new Promise<void>((resolve) => child.on("close", () => resolve()));
  const send = (line: string): Promise<CommandResult> =>
    new Promise((resolve) => {
      finish = resolve;
      child.stdin.write(`${line}; echo "${marker} $?"\n`);
      void closed.then(() => resolve({ output }));
    });

  try {
    // Node hands out sockets, and /dev/stdout can be opened only if it is a pipe.
    const start = await send("exec > >(exec cat) 2>&1");
    if (start.status !== 0 && !signal.aborted)
      throw new UsageError("cannot enter a throwaway root", start.output.trim().split("\n"));
    return await use((command) => send(`(eval ${shellWord(command)}) </dev/null`));
  } finally {
    signal.removeEventListener("abort", kill);
    // An orderly end waits for the unmount, after which the same directories may be mounted again.
    child.stdin.end();
    const killTimer = setTimeout(kill, 10_000);
    await closed;
    clearTimeout(killTimer);
  }
}
