import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";

const PACKAGE_OF = {
  unshare: "util-linux",
  setpriv: "util-linux",
  flock: "util-linux",
  pivot_root: "util-linux",
  mount: "mount",
  ip: "iproute2",
  mmdebstrap: "mmdebstrap",
};

export function requireTools(...tools: readonly (keyof typeof PACKAGE_OF)[]): void {
  const dirs = (process.env.PATH ?? "").split(delimiter);
  const missing = tools.filter((tool) => !dirs.some((dir) => existsSync(join(dir, tool))));
  if (missing.length === 0) return;
  const packages = new Set(missing.map((tool) => PACKAGE_OF[tool]));
  throw new UsageError(`scenarios need tools that are not on the PATH: ${missing.join(", ")}`, [
    `on Debian: apt-get install ${[...packages].join(" ")}`,
  ]);
}

/** Throws unless this process can make throwaway roots. */
export function requireSandbox(): void {
  if (process.platform !== "linux") throw new UsageError("scenarios need Linux");
  if (process.geteuid?.() !== 0)
    throw new UsageError("scenarios need root, to make their namespaces and mounts", [
      "run the command with sudo",
    ]);
  requireTools("unshare", "setpriv", "flock", "pivot_root", "mount", "ip");
  const namespaces = ["--mount", "--net", "--pid", "--uts", "--ipc", "--fork"];
  const { status, stderr } = spawnSync("unshare", [...namespaces, "true"], { encoding: "utf8" });
  if (status !== 0)
    throw new UsageError("scenarios need the capability CAP_SYS_ADMIN, to make their namespaces", [
      stderr.trim(),
      "a container has to be privileged",
    ]);
}
