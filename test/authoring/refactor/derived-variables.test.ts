import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { definition } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { BASE, FOO, mentionedTree, platform } from "./rename-fixture.ts";

const CHECK = "content/templates/t/oval.template";
const FIX = "content/templates/t/bash.template";
const HEADER = "# platform = multi_platform_all\n";
const VARIABLE = "title: V\ndescription: V.\ntype: string\noptions:\n  default: bad\n  fine: good\n";

/** Passes if the variable is "good". */
const check = (variable) =>
  definition("{{{ rule_id }}}", '<criterion test_ref="test_{{{ rule_id }}}"/>').replace(
    "</def-group>",
    `<ind:variable_test id="test_{{{ rule_id }}}" check="all" comment="c" version="1">
      <ind:object object_ref="object_{{{ rule_id }}}"/><ind:state state_ref="state_{{{ rule_id }}}"/></ind:variable_test>
    <ind:variable_object id="object_{{{ rule_id }}}" version="1"><ind:var_ref>${variable}</ind:var_ref></ind:variable_object>
    <ind:variable_state id="state_{{{ rule_id }}}" version="1"><ind:value>good</ind:value></ind:variable_state>
    <external_variable id="${variable}" datatype="string" comment="c" version="1"/></def-group>`,
  );

/** `foo` and `other` share a template that reads `<rule>_value`. */
const tree = (files = {}) =>
  mentionedTree({
    ...platform("x"),
    [BASE]: profile(["foo", "other"]),
    [FOO]: rule("template:\n  name: t\n"),
    "content/guide/foo/oval/shared.xml": null,
    "content/guide/other/rule.yml": rule("template: {name: t}\n"),
    "content/guide/foo_value.var": VARIABLE,
    "content/guide/other_value.var": VARIABLE,
    "content/templates/t/template.yml": "supported_languages: [oval, bash]\n",
    [CHECK]: check("{{{ rule_id }}}_value"),
    [FIX]: `${HEADER}true\n`,
    ...files,
  });

const exportsIn = (stream) => stream.match(/(?<=<xccdf-1.2:Rule id="\S*_rule_|value-id="\S*_value_)\w+/g);

test.each([
  ["beside the id", "{{{ rule_id }}}_value", "{{{ VARIABLE_STEM or rule_id }}}_value"],
  ["by joining", '{{{ _RULE_ID ~ "_value" }}}', '{{{ (VARIABLE_STEM or _RULE_ID) ~ "_value" }}}'],
  [
    "by a filter",
    "{{{ '%s-value' | format(rule_id) | replace('-', '_') }}}",
    "{{{ '%s-value' | format((VARIABLE_STEM or rule_id)) | replace('-', '_') }}}",
  ],
])("a variable that a template names %s stays, for this rule and the next", async (_, before, after) => {
  const { root, run, read } = tree({ [CHECK]: check(before) });
  expect(run("rename", "foo", "baz").stderr).toContain("The variable foo_value keeps its id");
  expect(read("content/guide/baz/rule.yml")).toContain("template:\n  vars: {variable_stem: foo}\n");
  expect(run("rename", "other", "zed").status).toBe(0);
  expect(run("rename", "baz", "qux").status).toBe(0);
  expect(read(CHECK)).toBe(check(after));
  const built = await buildTree(root);
  expect(built.messages).toBe("");
  expect(exportsIn(built.read()).join(" ")).toMatch(/qux foo_value.* zed other_value/);
});

