import { expect, test } from "vitest";
import { lint } from "../../../src/authoring/lint/lint.ts";
import { grouped } from "../../../src/authoring/lint/report.ts";
import { formatDiagnostic } from "../../../src/base/diagnostics/format.ts";
import { PACKAGE_ROOT } from "../../../src/base/package-root.ts";
import { makeTree, profile, rule } from "../../support/tree.ts";
import { findings, FOO, fourProducts, policy } from "./trees.ts";

test("the starter content is clean", async () => {
  expect(await findings(PACKAGE_ROOT)).toEqual([]);
});

test("conditions are grouped by the products that they pick", async () => {
  const root = fourProducts({
    [FOO]: rule(`
      {{% if "deb" in product %}}{{% endif %}}
      {{% if product not in ["acme", "zed"] %}}{{% endif %}}
      {{# {{% if product == "zed" %}} #}}
      {{% if rule_id == "foo" and product == "gone" %}}{{% endif %}}
    `),
  });
  const report = grouped((await lint({ root })).findings).map((found) => formatDiagnostic(found));
  expect(report.join("\n")).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:8 warning[product-condition]: a condition on the product's name picks deb1, deb2
        5 | {{% if "deb" in product %}}{{% endif %}}
          |        ^^^^^^^^^^^^^^^^
      note: the same products are picked by: "debian" in families
      note: to test a named property in 2 conditions: content property extract NAME --at content/guide/foo/rule.yml:5:8
      note: also at:
        content/guide/foo/rule.yml:6:8
    content/guide/foo/rule.yml:8:29 warning[product-condition]: a condition on the product's name picks no product
        8 | {{% if rule_id == "foo" and product == "gone" %}}{{% endif %}}
          |                             ^^^^^^^^^^^^^^^^^
      note: it always goes the same way; a name may be misspelt, or its product gone"
  `);
});

test("CCEs of all products, variants and pools", async () => {
  const root = fourProducts({
    [FOO]: rule(`
      identifiers:
        cce@acme: CCE-80901-2
        cce@zed: CCE-80901-3
        {{% if pkg_manager == "dnf" %}}
        cce@deb1: CCE-80902-0
        {{% else %}}
        cce@deb1: CCE-80902-0
        {{% endif %}}
        cce@dbe2: CCE-80903-8
    `),
    "content/guide/zoo/rule.yml": rule(`
      documentation_complete: false
      variants:
        - id: new
          identifiers:
            cce@acme: CCE-80901-2
    `).replace("A rule", "Another"),
    "content/references/cce-acme-avail.txt": "CCE-80904-6\nCCE-80902-0\nCCE-1\n",
  });
  expect(await findings(root, ["acme"])).toEqual([
    `${FOO}:7 malformed-cce: "CCE-80901-3" is not a CCE: its check digit is wrong`,
    `${FOO}:13 unknown-product: no product "dbe2"`,
    "content/guide/zoo/rule.yml:9 duplicate-cce: CCE-80901-2 is used twice",
    "content/references/cce-acme-avail.txt:2 duplicate-cce: CCE-80902-0 is in the pool, but is not free",
    'content/references/cce-acme-avail.txt:3 malformed-cce: "CCE-1" is not a CCE: it must look like CCE-12345-6',
  ]);
});

test("rules that no component or profile has", async () => {
  const titled = (title) => rule().replace("A rule", title);
  const root = fourProducts({
    "content/guide/by_control/rule.yml": titled("B"),
    "content/guide/stray/rule.yml": titled("C"),
    "controls/pol.yml": `${policy("by_control")}    related_rules:\n      - stray\n`,
    "controls/unused.yml": policy("stray").replace("id: pol", "id: unused"),
    "products/zed/profiles/base.profile": profile(["pol:all", "!stray"], "# - stray\n"),
    "content/components/app.yml": "name: app\npackages: [app]\nrules:\n  - foo\n  - by_control\n  - strya\n",
  });
  expect(await findings(root, ["acme"])).toEqual([
    'content/components/app.yml:6 component-unknown-rule: no rule "strya"',
    'content/guide/stray/rule.yml:1 no-component: no component lists "stray"',
    'content/guide/stray/rule.yml:1 no-profile: no profile selects "stray"',
  ]);
});

test("a reference is redundant only if the policy serves all that the key does", async () => {
  const withKey = (key, more) =>
    findings(
      fourProducts({
        [FOO]: rule(`references:\n  ${key}: R1,R9\n`),
        "controls/pol.yml": policy("foo", more),
      }),
    );
  expect(await withKey("acme", "")).toEqual([
    `${FOO}:6 redundant-reference: acme: the controls of pol already give R1`,
  ]);
  expect(await withKey("acme", "product: zed\n")).toEqual([]);
  expect(await withKey("acme@zed", "product: zed\n")).toHaveLength(1);
  expect(await withKey("acme@deb1", "product: zed\n")).toEqual([]);
});

const packages = (epoch = "") => ({
  "content/applicability/package.yml": `name: "cpe:/a:{arg}"\ntitle: P\nversioned: true\ntemplate: {name: pkg}\nargs:\n  ssh: {pkgname: openssh-server${epoch}}\n`,
  "content/templates/pkg/template.yml": "supported_languages: [cpe-oval]\n",
  "content/templates/pkg/cpe-oval.template": `
    <def-group>
      <definition class="inventory" id="{{{ _RULE_ID }}}">
        <metadata><title>P</title><description>P</description></metadata>
        <criteria><criterion test_ref="{{{ _RULE_ID }}}"/></criteria>
      </definition>
      <ind:family_test id="{{{ _RULE_ID }}}" check="all" comment="{{% for spec in VER_SPECS %}}{{{ spec.evr_ver }}}{{% endfor %}}">
        <ind:object object_ref="{{{ _RULE_ID }}}"/>
      </ind:family_test>
      <ind:family_object id="{{{ _RULE_ID }}}"/>
    </def-group>
  `,
});

test("a version test that Debian's epoch defeats", async () => {
  const check = (version, epoch, product) =>
    findings(fourProducts({ ...packages(epoch), [FOO]: rule(`platform: package[ssh]<${version}\n`) }), [
      product,
    ]);
  expect(await check("8.7", "", "deb1")).toEqual([
    `${FOO}:5 version-epoch: Debian's openssh-server has the epoch 1, so every version of it is above 8.7`,
  ]);
  expect(await check("8.7", ", epoch: {rpm: 0}", "deb1")).toHaveLength(1);
  expect(await check("8.7", ", epoch: {dpkg: 1}", "deb1")).toEqual([]);
  expect(await check("1:8.7", "", "deb1")).toEqual([]);
  expect(await check("8.7", "", "acme")).toEqual([]);
});

