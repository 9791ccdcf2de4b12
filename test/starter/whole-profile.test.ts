import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareRoot, runInDebian } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { SCAN, SERVER, useStarter } from "./fixture.ts";

const output = useStarter(["debian12"]);

describeWith([...DEBIAN_TOOLS], "the strict profile on a fresh Debian", () => {
  beforeAll(() => prepareRoot(SERVER));

  test("the scanner mends every rule, and sshd and sudo agree", async () => {
    const { stdout, stderr } = await runInDebian(
      `${SCAN} profile=xccdf_org.ssgproject.content_profile_baseline_strict
       scan --remediate; echo ---; scan; echo ---; sshd -T; echo ---; visudo -c && sudo -l`,
      { "/ds.xml": readFileSync(output("ssg-debian12-ds.xml"), "utf8") },
      SERVER,
    );
    const [first, second, sshd, sudo] = stdout.split("---\n");
    const rulesThat = (text, verdict) => text.match(new RegExp(`^.*(?=:${verdict}$)`, "gm")) ?? [];
    expect(rulesThat(first, "fail").length, stderr).toBeGreaterThan(40);
    expect(rulesThat(first, "fixed")).toEqual(rulesThat(first, "fail"));
    expect(rulesThat(second, "(?!pass|notapplicable)\\w+")).toEqual([]);
    expect(rulesThat(second, "pass").length).toBeGreaterThanOrEqual(80);
    expect(sshd.split("\n")).toEqual(
      expect.arrayContaining(["permitrootlogin no", "x11forwarding no", "maxauthtries 4"]),
    );
    expect(sudo).toMatch(/parsed OK[^]*use_pty/);
  });
});
