import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/base/package-root.ts";
import { dataTest } from "../../src/compiler/render/headers/data-spans.ts";
import { parseHeader } from "../../src/testing/scenario.ts";
import { content } from "../support/cli.ts";
import { describeWith } from "../support/tools.ts";
import { profile, rule } from "../support/tree.ts";
import { check, fix, FOO, fooTree, RIGHT, run, scenarios, TEST, TOOLS, WRONG } from "./fixture.ts";

const TEMPLATE = "content/templates/word";
const template = (tests) => ({
  [`${FOO}/oval`]: null,
  [`${TEMPLATE}/template.yml`]: "supported_languages: [oval]\n",
  [`${TEMPLATE}/oval.template`]: check("^{{{ WORD }}}$"),
  ...scenarios(tests, TEMPLATE),
});

const packagePlatform = (args) => ({
  "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\npkg_system: dpkg\n",
  "content/applicability/package.yml": `
    name: "cpe:/a:{arg}:{ver_specs_cpe}"
    title: "{pkgname}"
    versioned: true
    template: {name: platform_package}
    args: ${args}
  `,
});

function withPackageTemplate(root) {
  for (const dir of ["content/templates/platform_package", "content/macros"])
    cpSync(join(PACKAGE_ROOT, dir), join(root, dir), { recursive: true });
  return root;
}

