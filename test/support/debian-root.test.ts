import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "./debian-root.ts";
import { describeWith } from "./tools.ts";

const CAPABILITIES = { sys_module: 16n, sys_admin: 21n, sys_time: 25n, audit_control: 30n };

test("a test that has not declared its need gets no root", async () => {
  await expect(runInDebian("true")).rejects.toThrow('this test needs "root"');
});

describeWith([...DEBIAN_TOOLS], "the throwaway Debian root", () => {
  beforeAll(prepareDebian);

  test("cannot change the running kernel", async () => {
    const { stdout } = await runInDebian("cat /proc/mounts /proc/self/status");
    expect(stdout.match(/^\S+ \/(proc|sys)\S* \S+ r[ow]/gm)).toEqual([
      "proc /proc proc ro",
      "proc /proc/sys/net proc rw",
      "sysfs /sys sysfs ro",
    ]);
    const sets = [...stdout.matchAll(/^Cap\w+:\s+(\w+)$/gm)].map((match) => BigInt(`0x${match[1]}`));
    expect(sets).toHaveLength(5);
    const held = Object.entries(CAPABILITIES).filter(([, bit]) => sets.some((set) => (set >> bit) & 1n));
    expect(held).toEqual([]);
  });
});
