import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import type { Product } from "../model/content.ts";
import { requireTools } from "./host.ts";
import { cached } from "./store.ts";

/** `linux-base` makes the content's platform checks see a machine, and not a container. */
export const BASE_PACKAGES = [
  "openscap-scanner",
  "openssh-server",
  "sudo",
  "linux-base",
  "mount",
  "procps",
  "kmod",
];

const SUITES: Readonly<Record<string, string>> = { 12: "bookworm", 13: "trixie" };

/** For the slow steps that make a root: how to stop them, and how they tell the user what they do. */
export interface RootSetupOptions {
  readonly signal: AbortSignal;
  readonly notice: (text: string) => void;
}

/** The Debian release to test a product on, such as "bookworm". A product without a CPE is tested on Debian 12. */
export function suiteOf({ id, cpes }: Product): string {
  const releases = cpes.flatMap(({ name }) => /^cpe:\/o:debian:[^:]+:(\d+)/.exec(name)?.[1] ?? []);
  const suite = SUITES[cpes.length === 0 ? 12 : (releases[0] ?? "")];
  if (suite) return suite;
  throw new UsageError(
    `a root can be made only for Debian ${Object.keys(SUITES).join(" or ")}, not for "${id}"`,
    ["give --rootfs DIR, an unpacked system of that product with OpenSCAP installed"],
  );
}

/** Checks the folder that `--rootfs` names, and gives its real path. */
export function givenRoot(dir: string): string {
  if (!existsSync(`${dir}/.`)) throw new UsageError(`there is no folder ${dir}`);
  const missing = ["bash", "oscap", "setpriv", "umount"].filter((tool) =>
    ["usr/bin", "bin"].every((bin) => !existsSync(join(dir, bin, tool))),
  );
  if (missing.length > 0) throw new UsageError(`the root ${dir} lacks ${missing.join(", ")}`);
  return realpathSync(dir);
}

/** The folder of a minimal Debian system, made on first use. */
export function debianRoot(suite: string, { signal, notice }: RootSetupOptions): Promise<string> {
  return cached(suite, BASE_PACKAGES, signal, async (scratch) => {
    requireTools("mmdebstrap");
    notice(`Making a Debian ${suite} root. This takes a minute, once.`);
    // Its mounts and processes end with their namespaces, so the scratch folder is safe to remove.
    const confined = "--pdeathsig KILL unshare --mount --pid --mount-proc --kill-child".split(" ");
    const options = ["--variant=apt", `--include=${BASE_PACKAGES.join(",")}`];
    const args = [
      ...confined,
      "mmdebstrap",
      ...options,
      suite,
      join(scratch, "changes"),
      ...hostSources(suite),
    ];
    const child = spawn("setpriv", args, { detached: true, stdio: ["ignore", "ignore", "pipe"] });
    const kill = (): boolean => child.kill("SIGKILL");
    signal.addEventListener("abort", kill);
    let output = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output += text));
    await once(child, "close");
    signal.removeEventListener("abort", kill);
    signal.throwIfAborted();
    if (child.exitCode !== 0)
      throw new UsageError("mmdebstrap could not make the root", output.trim().split("\n").slice(-10));
  });
}

/** The host's list of apt sources if it names the same release, so that the root uses the host's mirror. */
function hostSources(suite: string): string[] {
  return ["/etc/apt/sources.list.d/debian.sources", "/etc/apt/sources.list"]
    .filter(
      (file) => existsSync(file) && new RegExp(`^[^#]*\\b${suite}\\b`, "m").test(readFileSync(file, "utf8")),
    )
    .slice(0, 1);
}
