import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { beforeAll, expect, test } from "vitest";
import { ANSIBLE_PACKAGES } from "../../src/testing/ansible.ts";
import { debianLowerDirs } from "../../src/testing/package-overlays.ts";
import { content } from "../support/cli.ts";
import { describeWith } from "../support/tools.ts";
import { check, fix, FOO, fooTree, RIGHT, run, TEST, TOOLS, WRONG } from "./fixture.ts";

describeWith([...TOOLS], "the verdict on a scenario", () => {
  beforeAll(async () => {
    const lowerDirsFor = await debianLowerDirs("bookworm", {
      signal: new AbortController().signal,
      notice() {},
    });
    await lowerDirsFor([{ packages: ANSIBLE_PACKAGES }]);
  });

  const both = { "on.pass.sh": RIGHT, "off.fail.sh": WRONG };
  const withFix = (text) => run(fooTree({ "off.fail.sh": WRONG }, { [`${FOO}/bash/shared.sh`]: fix(text) }));

  test("a sound rule passes", () => {
    const { status, report } = run(fooTree(both));
    const entry = (name, expected, stage) => ({
      ...{ rule: "foo", name, file: `${FOO}/tests/${name}`, expected, stage },
      ...{ status: "passed", seconds: expect.any(Number) },
    });
    expect(report).toEqual({
      ...{ passed: 2, failed: 0, skipped: 0, untested: [], warnings: [] },
      scenarios: [entry("off.fail.sh", "fail", "refix"), entry("on.pass.sh", "pass", "scan")],
    });
    expect(status).toBe(0);
  });

  test("a wrong check fails", () => {
    const { status, stdout } = content(fooTree(both, { [`${FOO}/oval/shared.xml`]: check("^o") }), TEST);
    expect(stdout).toContain('failed foo off.fail.sh: the scan gives "pass", not "fail"\n');
    expect(stdout).toContain(
      '  oval:ssg-test_foo:tst:1 is true (at_least_one_exists, all): foo\n    found: filepath = "/etc/foo", text = "o"\n',
    );
    expect(stdout).toMatch(/\n1 passed, 1 failed, 0 skipped\n$/);
    expect(status).toBe(1);
  });

  test.each([
    [
      "echo no >/etc/foo",
      'after the fix, the scan gives "fail", not "pass"',
      'found nothing for: filepath = "/etc/foo"',
    ],
    [
      "echo on >>/etc/foo",
      "the fix is not idempotent: a second run changes /etc/foo",
      "@@ -1,2 +1,3 @@\n off\n on\n+on",
    ],
    [
      `grep -q on /etc/foo && chmod 600 /etc/issue; ${RIGHT}`,
      "the fix is not idempotent: a second run changes /etc/issue",
      "/etc/issue: file, mode 644, owner 0:0 -> file, mode 600, owner 0:0",
    ],
    [
      `grep -q on /etc/foo && rm /etc/issue; ${RIGHT}`,
      "the fix is not idempotent: a second run changes /etc/issue",
      "-> absent",
    ],
  ])("the fix `%s` fails", (text, reason, evidence) => {
    const { status, report } = withFix(text);
    expect(report.scenarios).toMatchObject([
      { status: "failed", reason, evidence: expect.stringContaining(evidence) },
    ]);
    expect(status).toBe(1);
  });

  test.each([
    ["false", "passed"],
    ["true", "failed: the fix exits with status 3"],
  ])("with independent_fixes %s, a Bash fix that mends and then exits with 3 has %s", (promise, outcome) => {
    const files = {
      [`${FOO}/bash/shared.sh`]: fix(`${RIGHT}; exit 3`),
      "products/acme/product.yml": `product: acme\nfull_name: Acme Linux\nindependent_fixes: ${promise}\n`,
    };
    expect(run(fooTree({ "off.fail.sh": WRONG }, files)).outcomes).toEqual({ "off.fail.sh": outcome });
  });

  test("writing the same again is no change", () => {
    const { outcomes } = withFix(`grep -q on /etc/foo && touch /etc/issue; mktemp; ${RIGHT}`);
    expect(outcomes).toEqual({ "off.fail.sh": "passed" });
  });

  test.each([
    ["on", "passed"],
    ["no", 'failed: after the fix, the scan gives "fail", not "pass"'],
  ])("a playbook that writes %s", (text, outcome) => {
    const task = fix(`- name: Foo\n  ansible.builtin.copy:\n    dest: /etc/foo\n    content: "${text}"`);
    const root = fooTree({ "off.fail.sh": WRONG }, { [`${FOO}/ansible/shared.yml`]: task });
    expect(run(root, "--remediate-using", "ansible").outcomes).toEqual({ "off.fail.sh": outcome });
  });

  test("what cannot run is skipped, and what breaks fails", () => {
    const tests = {
      "asks.pass.sh": "echo needs a TPM; exit 77",
      "unnamed.pass.sh": "apt-get -y install no-such-package",
      "broken.pass.sh": `${RIGHT}; exit 3`,
      "no_fix.fail.sh": WRONG,
      "only_scan.fail.sh": `# remediation = none\n${WRONG}`,
    };
    expect(run(fooTree(tests, { [`${FOO}/bash`]: null })).outcomes).toEqual({
      "asks.pass.sh": "skipped: needs a TPM",
      "unnamed.pass.sh": "skipped: the scenario needs the package no-such-package, which apt does not find",
      "broken.pass.sh": "failed: the scenario exits with status 3",
      "no_fix.fail.sh": 'skipped: the scan gives "fail" as expected, but the rule has no bash fix',
      "only_scan.fail.sh": "passed",
    });
  });

  test("JUnit holds any output as text", () => {
    const root = fooTree({
      "a.pass.sh": RIGHT,
      "b.pass.sh": String.raw`printf '<b>&\001\n'; exit 1`,
      "c.pass.sh": "# platform = Other Linux",
    });
    run(root, "--junit", "out/junit.xml");
    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" });
    expect(parser.parse(readFileSync(join(root, "out/junit.xml")), true).testsuites).toMatchObject({
      ...{ tests: "3", failures: "1", skipped: "1" },
      testsuite: {
        name: "foo",
        testcase: [
          { classname: "foo", name: "a.pass.sh" },
          { failure: { type: "setup", "#text": expect.stringContaining("<b>&\uFFFD") } },
          { skipped: { message: "it is for other products: Other Linux" } },
        ],
      },
    });
  });
});
