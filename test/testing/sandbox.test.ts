import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { debianRoot } from "../../src/testing/base-root.ts";
import { cached } from "../../src/testing/store.ts";
import { BIN, content } from "../support/cli.ts";
import { describeWith } from "../support/tools.ts";
import { scratch } from "../support/tree.ts";
import { fooTree, RIGHT, run, TEST, TOOLS, WRONG } from "./fixture.ts";

const { signal } = new AbortController();

/** A command line that no other process has. */
const uniqueSleep = () => `sleep 300.${String(Math.random()).slice(2)}`;

function isRunning(command) {
  return readdirSync("/proc").some((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ").trim() === command;
    } catch {
      return false;
    }
  });
}

const pollRunning = (command) => expect.poll(() => isRunning(command), { timeout: 120_000 });

describeWith([...TOOLS], "the throwaway root", () => {
  let base;
  beforeAll(async () => {
    base = await debianRoot("bookworm", { signal, notice() {} });
  });

  /** What a script prints in the root. These scripts only look. */
  const seen = (script) =>
    run(fooTree({ "look.pass.sh": `set +x\n${script}\nexit 1` }))
      .report.scenarios[0].output.split("\n")
      .slice(2, -1);

  test("has its own namespaces, and only the loopback", () => {
    const links = ["mnt", "net", "pid", "uts", "ipc"].map((name) => `/proc/self/ns/${name}`);
    const inside = seen(`readlink ${links.join(" ")}`);
    expect(inside).toEqual(links.map(() => expect.stringMatching(/^\w+:\[\d+\]$/)));
    for (const link of links) expect(inside).not.toContain(readlinkSync(link));
    expect(seen("ls /sys/class/net")).toEqual(["lo"]);
  });

  test("has the kernel's files read-only, and no mount or disk of the host", () => {
    const mounts = seen("cat /etc/mtab").map((line) => line.split(/[ ,]/).slice(1, 4).join(" "));
    expect(mounts).toEqual([
      "/ overlay rw",
      "/proc proc ro",
      "/proc/sys/net proc rw",
      "/sys sysfs ro",
      "/dev tmpfs rw",
      "/run tmpfs rw",
      "/dev/pts devpts rw",
    ]);
    expect(seen("find /dev -type b -o -type c | sort")).toEqual(
      ["full", "null", "pts/ptmx", "random", "tty", "urandom", "zero"].map((name) => `/dev/${name}`),
    );
    expect(seen(`test -e ${scratch()} || echo hidden`)).toEqual(["hidden"]);
  });

  test("can write the settings of its network, and no others of the kernel", () => {
    expect(seen("find /proc/sys -type f -writable | cut -d/ -f4 | sort -u")).toEqual(["net"]);
  });

  test("has only the capabilities to manage files and accounts", () => {
    // chown, dac_override, fowner, fsetid, kill, setgid, setuid, setpcap, net_bind_service, sys_chroot, setfcap
    const mask = [0, 1, 3, 4, 5, 6, 7, 8, 10, 18, 31].reduce((sum, bit) => sum + 2 ** bit, 0);
    const sets = seen("grep ^Cap /proc/self/status").map((line) => line.split(":\t"));
    expect(Object.fromEntries(sets.map(([name, bits]) => [name, parseInt(bits, 16)]))).toEqual({
      ...{ CapInh: 0, CapAmb: 0, CapPrm: mask, CapEff: mask, CapBnd: mask },
    });
  });

  test("is fresh for each scenario, leaves --rootfs alone, and takes its daemons with it", () => {
    const sleep = uniqueSleep();
    const script = `test ! -e /etc/foo && ${RIGHT} && { setsid ${sleep} & }`;
    const { report } = run(fooTree({ "a.pass.sh": script, "b.pass.sh": script }), "-j1", "--rootfs", base);
    expect(report.passed).toBe(2);
    expect(existsSync(join(base, "etc/foo"))).toBe(false);
    expect(isRunning(sleep)).toBe(false);
  });

  test("ends at the time limit", async () => {
    const sleep = uniqueSleep();
    const { status, outcomes } = run(fooTree({ "slow.pass.sh": sleep }), "--timeout", "2");
    expect(outcomes).toEqual({ "slow.pass.sh": "failed: it takes more than 2 s" });
    expect(status).toBe(1);
    await pollRunning(sleep).toBe(false);
  });

  test("is cleaned up on Ctrl-C", async () => {
    const sleep = uniqueSleep();
    const cwd = fooTree({ "slow.pass.sh": sleep });
    const env = { ...process.env, XDG_CACHE_HOME: scratch() };
    const runs = () => readdirSync(join(env.XDG_CACHE_HOME, "content/runs"));
    const child = spawn(process.execPath, [BIN, ...TEST, "--rootfs", base], { cwd, env, stdio: "ignore" });
    onTestFinished(() => void child.kill());
    await pollRunning(sleep).toBe(true);
    expect(runs()).toHaveLength(1);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(runs()).toEqual([]);
    await pollRunning(sleep).toBe(false);
  });

  test("can be kept and entered", () => {
    const [{ kept }] = run(fooTree({ "off.fail.sh": WRONG }), "--keep").report.scenarios;
    onTestFinished(() => rmSync(dirname(kept), { recursive: true }));
    const { stdout } = spawnSync(kept, { input: "cat /etc/foo; ls /sys/class/net", encoding: "utf8" });
    expect(stdout).toBe("on\nlo\n");
  });

  test("says which privilege or tool is missing", () => {
    const cwd = fooTree({ "on.pass.sh": RIGHT });
    const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
    const under = (tool, ...args) =>
      spawnSync(tool, [...args, process.execPath, BIN, ...TEST], { cwd, encoding: "utf8" });
    expect(under("setpriv", "--bounding-set=-sys_admin")).toMatchObject(refusal("CAP_SYS_ADMIN"));
    expect(under("unshare", "--user")).toMatchObject(refusal("scenarios need root"));
    expect(content(cwd, TEST, { env: { PATH: scratch() } })).toMatchObject(
      refusal("apt-get install util-linux mount iproute2"),
    );
    expect(content(cwd, [...TEST, "--rootfs", scratch()])).toMatchObject(refusal("lacks bash, oscap"));
  });

  test("is made once by runs that race, and not cached if that fails", async () => {
    vi.stubEnv("XDG_CACHE_HOME", scratch());
    onTestFinished(() => void vi.unstubAllEnvs());
    const make = vi.fn(async (dir) => {
      mkdirSync(join(dir, "changes"));
      await setTimeout(100);
    });
    const broken = (dir) => make(dir).then(() => Promise.reject(new Error("half made")));
    await expect(cached("root", 1, signal, broken)).rejects.toThrow("half made");
    const dirs = await Promise.all([1, 2, 3].map(() => cached("root", 1, signal, make)));
    expect(new Set(dirs).size).toBe(1);
    expect(make).toHaveBeenCalledTimes(2);
  });
});