test.each([
  [["fooo"], 'no rule "fooo"'],
  [["bar*"], 'no rule of "acme" matches "bar*"'],
  [["f*", "--scenario", "other*"], "there is no scenario to run"],
])("%j chooses nothing", (args, message) => {
  const { status, stderr } = content(fooTree({ "on.pass.sh": RIGHT }), [...TEST, ...args]);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

describeWith([...TOOLS], "the scenario format", () => {
  test("a template's scenarios get its parameters and helpers, and yield to the rule's", () => {
    const root = fooTree(
      { "replaced.pass.sh": RIGHT, "test_config.yml": "deny_templated_scenarios: [denied.pass.sh]" },
      {
        [`${FOO}/rule.yml`]: rule("template: {name: word, vars: {word: 'on'}}"),
        "tests/shared/write.sh": 'write() { echo "$1" >/etc/{{{ "foo" }}}; }',
        ...template({
          "word.txt": "{{{ WORD }}}",
          "helped.pass.sh": '. $SHARED/write.sh; write "$(cat word.txt)"',
          "replaced.pass.sh": WRONG,
          "denied.pass.sh": WRONG,
        }),
      },
    );
    expect(run(root).outcomes).toEqual({ "helped.pass.sh": "passed", "replaced.pass.sh": "passed" });
  });

  test("a rule that requires another is tested alone", () => {
    const files = {
      [`${FOO}/rule.yml`]: rule("requires: [bar]"),
      "content/guide/bar/rule.yml": rule(),
      "products/acme/profiles/base.profile": profile(["foo", "bar"]),
    };
    expect(run(fooTree({ "on.pass.sh": RIGHT }, files)).report).toMatchObject({
      passed: 1,
      untested: ["bar"],
    });
  });

  test("a scenario chooses the engine", () => {
    const tests = { "oval.fail.sh": `# check = oval\n${WRONG}`, "sce.pass.sh": `# check = sce\n${WRONG}` };
    const script = '#!/bin/bash\n# platform = multi_platform_all\nexit "$XCCDF_RESULT_PASS"\n';
    const { outcomes } = run(fooTree(tests, { [`${FOO}/sce/shared.sh`]: script }));
    expect(outcomes).toEqual({ "oval.fail.sh": "passed", "sce.pass.sh": "passed" });
  });

  test("headers", () => {
    const root = fooTree(
      {
        "default.fail.sh": WRONG,
        "literal.fail.sh": `# variables = var_word=o,n\n${WRONG}`,
        "chosen.fail.sh": `# variables = var_word=on\n${WRONG}`,
        "profile.fail.sh": `# profiles = xccdf_org.ssgproject.content_profile_base\n${WRONG}`,
        "elsewhere.pass.sh": "# profiles = stig",
        "typo.pass.sh": "# variables = var_wrod=on",
        "script.pass.sh": "# check = sce",
        "jinja.pass.sh": "{{{ nothing() }}}",
      },
      {
        "products/acme/profiles/base.profile": profile(["foo", "var_word=strict"]),
        "content/guide/var_word.var":
          "title: A\ndescription: B\ntype: string\noptions: {default: x, strict: 'on'}\n",
        [`${FOO}/bash/shared.sh`]: fix("echo '(bash-populate var_word)' | tr -d , >/etc/foo"),
      },
    );
    expect(run(root).outcomes).toEqual({
      "default.fail.sh": 'failed: after the fix, the scan gives "fail", not "pass"',
      "literal.fail.sh": "passed",
      "chosen.fail.sh": "passed",
      "base profile.fail.sh": "passed",
      "elsewhere.pass.sh": "skipped: none of its profiles selects the rule: stig",
      "typo.pass.sh": 'failed: no variable "var_wrod"; did you mean "var_word"?',
      "script.pass.sh": "skipped: the rule has no sce check",
      "jinja.pass.sh": `failed: ${FOO}/tests/jinja.pass.sh does not render`,
    });
  });

  test("slips in names and headers are reported, and fail nothing", () => {
    const other = "# platform = Other Linux\n";
    const { status, report } = run(
      fooTree(
        {
          "a.fial.sh": WRONG,
          "porbe.sh": "",
          "b.pass.sh": `${other}# variable = a=1\n# colour = red\n# platform = Acme Linux\n# profiles = bsae`,
          "sound.pass.sh": `${other}${other}# templates = a\n# profiles = base\n. ./used.tset.sh\n# size = 1`,
          "used.tset.sh": "",
        },
        { "products/acme/profiles/base.profile": profile(["foo"]) },
      ),
    );
    const brief = ({ location, message, notes }) =>
      `${basename(location.file)}:${location.line} ${message}; ${notes}`;
    expect(report.warnings.map(brief)).toEqual([
      'a.fial.sh:1 nothing reads the file "a.fial.sh"; did you mean "a.fail.sh"?',
      'b.pass.sh:2 this is not read as the header "variables"; did you mean "# variables = a=1"?',
      expect.stringContaining('b.pass.sh:3 there is no header "colour"'),
      expect.stringContaining('b.pass.sh:4 this "platform" header has no effect'),
      'b.pass.sh:5 no product has a profile "bsae"; did you mean "base"?',
      'porbe.sh:1 nothing reads the file "porbe.sh"; did you mean "probe.sh"?',
    ]);
    expect(status).toBe(0);
  });

  test("a package is there for those who name it, and can be installed again without a network", () => {
    const root = fooTree({
      "with.pass.sh": `# packages = hello\napt-get -y purge hello && apt-get -y install hello && hello && ${RIGHT}`,
      "without.pass.sh": `! command -v hello && ${RIGHT}`,
      "unnamed.pass.sh": `apt-get -y install hello && hello && ${RIGHT}`,
      "odd.pass.sh": "# packages = --yes",
    });
    expect(run(root).outcomes).toEqual({
      "with.pass.sh": "passed",
      "without.pass.sh": "passed",
      "unnamed.pass.sh": "passed",
      "odd.pass.sh": 'skipped: "--yes" is not the name of a Debian package',
    });
  });

  test("a scenario that fails for want of its rule's package gets it", () => {
    const root = fooTree(
      { "needs.pass.sh": `hello && ${RIGHT}`, "absent.notapplicable.sh": "true" },
      {
        [`${FOO}/rule.yml`]: rule("platform: package[greeter] and not package[other]"),
        ...packagePlatform("{greeter: {pkgname: hello}, other: {pkgname: ed}}"),
      },
    );
    expect(run(withPackageTemplate(root)).report.scenarios).toMatchObject([
      { name: "absent.notapplicable.sh", status: "passed" },
      { name: "needs.pass.sh", status: "passed", presumed: ["hello"] },
    ]);
  });

  test.each(["split", "merged"])("each variant of a %s rule runs where it applies", (mode) => {
    const variants = `
      template: {name: word, vars: {word: old}}
      polymorphism: ${mode}
      variants:
        - {id: old, platform: "package[openssh-server]<8.7"}
        - {id: new, platform: "package[openssh-server]>=8.7", template: {vars: {word: new}}}
    `;
    const root = fooTree(
      {},
      {
        [`${FOO}/rule.yml`]: rule(variants),
        ...packagePlatform("{openssh-server: {pkgname: openssh-server, epoch: {dpkg: 1}}}"),
        ...template({ "word.pass.sh": "echo {{{ WORD }}} >/etc/foo" }),
        ...scenarios({ "own.pass.sh": "echo {{{ rule_variant }}} >/etc/foo" }, `${FOO}/variants/new`),
      },
    );
    expect(run(withPackageTemplate(root), "foo").outcomes).toEqual({
      "new own.pass.sh": "passed",
      "new word.pass.sh": "passed",
      "old word.pass.sh":
        "skipped: the variant does not apply in this root: it needs package[openssh-server]<8.7",
    });
  });
});

test("a line of a here-document is no header of a scenario", () => {
  const text = "cat >/x <<EOF\n# platform = generic\n# packages = a\nEOF\n# packages = b\n";
  const header = parseHeader(text, dataTest({ file: "tests/a.pass.sh", text }));
  expect(header).toMatchObject({ platform: [], packages: ["b"] });
});
