import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runAsync } from "./process.ts";
import { requireDeclared } from "./tools.ts";
import { scratch, writeFiles } from "./tree.ts";

/** What a suite that calls `runInDebian` passes to `describeWith`. */
export const DEBIAN_TOOLS = ["root", "mmdebstrap", "ip"] as const;

const SUITE = "bookworm";
/** The root has no network, so it comes with all that the starter configures, and the tools that ask that software. */
export const SERVER = [
  ...[
    "openscap-scanner",
    "linux-base",
    "ansible-core",
    "python3-apt",
    "openssh-server",
    "openssh-client",
    "sudo",
  ],
  ...["auditd", "rsyslog", "systemd", "cron", "grub2-common", "kmod", "procps", "iproute2"],
  ...["libpam-pwquality", "libpwquality-tools", "cracklib-runtime", "wamerican", "pamtester"],
].join();
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "content-tests");
const baseOf = (packages) =>
  join(CACHE, `${SUITE}-${createHash("sha256").update(packages).digest("hex").slice(0, 8)}`);

// The root gets its name only once it is whole. Mounts die with their namespace, so "rm" meets none.
const BOOTSTRAP = `
  base=$1 packages=$2; shift 2
  [ ! -d "$base" ] || exit 0
  rm -rf --one-file-system "$base.partial"
  unshare --mount mmdebstrap --quiet --variant=apt --include="$packages" ${SUITE} "$base.partial" "$@"
  mv "$base.partial" "$base"`;

// Namespaces do not cover the kernel's modules, clock, audit system or devices. Without sys_admin, nothing can
// make /proc and /sys writable again. Only /proc/sys/net is writable, as it is that of the root's own network.
const DROPPED = [
  ...["sys_module", "sys_admin", "sys_boot", "sys_rawio", "sys_time", "syslog", "mknod"],
  ...["audit_control", "audit_write", "mac_admin", "dac_read_search"],
].map((capability) => `-${capability}`);

// Pipelining saves Ansible a fifth of its time.
const ENTER = `
  base=$1 work=$2 root=$2/layers/root
  mkdir "$work/layers"
  mount -t tmpfs tmpfs "$work/layers"
  mkdir "$work/layers/upper" "$work/layers/work" "$root"
  mount -t overlay overlay -o "lowerdir=$base,upperdir=$work/layers/upper,workdir=$work/layers/work" "$root"
  mount -t proc proc "$root/proc"
  mount --bind "$root/proc/sys/net" "$root/proc/sys/net"
  mount -o remount,bind,ro "$root/proc"
  mount -t sysfs -o ro sysfs "$root/sys"
  for device in null zero random urandom tty; do
    touch "$root/dev/$device"
    mount --bind "/dev/$device" "$root/dev/$device"
  done
  mkdir -p "$root/run/sshd" "$root/dev/shm" "$root/dev/pts"
  mount -t devpts -o newinstance,ptmxmode=666 devpts "$root/dev/pts"
  ln -sf pts/ptmx "$root/dev/ptmx"
  ln -sf /proc/self/mounts "$root/etc/mtab"
  cp -R "$work/files/." "$root"
  ip link set lo up
  exec setpriv --bounding-set=${DROPPED.join()} --inh-caps=-all \\
    chroot "$root" env -i HOME=/root LC_ALL=C.UTF-8 PATH=/usr/sbin:/usr/bin ANSIBLE_PIPELINING=1 \\
    bash /script.sh </dev/null`;

/** A host that runs the same release lends its mirror. */
function hostSources() {
  const files = ["/etc/apt/sources.list.d/debian.sources", "/etc/apt/sources.list"];
  return files.filter((file) => existsSync(file) && readFileSync(file, "utf8").includes(SUITE)).slice(0, 1);
}

/** Makes the base root unless it is cached. The first time is slow, so call it in `beforeAll`. */
export const prepareDebian = () => prepareRoot(SERVER);

export async function prepareRoot(packages) {
  const base = baseOf(packages);
  if (existsSync(base)) return;
  mkdirSync(CACHE, { recursive: true });
  const args = [`${base}.lock`, "sh", "-ec", BOOTSTRAP, "sh", base, packages, ...hostSources()];
  const { status, stderr } = await runAsync("mmdebstrap", "flock", args);
  if (status !== 0) throw new Error(`mmdebstrap could not make the root:\n${stderr}`);
}

/**
 * Runs Bash as root in a fresh copy of Debian 12, without a network, after adding `files` (by absolute path).
 * Nothing that the script writes or starts outlives it, and it cannot change the running kernel.
 * A script that is killed, as at the time limit, gives no result: the call throws.
 */
export async function runInDebian(script, files = {}, packages = SERVER) {
  requireDeclared("root");
  await prepareRoot(packages);
  const work = scratch();
  writeFiles(join(work, "files"), { ...files, "/script.sh": script });
  const namespaces = ["--mount", "--net", "--pid", "--uts", "--ipc", "--kill-child"];
  const args = [...namespaces, "sh", "-ec", ENTER, "sh", baseOf(packages), work];
  return runAsync("the script in the throwaway root", "unshare", args);
}

/** Defines `pretend NAME [VERSION]`, after which dpkg has the package in that version, or not at all. */
export const PRETEND_DPKG = `pretend() {
  sed -i "/^Package: $1$/,/^$/d" /var/lib/dpkg/status
  [ -z "$2" ] || printf '%s\\n' "Package: $1" "Status: install ok installed" "Maintainer: none" \\
    "Architecture: all" "Version: $2" "Description: none" "" >>/var/lib/dpkg/status
  rm -f /var/cache/apt/*.bin
}
`;
