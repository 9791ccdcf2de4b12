import { expect, test } from "vitest";
import { BASE, briefFailure, FOO, PRODUCT, product } from "../../support/resolve.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

test("an empty file lacks each required key", async () => {
  expect(await briefFailure({ [FOO]: "" })).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:1:1 error[missing-key]: "description" is required
    content/guide/foo/rule.yml:1:1 error[missing-key]: "rationale" is required
    content/guide/foo/rule.yml:1:1 error[missing-key]: "severity" is required
    content/guide/foo/rule.yml:1:1 error[missing-key]: "title" is required"
  `);
});

test("a list in place of the file's mapping is one error", async () => {
  expect(await briefFailure({ [FOO]: "- a\n- b\n" })).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yml:1:1 error[invalid-value]: expected a mapping, not a list"`,
  );
});

test("each value of the wrong type is reported", async () => {
  expect(
    await briefFailure({
      [FOO]: rule("platforms: a\nreferences: [a]\nidentifiers: x\nwarnings: [b]\ntemplate: pkg\n"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:12 error[invalid-value]: platforms: expected a list
    content/guide/foo/rule.yml:6:13 error[invalid-value]: references: expected a mapping, not a list
    content/guide/foo/rule.yml:7:14 error[invalid-value]: identifiers: expected a mapping
    content/guide/foo/rule.yml:8:12 error[invalid-value]: warnings: expected a mapping
    content/guide/foo/rule.yml:9:11 error[invalid-value]: template: expected a mapping"
  `);
});

test("each misspelt key is reported, and not again as missing", async () => {
  expect(
    await briefFailure({
      [FOO]: rule("template: {name: pkg, var: {}}\n")
        .replace("title", "titel")
        .replace("rationale", "rational"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:1:1 error[unknown-key]: unknown key "titel"
      note: did you mean "title"?
    content/guide/foo/rule.yml:3:1 error[unknown-key]: unknown key "rational"
      note: did you mean "rationale"?
    content/guide/foo/rule.yml:5:23 error[unknown-key]: unknown key "var"
      note: did you mean "vars"?"
  `);
});

test("a misspelt value gets a suggestion", async () => {
  expect(await briefFailure({ [FOO]: rule().replace("low", "hgih") })).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:4:11 error[invalid-value]: "hgih" is not allowed in "severity"
      note: did you mean "high"?
      note: it can be: unknown, info, low, medium, high"
  `);
});

test("bad XML is found in each field", async () => {
  expect(
    await briefFailure({
      [FOO]:
        "title: a & b\ndescription: |-\n  fine\n  <b>x</i>\nrationale: a < b\nseverity: low\nidentifiers: {cce: 12}\n",
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:1:10 error[xml]: title: "&" starts no entity; write "&amp;"
    content/guide/foo/rule.yml:4:7 error[xml]: description: expected </b>, found </i>
    content/guide/foo/rule.yml:5:14 error[xml]: rationale: "<" starts no tag; write "&lt;" for the character
    content/guide/foo/rule.yml:7:20 error[invalid-cce]: cce: 12 is not valid: it must look like CCE-12345-6"
  `);
});

test("keys that JavaScript treats specially are not dropped in silence", async () => {
  expect(
    await briefFailure({
      [FOO]: rule("constructor: 1\nreferences: {__proto__: a}\nidentifiers: {800: a}\n"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:1 error[unknown-key]: unknown key "constructor"
    content/guide/foo/rule.yml:6:14 error[unknown-key]: unknown key "__proto__"
    content/guide/foo/rule.yml:7:15 error[unknown-key]: unknown key "800""
  `);
});

test("constructor names nothing unless the tree defines it", async () => {
  expect(
    await briefFailure({
      [FOO]: rule("platform: constructor\ntemplate: {name: constructor}\n"),
      [BASE]: profile(["constructor", "constructor=a", "constructor:all"]),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:11 error[unknown-platform]: no platform "constructor"
    content/guide/foo/rule.yml:6:18 error[unknown-template]: no template "constructor"
    products/acme/profiles/base.profile:4:6 error[unknown-rule]: no rule "constructor"
    products/acme/profiles/base.profile:5:6 error[unknown-variable]: no variable "constructor"
    products/acme/profiles/base.profile:6:6 error[unknown-policy]: no policy "constructor""
  `);
});

test("constructor can be a rule and a STIG id", async () => {
  const built = await buildTree(
    makeTree({
      [PRODUCT]: product("reference_uris: {stigid: 'https://stig.example'}\n"),
      "content/guide/constructor/rule.yml": rule("references: {stigid: constructor}\n"),
      [BASE]: profile(["constructor"]),
    }),
  );
  expect(built.messages).toBe("");
  expect(built.read()).toContain('href="https://stig.example">constructor<');
});

test("mistakes in many files come in one run, and naming a broken thing is not another", async () => {
  expect(
    await briefFailure({
      [FOO]: rule("ocil: [\n"),
      "content/guide/g/group.yml": "",
      "content/guide/g/bar/rule.yml": rule("requires: [foo, baar]\n"),
      "content/guide/var_x.var": "text\n",
      "controls/file.yml": "id: pol\n",
      "products/acme/profiles/parent.profile": "title: T\n",
      [BASE]: profile(["foo", "var_x=a", "pol:all", "bar.severity=high"], "extends: parent\n"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:7 error[yaml]: this "[" is never closed
    content/guide/g/bar/rule.yml:5:17 error[unknown-rule]: no rule "baar"
      note: did you mean "bar"?
    content/guide/g/group.yml:1:1 error[missing-key]: "title" is required
    content/guide/var_x.var:1:1 error[invalid-value]: expected a mapping
    controls/file.yml:1:1 error[missing-key]: "title" is required
    products/acme/profiles/parent.profile:1:1 error[missing-key]: "description" is required"
  `);
});
