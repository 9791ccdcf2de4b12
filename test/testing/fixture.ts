import { content } from "../support/cli.ts";
import { PROCESS_LIMIT_MS } from "../support/time-limits.ts";
import { requireDeclared } from "../support/tools.ts";
import { makeTree, rule } from "../support/tree.ts";

export const TOOLS = ["root", "mmdebstrap", "ip"] as const;
export const FOO = "content/guide/foo";
export const TEST = ["test", "--product", "acme"];

/** Passes if /etc/foo has a line that matches. */
export const check = (pattern) => `
  <def-group>
    <definition class="compliance" id="{{{ rule_id }}}" version="1">
      <metadata><title>Foo</title><description>Foo</description></metadata>
      <criteria><criterion test_ref="test_foo"/></criteria>
    </definition>
    <ind:textfilecontent54_test id="test_foo" check="all" comment="foo" version="1">
      <ind:object object_ref="object_foo"/>
    </ind:textfilecontent54_test>
    <ind:textfilecontent54_object id="object_foo" version="1">
      <ind:filepath>/etc/foo</ind:filepath>
      <ind:pattern operation="pattern match">${pattern}</ind:pattern>
      <ind:instance datatype="int">1</ind:instance>
    </ind:textfilecontent54_object>
  </def-group>`;

export const fix = (text) => `# platform = multi_platform_all\n${text}\n`;

export const scenarios = (files, dir = FOO) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${dir}/tests/${name}`, text]));

/** The rule `foo` wants "on" in /etc/foo. */
export const fooTree = (tests, files = {}) =>
  makeTree({
    [`${FOO}/rule.yml`]: rule(),
    [`${FOO}/oval/shared.xml`]: check("^on$"),
    [`${FOO}/bash/shared.sh`]: fix("echo on >/etc/foo"),
    ...scenarios(tests),
    ...files,
  });

export const RIGHT = "echo on >/etc/foo";
export const WRONG = "echo off >/etc/foo";

/** `outcomes` has the status and the reason of each scenario, by its name. */
export function run(root, ...args) {
  requireDeclared("root");
  const limit = ["--timeout", String(PROCESS_LIMIT_MS / 1000)];
  const { status, stdout, stderr } = content(root, [...TEST, "--json", ...limit, ...args]);
  const report = stdout && JSON.parse(stdout);
  if (!report.scenarios) throw new Error(stderr);
  const outcomes = Object.fromEntries(
    report.scenarios.map((each) => [
      [each.variant, each.profile, each.name].filter(Boolean).join(" "),
      [each.status, each.reason].filter(Boolean).join(": "),
    ]),
  );
  return { status, report, outcomes };
}
