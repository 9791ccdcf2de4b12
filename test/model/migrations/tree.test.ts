import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { planMigrate } from "../../../src/authoring/refactor/migrate/migrate.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { findings } from "../../authoring/lint/trees.ts";
import { BASE, briefFailure, FOO, PRODUCT, product, rules, templated, VAR_X } from "../../support/resolve.ts";
import { valueCheck } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const declare = (...entries) => ({
  "migrations.yml": `migrations:\n${entries.map((entry) => `  - {version: 1.1.0, ${entry}}\n`).join("")}`,
});
const FIX = "content/guide/foo/bash/shared.sh";
const fix = (text) => `# platform = multi_platform_all\n${text}\n`;
const read = (root, path) => readFileSync(join(root, path), "utf8");

async function built(root) {
  const result = await buildTree(root);
  expect(result.ok, result.messages).toBe(true);
  const old = result.diagnostics.filter(({ code }) => code === "old-form");
  return {
    xml: result.read(),
    warnings: old.map(({ location: at, message }) => `${at.file}:${at.line} ${message}`),
  };
}

async function migrate(root) {
  const plan = await withTree(root, {}, planMigrate);
  applyPlan(root, plan);
  return plan;
}

test("an old property can be set and read, and migrate rewrites both in the file's encoding", async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${product(text)}`.replaceAll("\n", "\r\n"), "utf16le");
  const root = makeTree({
    ...declare("kind: property, from: secret, to: secretRef.name"),
    [PRODUCT]: utf16("secret: vault # ours\n"),
    [FIX]: fix("use {{{ secret }}} {{{ secretRef.name }}}"),
  });
  const before = await built(root);
  expect(before.xml).toContain("use vault vault");
  expect(before.warnings).toEqual([
    `${FIX}:2 the property "secret" became "secretRef.name" in 1.1.0`,
    `${PRODUCT}:3 the property "secret" became "secretRef.name" in 1.1.0`,
  ]);
  await migrate(root);
  expect(readFileSync(join(root, PRODUCT))).toEqual(utf16("secretRef:\n  name: vault # ours\n"));
  expect(await built(root)).toEqual({ xml: before.xml, warnings: [] });
  expect(await migrate(root)).toEqual({ changes: [], notes: ["Nothing is in an old form."] });
});

test("an old parameter can be set, referred to and read, and a loop does not meet it", async () => {
  const site = (key) =>
    `parameters:\n  ssh:\n    ${key}: 2222\n  url: h:\${ssh:${key}}\ntargets:\n  - {id: t, product: acme, parameters: {ssh: {${key}: 1}}}\n`;
  const root = makeTree({
    ...declare("kind: parameter, from: ssh.number, to: ssh.port"),
    "content/properties/ssh.yml": "parameters:\n  ssh: {port: 22}\n",
    "content.yml": site("number"),
    [FOO]: rule("ocil: keys {{{ parameters.ssh | join('+') }}}.\n"),
    [FIX]: fix("use {{{ parameters.ssh.number }}} {{{ parameters.url }}}"),
  });
  const before = await built(root);
  expect(before.xml).toContain("use 2222 h:2222");
  expect(before.xml).toContain("keys port.");
  expect(before.warnings).toHaveLength(3);
  await migrate(root);
  expect(read(root, "content.yml")).toBe(site("port"));
  expect(await built(root)).toEqual({ xml: before.xml, warnings: [] });
});

test("a cached build notices a migration come and go", async () => {
  const root = makeTree({ [PRODUCT]: product("b: here\n"), [FIX]: fix("use [{{{ a }}}]") });
  expect((await built(root)).xml).toContain("use []");
  writeFiles(root, declare("kind: property, from: a, to: b"));
  expect((await built(root)).xml).toContain("use [here]");
  writeFiles(root, { [PRODUCT]: product("b: there\n") });
  expect((await built(root)).xml).toContain("use [there]");
  writeFiles(root, { "migrations.yml": null });
  expect((await built(root)).xml).toContain("use []");
});

test("an old template parameter is rewritten in each arm of a condition", async () => {
  const arms = (key) =>
    `{{% if product == "acme" %}}\n    ${key}@acme: vim\n    {{% else %}}\n    ${key}@acme: {{{ product }}}\n    {{% endif %}}`;
  const root = makeTree({
    ...declare("kind: template-parameter, of: pkg, from: package, to: pkgname"),
    ...templated(arms("package"), { declared: "pkgname: {required: true}" }),
  });
  const { xml, warnings } = await built(root);
  expect(xml).toContain("install vim");
  expect(warnings).toEqual([
    `${FOO}:9 the template parameter "package@acme" of "pkg" became "pkgname@acme" in 1.1.0`,
  ]);
  await migrate(root);
  expect(read(root, FOO)).toBe(templated(arms("pkgname"))[FOO]);
});

test("old rules, variables and selectors work in profiles, controls and requires, and the old wins", async () => {
  const policy = (list) => `id: pol\ntitle: P\ncontrols:\n  - {id: R1, title: One, rules: [${list}]}\n`;
  const root = makeTree({
    ...declare(
      "kind: rule, from: first, to: second",
      "kind: rule, from: old_baz, to: baz",
      "kind: variable, from: var_old, to: var_x",
      "kind: selector, of: var_x, from: dix, to: ten",
    ),
    ...VAR_X,
    ...rules("baz"),
    "content/guide/bar/rule.yml": rule("formerly: [second]\n"),
    [FOO]: rule("requires:\n  - first # needed\n"),
    "controls/pol.yml": policy("old_baz"),
    [BASE]: profile(["foo", "first", "!bar", "pol:all", "var_x=two", "var_old=dix"]),
  });
  const before = await built(root);
  expect(before.xml).toMatch(/select idref="\S+_rule_bar" selected="true"/);
  expect(before.xml).toMatch(/refine-value idref="\S+_value_var_x" selector="ten"/);
  expect(before.xml).toMatch(/id="\S+_rule_baz"[^>]* cluster-id="\S+_rule_old_baz"/);
  expect(before.xml).toContain('selector="dix">10<');
  expect(before.warnings).toContain(`${BASE}:9 the selector "dix" of "var_x" became "ten" in 1.1.0`);
  expect(before.warnings).toContain(`${FOO}:6 the rule "second" became "bar"`);

  await migrate(root);
  expect(read(root, BASE)).toBe(profile(["foo", "bar", "pol:all", "var_x=ten"]));
  expect(read(root, FOO)).toBe(rule("requires:\n  - bar # needed\n"));
  expect(read(root, "controls/pol.yml")).toBe(policy("baz"));
  expect(await built(root)).toEqual({ xml: before.xml, warnings: [] });
});

test("a check and a fix that read an old variable get its successor, and are left to their author", async () => {
  const root = makeTree({
    ...declare("kind: variable, from: var_old, to: var_x"),
    ...VAR_X,
    [FIX]: fix("var_old='(bash-populate var_old)'"),
    "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_old", "int", 1),
  });
  const { xml } = await built(root);
  expect(xml).toMatch(/var_old='<\S*sub idref="\S+_value_var_x"/);
  expect(xml).toMatch(/export-name="oval:ssg-var_x:var:1" value-id="\S+_value_var_x"/);
  expect(xml).not.toMatch(/ssg-var_old|value_var_old/);
  expect((await migrate(root)).notes).toEqual([
    `Change by hand: ${FIX}:2:1: the variable "var_old" became "var_x" in 1.1.0.`,
  ]);
});

test("a layer inherits migrations, and only the layer is rewritten", async () => {
  const lower = makeTree({ ...declare("kind: rule, from: old, to: foo"), [BASE]: profile(["old"]) });
  const mine = "products/acme/profiles/mine.profile";
  const root = writeFiles(scratch(), { "content.yml": `extends: ${lower}\n`, [mine]: profile(["old"]) });
  const { changes, notes } = await migrate(root);
  expect(changes.map(({ path }) => path)).toEqual([mine]);
  expect(notes).toEqual(["Old forms in lower layers are left as they are: 1."]);
});

test("a rewrite that would change the output is refused", async () => {
  const root = makeTree({
    ...declare("kind: property, from: pkgname, to: b"),
    [PRODUCT]: product("b: property\n"),
    "content/guide/foo/part.jinja": "use {{{ pkgname }}}",
    [FIX]: fix('{{% set pkgname = "local" %}}{{% include "../part.jinja" %}}'),
  });
  await expect(withTree(root, {}, planMigrate)).rejects.toThrow("would change what acme builds");
});

test.each([
  [["kind: rule, from: a, to: b", "kind: rule, from: b, to: a"], "migrations lead in a circle: a -> b -> a"],
  [["kind: selector, from: a, to: b"], '"of" must name the variable'],
  [["kind: property, from: a, to: b", "kind: property, from: a, to: c"], '"a" is migrated twice'],
  [["kind: parameter, from: a.*.b, to: c"], 'this must have as many "*" as "from"'],
  [["kind: property, from: a, becomes: {name: x}"], "this would lose the old value"],
])("a bad declaration stops the build: %j", async (entries, message) => {
  const messages = await briefFailure(declare(...entries));
  expect(messages).toMatch(/^migrations\.yml:\d+:\d+ error/);
  expect(messages).toContain(message);
});

test("lint finds old defaults and migrations that lead nowhere", async () => {
  const root = makeTree({
    ...declare(
      "kind: property, from: a, to: b",
      "kind: template-parameter, of: pkg, from: package, to: pkgname",
      "kind: rule, from: old, to: fooo",
      "kind: selector, of: var_x, from: two, to: ten",
      "kind: parameter, from: p, to: q",
    ),
    ...VAR_X,
    ...templated("pkgname: vim", { declared: "pkgname: {}\n  package: {default: vi}" }),
    "content/properties/base.yml": "default:\n  a: 1\nparameters:\n  p: 1\n",
  });
  expect((await findings(root)).filter((line) => /old-default|idle-migration/.test(line))).toEqual([
    'content/properties/base.yml:2 old-default: the default of the property "a" is in its old form',
    'content/properties/base.yml:4 old-default: the default of the parameter "p" is in its old form',
    'content/templates/pkg/template.yml:4 old-default: the default of the template parameter "package" of "pkg" is in its old form',
    'migrations.yml:4 idle-migration: the rule "old" leads to "fooo", which is not defined',
    'migrations.yml:5 idle-migration: the selector "two" of "var_x" is still defined, so it is not migrated',
  ]);
});
