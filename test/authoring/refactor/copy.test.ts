import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileCheck } from "../../support/stream.ts";
import { buildTree, profile, rule } from "../../support/tree.ts";
import { BASE, FOO, mentionedTree, platform, template } from "./rename-fixture.ts";

const POOL = "content/references/cce-acme-avail.txt";
const OTHER = {
  "products/other/product.yml": "product: other\nfull_name: Other Linux\n",
  "products/other/profiles/base.profile": profile(["foo"]),
};

function split(files, ...flags) {
  const tree = mentionedTree({ ...platform("x"), ...platform("y"), ...platform("z"), ...files });
  return { ...tree, ...tree.run("split", "foo", "--copy", "--at", "x", ...flags) };
}

test("a record names both rules", () => {
  const { read } = split({}, "--kind", "config-moved", "--summary", "Moved.");
  expect(read("content/components/ssh.yml")).toContain("rules: [foo, foo_x]");
});

test("the old side keeps its id and CCE, and the new side joins it everywhere", async () => {
  const { root, read, status, stderr } = split({
    [FOO]: rule("identifiers:\n  cce@acme: CCE-86498-3\n"),
    [POOL]: "CCE-86499-1\nCCE-86500-6\n",
  });
  expect(status, stderr).toBe(0);
  expect(read(FOO)).toBe(rule("identifiers:\n  cce@acme: CCE-86498-3\nplatform: not x\n"));
  expect(read("content/guide/foo_x/rule.yml")).toBe(
    rule("identifiers:\n  cce@acme: CCE-86499-1\nplatform: x\n"),
  );
  expect(read(POOL)).toBe("CCE-86500-6\n");
  expect(read("content/guide/foo_x/oval/shared.xml")).toBe(fileCheck("foo_x", "/etc/passwd"));
  expect(read(BASE)).toBe(
    profile(["foo", "foo_x", "foo.severity=high", "foo_x.severity=high", "bar", "foo_too"]),
  );
  expect(read("products/acme/profiles/less.profile")).toContain("  - '!foo'  # too strict\n  - '!foo_x'\n");
  expect(read("controls/policy.yml")).toContain("rules: [bar, foo, foo_x]");
  expect(read("content/components/ssh.yml")).toMatch(/- foo\n- foo_x\n- foo_too\n$/);
  expect(read("tests/data/profile_stability/acme/base.profile")).toBe("bar\nfoo\nfoo_too\nfoo_x\n");
  expect(read("content/guide/bar/rule.yml")).toContain("requires:\n  - foo\n  - foo_x\n");
  expect(stderr).toContain("A tailoring that names foo does not reach foo_x");
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
});

test("with names, both sides get new ids; without a pool, no CCE is invented", async () => {
  const { root, read, stderr } = split(
    { [FOO]: rule("identifiers:\n  cce@acme: CCE-86498-3\n") },
    "--names",
    "a,b",
  );
  expect(existsSync(join(root, FOO))).toBe(false);
  expect(read("content/guide/foo_a/rule.yml")).toContain("CCE-86498-3");
  expect(read("content/guide/foo_b/rule.yml")).toBe(rule("platform: x\n"));
  expect(read("content/guide/bar/oval/shared.xml")).toContain('definition_ref="foo_a"');
  expect(stderr).toMatch(/No new CCE for acme[^]*names foo no longer has any effect/);
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
});

const ifAcme = (...lines) => ['{{% if product == "acme" %}}', ...lines, "{{% endif %}}\n"].join("\n");

test.each([
  ["platform: y or z  # why\n", "platform: (y or z) and x  # why\n"],
  ["platforms:\n  - y\n  - 'z'\n", "platforms:\n  - y and x\n  - 'z and x'\n"],
  ["platforms: [y, not z]\n", "platforms: [y and x, not z and x]\n"],
  [ifAcme("platform: y"), ifAcme("platform: y and x", "{{% else %}}", "platform: x")],
  [
    ifAcme("platform: y", "{{% else %}}", "platform: z"),
    ifAcme("platform: y and x", "{{% else %}}", "platform: z and x"),
  ],
])("the side is added to %j", (before, after) => {
  const { read, status, stderr } = split({ ...OTHER, [FOO]: rule(before) });
  expect(status, stderr).toBe(0);
  expect(read("content/guide/foo_x/rule.yml")).toBe(rule(after));
});

test.each([
  [
    "a platform that Jinja writes",
    { [FOO]: rule('{{{ "platform: y" }}}\n') },
    /foo\/rule.yml:1:1 .*cannot add "not x"/,
  ],
  [
    "an OVAL id that both rules would define",
    template("oval", fileCheck("{{{ rule_id }}}", "/").replaceAll("test_{{{ rule_id }}}", "test_fixed")),
    /both rules would define "test_fixed" for acme/,
  ],
])("%s is refused", (_, files, message) => {
  const { root, status, stderr } = split(files);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(join(root, "content/guide/foo_x"))).toBe(false);
});