test("fixes, scenarios and declared parameters follow, and each arm of a condition", async () => {
  const use = "template:\n  name: t\n  vars:\n    word: a\n";
  const arms = (text) => rule(`{{% if product == "acme" %}}\n${text}{{% else %}}\n${text}{{% endif %}}\n`);
  const { root, run, read } = tree({
    [FOO]: arms(use),
    "content/templates/t/template.yml": "supported_languages: [oval, bash]\nparameters:\n  word: {}\n",
    [FIX]: `${HEADER}{{% set name = rule_id + "_value" %}}\nv='(bash-populate {{{ name }}})'\n# {{{ rule_id }}}\n`,
    "content/templates/t/tests/good.pass.sh": "# variables = {{{ rule_id }}}_value=good\n",
  });
  const { status, stderr } = run("rename", "foo", "baz", "--no-formerly");
  expect(status, stderr).toBe(0);
  expect(read("content/guide/baz/rule.yml")).toBe(
    arms(use.replace("vars:", "vars:\n    variable_stem: foo")),
  );
  expect(read(FIX)).toMatch(/name = \(VARIABLE_STEM or rule_id\) \+[^]*# \{\{\{ rule_id \}\}\}/);
  expect(read("content/templates/t/tests/good.pass.sh")).toContain("{{{ VARIABLE_STEM or rule_id }}}_value=");
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
});

test("in the rule's own files the old id is written out, and only in the copy", async () => {
  const own = "content/guide/foo/oval/shared.xml";
  const { root, run, read } = tree({ [FOO]: rule(), [own]: check("{{{ rule_id }}}_value") });
  const { status, stderr } = run("split", "foo", "--copy", "--at", "x");
  expect(status, stderr).toBe(0);
  expect(read("content/guide/foo_x/oval/shared.xml")).toBe(check("foo_value"));
  expect([read(own), read(CHECK)]).toEqual([check("{{{ rule_id }}}_value"), check("{{{ rule_id }}}_value")]);
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
});

test("the parameter of a copy is no mention of the original", () => {
  const { run, read } = tree();
  run("split", "foo", "--copy", "--at", "x");
  const { status, stderr } = run("rename", "foo", "baz");
  expect(status, stderr).toBe(0);
  expect(read("content/guide/foo_x/rule.yml")).toContain("variable_stem: foo}");
});

test("a state that only has the name of a variable changes no template", () => {
  const text = check("other_value").replaceAll("state_{{{ rule_id }}}", "{{{ rule_id }}}_value");
  const { run, read } = tree({ [CHECK]: text });
  expect(run("rename", "foo", "baz").status).toBe(0);
  expect(read(CHECK)).toBe(text);
});

test("a file that another rule shares through a link is refused", () => {
  const { root, run } = tree({ "content/guide/other/oval/shared.xml": check("{{{ rule_id }}}_value") });
  mkdirSync(join(root, "content/guide/foo/oval"), { recursive: true });
  symlinkSync("../../other/oval/shared.xml", join(root, "content/guide/foo/oval/acme.xml"));
  const { status, stderr } = run("rename", "foo", "baz");
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("is also content/guide/other/oval/shared.xml"),
  ]);
  expect(existsSync(join(root, "content/guide/baz"))).toBe(false);
});

test("the template of a lower layer is refused", () => {
  const top = writeFiles(scratch(), {
    "content.yml": `extends: ${tree().root}\n`,
    "content/guide/mine/rule.yml": rule("template: {name: t}\n"),
    "content/guide/mine_value.var": VARIABLE,
  });
  const { status, stderr } = content(top, ["rule", "rename", "mine", "ours"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("to content/templates/t, and try again")]);
});

describeWith(["oscap"], "OpenSCAP", () => {
  test.each([
    [["rename", "foo", "baz"], "baz"],
    [["split", "foo", "--copy", "--at", "x", "--names", "a,b"], "foo_b"],
  ])("a tailoring from before %j selects the rule and sets its variable", async (args, heir) => {
    const { root, run } = tree({ "products/acme/profiles/none.profile": profile(["other"]) });
    expect(run(...args).status).toBe(0);
    const { stream, messages } = await buildTree(root);
    expect(messages).toBe("");
    const prefix = "xccdf_org.ssgproject.content";
    const verdict = (base, settings) => {
      writeFiles(root, {
        "tailoring.xml": `<Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_org.example_tailoring_t">
          <version time="2020-01-01T00:00:00">1</version>
          <Profile id="xccdf_org.example_profile_mine" extends="${prefix}_profile_${base}"><title>Mine</title>
          ${settings}</Profile></Tailoring>`,
      });
      const flags = ["--progress", "--tailoring-file", join(root, "tailoring.xml"), "--profile", "mine"];
      const { stdout } = spawnSync("oscap", ["xccdf", "eval", ...flags, stream], { encoding: "utf8" });
      return new RegExp(`_rule_${heir}:(.*)`).exec(stdout)?.[1];
    };
    const select = (selected) => `<select idref="${prefix}_rule_foo" selected="${selected}"/>\n`;
    const variable = `idref="${prefix}_value_foo_value"`;
    expect(verdict("none", select(true))).toBe("fail");
    expect(verdict("none", `${select(true)}<set-value ${variable}>good</set-value>`)).toBe("pass");
    expect(verdict("base", `<refine-value ${variable} selector="fine"/>`)).toBe("pass");
    expect(verdict("base", select(false))).toBeUndefined();
  });
});
