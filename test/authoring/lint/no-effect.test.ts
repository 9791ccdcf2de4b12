import { expect, test } from "vitest";
import { lint } from "../../../src/authoring/lint/lint.ts";
import { fourProducts } from "./trees.ts";

const FOO = "content/guide/foo";

async function found(files) {
  const inFoo = Object.entries(files).map(([path, text]) => [
    path.startsWith("content/") ? path : `${FOO}/${path}`,
    text,
  ]);
  const { findings } = await lint({ root: fourProducts(Object.fromEntries(inFoo)) });
  return findings.map(
    ({ location, code, message, notes }) =>
      `${location.file.replace(`${FOO}/`, "")}:${location.line} ${code}: ${[message, ...notes].join(" | ")}`,
  );
}

test("scenarios that no run would find, and helpers that are none", async () => {
  const strays = ["a.fial.sh", "b_pass.sh", "c.fail sh", "d.Fail.sh", "e.pass", "f.passed.sh", "g.broken.sh"];
  const others = ["h.not_applicable.sh", "more/i.fail.sh", "test-config.yml"];
  const fine = [
    "common.sh",
    "make_fail.sh",
    "README.md",
    "data.conf",
    "ocp4/e2e.yml",
    "test_config.yml",
    "bypass.sh",
  ];
  expect(
    await found({
      ...Object.fromEntries([...strays, ...others, ...fine].map((name) => [`tests/${name}`, ""])),
      "tests/right.fail.sh": ". make_fail.sh\n",
      "test/j.pass.sh": "",
      "content/templates/pkg/template.yml": "supported_languages: []\n",
      "content/templates/pkg/tests/k.pas.sh": "",
      "content/templates/pkg/Tests/l.pass.sh": "",
    }),
  ).toMatchInlineSnapshot(`
    [
      "test/j.pass.sh:1 stray-file: nothing reads the folder "test" | did you mean "tests"?",
      "tests/a.fial.sh:1 stray-file: nothing reads the file "a.fial.sh" | did you mean "a.fail.sh"?",
      "tests/b_pass.sh:1 stray-file: nothing reads the file "b_pass.sh" | did you mean "b.pass.sh"?",
      "tests/c.fail sh:1 stray-file: nothing reads the file "c.fail sh" | did you mean "c.fail.sh"?",
      "tests/d.Fail.sh:1 stray-file: nothing reads the file "d.Fail.sh" | did you mean "d.fail.sh"?",
      "tests/e.pass:1 stray-file: nothing reads the file "e.pass" | did you mean "e.pass.sh"?",
      "tests/f.passed.sh:1 stray-file: nothing reads the file "f.passed.sh" | did you mean "f.pass.sh"?",
      "tests/g.broken.sh:1 stray-file: nothing reads the file "g.broken.sh" | a scenario's verdict is one of: pass, fail, notapplicable, error",
      "tests/h.not_applicable.sh:1 stray-file: nothing reads the file "h.not_applicable.sh" | did you mean "h.notapplicable.sh"?",
      "tests/more/i.fail.sh:1 stray-file: nothing reads the file "i.fail.sh" | only the files directly in tests/ are scenarios",
      "tests/test-config.yml:1 stray-file: nothing reads the file "test-config.yml" | did you mean "test_config.yml"?",
      "content/templates/pkg/Tests/l.pass.sh:1 stray-file: nothing reads the folder "Tests" | did you mean "tests"?",
      "content/templates/pkg/tests/k.pas.sh:1 stray-file: nothing reads the file "k.pas.sh" | did you mean "k.pass.sh"?",
    ]
  `);
});

test("each unknown name is reported once: by the build if it costs a fix, and else by lint", async () => {
  expect(
    await found({
      "bash/shared.sh":
        "# platform = Gone OS 1, deb1 Linux, zed Linus\ncat <<EOF\n# platform = generic\nEOF\n",
      "ansible/shared.yml": "# platform = multi_platform_all,multi_platform_dbe, {{{ full_name }}}\n[]\n",
      "sce/shared.sh": "# platform = Gone OS 2\ntrue\n",
      "tests/a.pass.sh": "# platform = multi_platform_acne\n",
      "tests/b.pass.sh": "# platform = Not Applicable\n",
      "content/checks/x.xml": `<def-group><definition id="x"><metadata><affected family="unix">
        <platform>multi_platform_all</platform>
        <!-- <platform>Old OS</platform> -->
        <platform>Gone OS 3</platform>
        </affected></metadata><criteria><extend_definition definition_ref="y"/></criteria></definition></def-group>`,
    }),
  ).toMatchInlineSnapshot(`
    [
      "content/checks/x.xml:4 unknown-platform-name: no product is called "Gone OS 3"",
      "ansible/shared.yml:1 unknown-platform-name: no product is called "multi_platform_dbe" | did you mean "multi_platform_deb"?",
      "bash/shared.sh:1 unknown-platform-name: no product is called "Gone OS 1"",
      "bash/shared.sh:1 platform-header: no product is called "zed Linus" | did you mean "zed Linux"? | so the file is not for zed",
      "sce/shared.sh:1 platform-header: no product is called "Gone OS 2" | so the file is for no product; if it is meant to be, write "Not Applicable"",
      "tests/a.pass.sh:1 unknown-platform-name: no product is called "multi_platform_acne" | did you mean "multi_platform_acme"? | so the file is for no product; if it is meant to be, write "Not Applicable"",
    ]
  `);
});

test("a scenario's headers that have no effect", async () => {
  expect(
    await found({
      "tests/a.pass.sh":
        "#!/bin/bash\n# variable = x=1\n# packages=sudo\n# remediation: none\n# Remediation: sets x\n",
      "tests/b.pass.sh": "# packages = a\n# packages = b\ncat <<EOF\n# profile = x\nEOF\n",
      "tests/c.pass.sh": "{{% if logo %}}\n# packages = a\n{{% else %}}\n# packages = b\n{{% endif %}}\n",
      "tests/d.pass.sh":
        '{{% if logo %}}# packages = a{{% endif %}}\n{{# note #}}\n# packages = {{{ "b" }}}\n',
    }),
  ).toMatchInlineSnapshot(`
    [
      "tests/a.pass.sh:2 scenario-header: this is not read as the header "variables" | did you mean "# variables = x=1"?",
      "tests/a.pass.sh:3 scenario-header: this is not read as the header "packages" | did you mean "# packages = sudo"?",
      "tests/a.pass.sh:4 scenario-header: this is not read as the header "remediation" | did you mean "# remediation = none"?",
      "tests/b.pass.sh:2 scenario-header: this "packages" header has no effect, as only the first counts | give all its values in one header, with commas between them",
    ]
  `);
});
