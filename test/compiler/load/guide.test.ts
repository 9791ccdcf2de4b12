import { expect, test } from "vitest";
import { briefFailure, FOO, resolved, rules } from "../../support/resolve.ts";
import { rule } from "../../support/tree.ts";

test("key@product replaces the key for that product only, in either order", async () => {
  const { foo } = await resolved({
    "content/templates/t/template.yml": "supported_languages: []\n",
    [FOO]: rule(
      "references: {nist@acme: 'A,B', nist: C, cui@other: D}\ntemplate: {name: t, vars: {a: 1, a@acme: 2, b@other: 3}}\n",
    ),
  });
  expect(foo.references).toEqual({ nist: ["A", "B"] });
  expect(foo.template.vars).toEqual({ a: 2 });
});

test("unfinished files are left out unchecked, and an unfinished group takes its rules with it", async () => {
  const unfinished = "documentation_complete: false\n";
  const { order, profiles } = await resolved({
    ...rules("g/inner"),
    "content/guide/g/group.yml": unfinished,
    "content/guide/bar/rule.yml": unfinished,
    "products/acme/profiles/draft.profile": unfinished,
  });
  expect(order).toEqual(["foo"]);
  expect(profiles.map(({ id }) => id)).toEqual(["base"]);
});

test("an unfinished rule cannot be selected", async () => {
  expect(await briefFailure({ [FOO]: "documentation_complete: false\n" })).toMatchInlineSnapshot(
    `"products/acme/profiles/base.profile:4:6 error[unknown-rule]: the rule "foo" is unfinished, or in another benchmark"`,
  );
});

test("a folder without group.yml only tidies", async () => {
  const { order, groups } = await resolved(rules("tidy/bar"));
  expect({ order, groups }).toEqual({ order: ["bar", "foo"], groups: [] });
});

test("packages come before services, and the rest by name", async () => {
  const { order } = await resolved(rules("abc", "service_a_enabled", "package_z_installed"));
  expect(order).toEqual(["package_z_installed", "service_a_enabled", "abc", "foo"]);
});

test("a tree can set its own order", async () => {
  const { order } = await resolved({ ...rules("abc", "zed"), "content.yml": "order: {rules: [^z, ^f]}\n" });
  expect(order).toEqual(["zed", "foo", "abc"]);
});

test("components are read with both kinds of changelog entry", async () => {
  const { sources } = await resolved({
    "content/components/ssh.yml":
      "name: ssh\nrules: [foo]\nchangelog:\n  - Words.\n  - {id: c, version: '8.7', kind: config-moved, summary: S}\n",
  });
  expect(sources.components).toMatchObject([
    { name: "ssh", rules: ["foo"], changelog: ["Words.", { id: "c", version: "8.7" }] },
  ]);
});

test("a change record is checked", async () => {
  expect(
    await briefFailure({
      "content/components/ssh.yml":
        "name: ssh\nchangelog:\n  - {id: c, versoin: 1, kind: config-move, summary: S}\n",
    }),
  ).toMatchInlineSnapshot(`
    "content/components/ssh.yml:3:13 error[unknown-key]: unknown key "versoin"
      note: did you mean "version"?
    content/components/ssh.yml:3:31 error[invalid-value]: "config-move" is not allowed in "kind"
      note: did you mean "config-moved"?
      note: it can be: option-renamed, config-moved, feature-removed, feature-added, behavior-changed"
  `);
});

test("two rules cannot share an id", async () => {
  expect(await briefFailure(rules("tidy/foo"))).toMatchInlineSnapshot(`
    "content/guide/tidy/foo/rule.yml:1:1 error[duplicate-id]: the rule "foo" is defined twice
      note: the other is content/guide/foo/rule.yml"
  `);
});

test("rule.yaml beside rule.yml is one error", async () => {
  expect(await briefFailure({ "content/guide/foo/rule.yaml": rule() })).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yaml:1:1 error[ambiguous-file]: rule.yml is beside it; keep one of them"`,
  );
});
