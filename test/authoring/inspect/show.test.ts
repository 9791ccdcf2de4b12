import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { dedent, makeTree, profile, rule } from "../../support/tree.ts";

const tree = () =>
  makeTree({
    "products/aaa/product.yml": "product: aaa\nfull_name: Other Linux\n",
    "products/aaa/profiles/base.profile": profile([]),
    "products/acme/profiles/base.profile": profile(["pol:all"]),
    "products/acme/profiles/child.profile": profile(["bar.severity=high"], "extends: base\n"),
    "products/acme/profiles/lax.profile": profile(["!bar"], "extends: base\n"),
    "controls/pol.yml": "id: pol\ntitle: P\ncontrols:\n  - id: C1\n    title: One\n    rules:\n      - bar\n",
    "content/templates/line/template.yml":
      "supported_languages: [bash]\nparameters:\n  word: {required: true}\n  mode:\n    default: quiet\n",
    "content/templates/line/bash.template": "# platform = multi_platform_all\necho {{{ WORD }}}\n",
    "content/guide/bar/rule.yml": rule(
      "template:\n  name: line\n  vars:\n    word: any\n    word@acme: mine\n",
    ),
    "content/guide/bar/ansible/shared.yml": "# platform = Other Linux\n- name: x\n  ping:\n",
  });

test("says where each value comes from, and who selects the rule", () => {
  const { status, stdout, stderr } = content(tree(), ["rule", "show", "bar"]);
  expect([status, stderr]).toEqual([0, "Showing acme. Use --product for aaa.\n"]);
  expect(stdout.replace(/(?<=\S) {2,}/g, " | ").replace(/^ +/gm, "")).toBe(
    dedent(`
      bar for acme
      content/guide/bar/

      What.

      Why: Why.

      Rule bar
      title | A rule | rule.yml:1
      severity | low | rule.yml:4

      Check and fixes
      template | line | rule.yml:6
      word | mine | rule.yml:9 (word@acme)
      mode | quiet | content/templates/line/template.yml:5 (template default)
      oval | none
      bash | template file | content/templates/line/bash.template
      ansible | none: this file leaves the product out | ansible/shared.yml

      Profiles
      base | control pol:C1 | products/acme/profiles/base.profile:4
      child | extends base | products/acme/profiles/child.profile:5
      bar.severity = high
      lax (not selected) | extends base | products/acme/profiles/lax.profile:5
      drops it with !bar | products/acme/profiles/lax.profile:4

      Controls
      pol:C1 | One | controls/pol.yml:7
    `),
  );
});

test("shows what each variant becomes, and finds a rule by a variant's id", () => {
  const root = makeTree({
    "content/applicability/fast.yml": "name: cpe:/a:fast\ntitle: Fast\n",
    "content/guide/foo/rule.yml": rule(
      "variants:\n  - id: old\n    platform: not fast\n  - id: new\n    platform: fast\n    severity: high\n",
    ),
  });
  const report = JSON.parse(content(root, ["rule", "show", "foo_new", "--json"]).stdout);
  expect(report.variants.map(({ becomes }) => becomes)).toEqual(["foo_old", "foo_new"]);
  expect(report.profiles[0].selects).toEqual(["foo_old", "foo_new"]);
  const file = "content/guide/foo/rule.yml";
  expect(report.rules.map(({ values }) => values[1])).toEqual([
    { name: "severity", value: "low", source: { file, line: 4 } },
    { name: "severity", value: "high", source: { file, line: 10, via: "variant new" } },
  ]);
});

test("suggests the rule that was meant", () => {
  const { status, stderr } = content(tree(), ["rule", "show", "baz"]);
  expect([status, stderr]).toEqual([2, 'error[usage]: no rule "baz"\n  note: did you mean "bar"?\n']);
});