test("a version test that the release defeats", async () => {
  const root = fourProducts({ ...packages(), [FOO]: rule("platform: package[ssh]==8.7\n") });
  expect(await findings(root, ["acme"])).toEqual([
    'content/applicability/package.yml:4 version-test: with the template "pkg", the check and the fixes disagree on "package[ssh]==8.7"',
  ]);
});

test("a fix whose platform its language cannot test", async () => {
  const root = fourProducts({
    ...packages(),
    [FOO]: rule("platform: package[ssh]\n"),
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\ntrue\n",
  });
  expect(await findings(root)).toEqual([
    'content/applicability/package.yml:1 unguarded-fix: "package" has no Bash condition, so fixes run whether or not it holds',
  ]);
});

test("near-copies are alike, and are alternatives", async () => {
  const copy = (title, platform) =>
    `title: ${title}\ndescription: Turn off the challenge and response login in the server's main file.\nrationale: It is weak.\nseverity: low\nplatform: ${platform}\n`;
  const pair = (platform) =>
    findings(
      makeTree({
        ...packages(),
        [FOO]: copy("Old", "package[ssh]<8.7"),
        "content/guide/foo_new/rule.yml": copy("New", platform),
        "products/acme/profiles/base.profile": profile(["foo", "foo_new"]),
      }),
    );
  expect(await pair("package[ssh]>=8.7")).toEqual([
    'content/guide/foo_new/rule.yml:1 near-copy: "foo_new" shares 90% of its text with "foo"',
  ]);
  expect(await pair("package[ssh]<8.7")).toEqual([]);
});

test("a mistake in an unselected rule is found once for all products", async () => {
  const root = fourProducts({ "content/guide/bar/rule.yml": "title: Bar\n{{{ nothing() }}}\n" });
  const found = (await lint({ root })).findings.filter(({ severity }) => severity === "error");
  expect(found).toMatchObject([{ code: "jinja", products: ["acme", "deb1", "deb2", "zed"] }]);
});
