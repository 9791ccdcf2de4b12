import { expect, test } from "vitest";
import { BASE, failure, FOO, resolved, rules, templated, VAR_X } from "../support/resolve.ts";
import { describeWith } from "../support/tools.ts";
import { buildTree, makeTree, profile, rule } from "../support/tree.ts";

const oval = (id, path) => `<def-group>
  <definition class="compliance" id="${id}" version="1">
    <metadata><title>T</title><affected family="unix"><platform>multi_platform_all</platform></affected><description>D</description></metadata>
    <criteria><criterion test_ref="test_${id}"/></criteria>
  </definition>
  <unix:file_test id="test_${id}" check="all" comment="C" version="1"><unix:object object_ref="obj_x"/></unix:file_test>
  <unix:file_object id="obj_x" version="1"><unix:filepath>${path}</unix:filepath></unix:file_object>
</def-group>
`;

const twoChecks = (first, second) => ({
  ...rules("bar"),
  [BASE]: profile(["foo", "bar"]),
  "content/guide/bar/oval/shared.xml": oval("bar", first),
  "content/guide/foo/oval/shared.xml": oval("foo", second),
});

const PLATFORMS = Object.fromEntries(
  ["a", "b"].map((id) => [`content/applicability/${id}.yml`, `name: cpe:/a:${id}\n`]),
);

// ComplianceAsCode/content#5150
test("a macro whose lines break out of a block is shown with its expansion", async () => {
  expect(
    await failure({
      "content/macros/m.jinja": "{{% macro lines() -%}}\na\nb: c: d\n{{%- endmacro %}}\n",
      [FOO]: "title: T\ndescription: |-\n  {{{ lines() }}}\nrationale: R\nseverity: low\n",
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:3:3 error[yaml]: mapping values are not allowed here: quote the text or indent it
        3 |   {{{ lines() }}}
          |   ^
      note: the macro "lines" expands to:
          description: |-
            a
        > b: c: d
          rationale: R
          severity: low
      note: in the macro "lines", at content/macros/m.jinja:3:5"
  `);
});

// ComplianceAsCode/content#6880
test("a misspelt parameter of a declarative template is one error at the rule", async () => {
  expect(await failure(templated("pkgnam: a", { declared: "pkgname: {required: true}" })))
    .toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:8:5 error[template-parameter]: the template "pkg" has no parameter "pkgnam"
        8 |     pkgnam: a
          |     ^^^^^^
      note: did you mean "pkgname"?"
  `);
});

test("a misspelt parameter is an error where the template would render nothing for it", async () => {
  expect(await failure(templated("pkgnam: a"))).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:8:5 error[template-parameter]: the template "pkg" has no parameter "pkgnam"
        8 |     pkgnam: a
          |     ^^^^^^
      note: did you mean "pkgname"?"
  `);
});

describeWith(["python3"], "a misspelt parameter of a hook", () => {
  test("is an error at the rule when the hook raises KeyError", async () => {
    expect(await failure(templated("pkgnam: a", { hook: 'data["pkgname"].strip()' }))).toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:8:5 error[template-parameter]: the template "pkg" has no parameter "pkgnam"
          8 |     pkgnam: a
            |     ^^^^^^
        note: did you mean "pkgname"?"
    `);
  });

  test("is an error when the hook lets it through", async () => {
    expect(await failure(templated("pkgnam: a", { hook: "pass" }))).toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:8:5 error[template-parameter]: the template "pkg" has no parameter "pkgnam"
          8 |     pkgnam: a
            |     ^^^^^^
        note: did you mean "pkgname"?"
    `);
  });

  test("is a warning when the hook has a default", async () => {
    const { ok, messages } = await buildTree(
      makeTree(templated("pkgnam: a", { hook: 'data.setdefault("pkgname", "")' })),
    );
    expect(ok).toBe(true);
    expect(messages).toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:8:5 warning[template-parameter]: the template "pkg" has no parameter "pkgnam"
          8 |     pkgnam: a
            |     ^^^^^^
        note: did you mean "pkgname"?"
    `);
  });
});

