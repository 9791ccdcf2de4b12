// Trees in the form of upstream's older releases.
import { expect, test } from "vitest";
import { briefFailure, FOO } from "../../support/resolve.ts";
import { buildStream, fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { rule } from "../../support/tree.ts";

const DIR = "linux_os/guide/foo";
const platform = (name, condition) => ({
  [`shared/applicability/${name}.yml`]: `name: cpe:/a:${name}\ncheck_id: ${name}\nbash_conditional: ${condition}\n`,
  [`shared/applicability/oval/${name}.xml`]: fileCheck(name, "/etc/passwd"),
});

const release = (patch, fix, keys = "") => ({
  [FOO]: null,
  "content/checks/present.xml": null,
  content: null,
  "ssg/constants.py": "",
  "CMakeLists.txt": `set(SSG_MAJOR_VERSION 0)\nset(SSG_MINOR_VERSION 1)\nset(SSG_PATCH_VERSION ${patch})\n`,
  "build_config.yml.in": "target_oval_version: [@MAJOR@, @MINOR@]\n",
  "shared/macros/m.jinja":
    '{{% set folder = "/etc" %}}{{% macro own_id() %}}{{{ rule_id | default("unseen") }}}{{% endmacro %}}',
  ...platform("both", "a && b"),
  ...platform("other", "c"),
  [`${DIR}/rule.yml`]: rule(keys),
  [`${DIR}/bash/shared.sh`]: `# platform = multi_platform_all\n${fix}\n`,
});
const fixIn = async (...settings) => (await buildStream(release(...settings))).fix("sh").text;

describeWith(["python3"], "an older release", () => {
  const NAMES = 'echo {{{ own_id() }}} {{{ folder | default("unseen") }}} {{{ target_oval_version_str }}}';

  test("gets its OVAL version from the builder, and before v0.1.78 shares names with its macros", async () => {
    expect(await fixIn(77, NAMES)).toBe("echo foo /etc 5.11\n");
    expect(await fixIn(78, NAMES)).toBe("echo unseen unseen 5.11\n");
  });

  test("has brackets around a condition only where its meaning needs them", async () => {
    expect(await fixIn(78, "true", "platform: both")).toContain("if a && b; then");
    expect(await fixIn(78, "true", "platforms: [both, other]")).toContain("if ( a && b ) || c; then");
  });

  test("gets one message if it is too old", async () => {
    expect(await briefFailure(release(70, "true", "prodtype: acme"))).toBe(
      "CMakeLists.txt:1:1 error[old-release]: this tree is ComplianceAsCode v0.1.70, and the oldest release that builds is v0.1.76\n" +
        "  note: to compare with an older release, give compat or diff its data stream",
    );
  });
});