// ComplianceAsCode/content#14966
test("of a repeated key the last wins, with a warning that --strict makes an error", async () => {
  const files = {
    ...PLATFORMS,
    "content/checks/b.xml": oval("b", "/b"),
    "content/applicability/b.yml": "name: cpe:/a:b\ncheck_id: b\n",
    [FOO]: rule("platform: a\nplatform: b\n"),
  };
  const built = await buildTree(makeTree(files));
  expect(built.messages).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:6:1 warning[duplicate-key]: "platform" is given twice; the last wins
        6 | platform: b
          | ^^^^^^^^
      note: the first is at content/guide/foo/rule.yml:5:1"
  `);
  expect(built.read().match(/platform idref="#\w+"/g)).toEqual(['platform idref="#b"']);
  expect(await failure(files, { strict: true })).toBe(built.messages.replace("warning[", "error["));
});

test("a key in each arm of an if is not repeated", async () => {
  const { foo } = await resolved({
    ...PLATFORMS,
    [FOO]: rule('{{% if product == "acme" %}}\nplatform: a\n{{% else %}}\nplatform: b\n{{% endif %}}\n'),
  });
  expect(foo.applicability.map(({ id }) => id)).toEqual(["a"]);
});

// ComplianceAsCode/content#1275
test("two OVAL objects with one id and different bodies are an error that names both files", async () => {
  expect(await failure(twoChecks("/a", "/b"))).toMatchInlineSnapshot(`
    "content/guide/foo/oval/shared.xml:7:3 error[oval-conflict]: the OVAL object "obj_x" is defined twice, with different bodies
        7 |   <unix:file_object id="obj_x" version="1"><unix:filepath>/b</unix:filepath></unix:file_object>
          |   ^
      note: the other is at content/guide/bar/oval/shared.xml:7:3"
  `);
});

test("two OVAL objects with one id and one body become one", async () => {
  const built = await buildTree(makeTree(twoChecks("/a", "/a")));
  expect(built.messages).toBe("");
  expect(built.read().match(/ id="[^"]*obj_x[^"]*"/g)).toHaveLength(1);
  expect(built.read().match(/object_ref="[^"]*obj_x[^"]*"/g)).toHaveLength(2);
});

// ComplianceAsCode/content#7118
test("a check that does not define its rule is an error", async () => {
  expect(await failure({ "content/guide/foo/oval/shared.xml": oval("fooo", "/a") })).toMatchInlineSnapshot(`
    "content/guide/foo/oval/shared.xml:2:3 error[oval-definition]: the rule "foo" needs a definition with its own id, and this file defines "fooo"
        2 |   <definition class="compliance" id="fooo" version="1">
          |   ^"
  `);
});

// ComplianceAsCode/content#11015
test("a selector that is no option is an error that lists the options", async () => {
  expect(await failure({ ...VAR_X, [BASE]: profile(["foo", "var_x=eleven"]) })).toMatchInlineSnapshot(`
    "products/acme/profiles/base.profile:5:6 error[unknown-selector]: the variable "var_x" has no option "eleven"
        5 |   - "var_x=eleven"
          |      ^^^^^^^^^^^^
      note: its options are: default, two, ten
      note: it is defined in content/guide/var_x.var"
  `);
});

// ComplianceAsCode/content#7226
test.each([
  ["l1", "l2"],
  ["l2", "l1"],
])("a level's value wins over an inherited one, with %s before %s", async (...order) => {
  const levels = { l1: "{id: l1}", l2: "{id: l2, inherits_from: [l1]}" };
  const controls = {
    l1: "{id: a, levels: [l1], rules: [foo, var_x=two]}",
    l2: "{id: b, levels: [l2], rules: [var_x=ten]}",
  };
  const list = (items) => order.map((level) => items[level]).join(", ");
  const { values, selected } = await resolved({
    ...VAR_X,
    "controls/pol.yml": `id: pol\ntitle: P\nlevels: [${list(levels)}]\ncontrols: [${list(controls)}]\n`,
    [BASE]: profile(["pol:all:l2"]),
  });
  expect(values).toEqual({ var_x: "ten" });
  expect(selected).toEqual(["foo"]);
});

// ComplianceAsCode/content#5125 and #13761
test("a product with one rule and one profile builds in an empty folder", async () => {
  const built = await buildTree(makeTree());
  expect(built.messages).toBe("");
  expect(built.products).toMatchObject([{ product: "acme", rules: 1, profiles: 1 }]);
  expect(built.read()).toContain('id="xccdf_org.ssgproject.content_rule_foo"');
});

test("two trees in one process keep their own macros", async () => {
  const treeSaying = (word) =>
    makeTree({
      "content/macros/m.jinja": `{{% macro word() %}}from-${word}{{% endmacro %}}`,
      [FOO]: rule().replace("Why.", "{{{ word() }}}"),
    });
  const builds = await Promise.all(["one", "two"].map((word) => buildTree(treeSaying(word))));
  expect(builds.map((built) => built.read().match(/from-\w+/g))).toEqual([["from-one"], ["from-two"]]);
});
