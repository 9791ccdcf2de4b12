import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { definition, fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, writeFiles } from "../../support/tree.ts";
import { BASE, FOO, mentionedTree, platform, template } from "./rename-fixture.ts";

const BAR_CHECK = "content/guide/bar/oval/shared.xml";

test("a rename reaches every mention, and nothing that only shares the name", async () => {
  const { root, run, read } = mentionedTree({
    "content/guide/foo_too/rule.yml": rule("ocil: Ask as for foo.\n"),
  });
  const { status, stderr } = run("rename", "foo", "baz");
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("Text that names foo is left as it is: content/guide/foo_too/rule.yml:5:18.");
  expect(existsSync(join(root, "content/guide/foo"))).toBe(false);
  expect(read("content/guide/baz/rule.yml")).toContain("title: A rule\nformerly: [foo]\n");
  expect(read(BASE)).toBe(profile(["baz", "baz.severity=high", "bar", "foo_too"]));
  expect(read("products/acme/profiles/less.profile")).toContain("  - '!baz'  # too strict\n");
  expect(read("controls/policy.yml")).toMatch(
    /id: foo\n.*\n +rules: \[bar, baz\]\n +related_rules:\n +- baz\n/,
  );
  expect(read("content/components/ssh.yml")).toContain("- bar\n- baz\n- foo_too\n");
  expect(read("tests/data/profile_stability/acme/base.profile")).toBe("bar\nbaz\nfoo_too\n");
  expect(read("content/guide/baz/tests/there.pass.sh")).toContain("content_rule_baz\n");
  expect(read("content/guide/bar/rule.yml")).toContain("requires:\n  - baz\n");
  expect(read(BAR_CHECK)).toContain('definition_ref="baz"');
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
});

test("a rule that takes back an old id no longer lists it", () => {
  const { run, read } = mentionedTree();
  run("rename", "foo", "baz");
  expect(run("rename", "foo_too", "foo").stderr).toContain(
    'tailorings that name "foo" still steer this other rule',
  );
  run("rename", "baz", "foo");
  expect(read(FOO)).toContain("formerly: [baz]\n");
});

test("variant ids, and OVAL names that a template derives from the id, follow", async () => {
  const { root, run, read } = mentionedTree({
    ...template("oval", fileCheck("{{{ rule_id }}}", "/etc/passwd")),
    ...platform("x"),
    [FOO]: rule("template: {name: t}\nvariants:\n  - id: a\n    platform: x\n  - {id: b, platform: not x}\n"),
    [BASE]: profile(["foo", "!foo_b", "bar"]),
    [BAR_CHECK]: definition("bar", '<criterion test_ref="test_foo"/>'),
  });
  expect(run("rename", "foo", "baz").stderr).toContain(
    "names foo can turn the rule off, but no longer select",
  );
  expect(read(BASE)).toBe(profile(["baz", "!baz_b", "bar"]));
  expect(read(BAR_CHECK)).toContain('test_ref="test_baz"');
  expect(await buildTree(root)).toMatchObject({ ok: true });
});

test.each([
  [
    "a fix that uses the id",
    template("bash", "# platform = multi_platform_all\ntouch /etc/{{{ rule_id }}}\n"),
    /rule.yml:5:1 .*the bash fix for acme depends on the rule's id[^]*then: touch \/etc\/baz/,
  ],
  [
    "a check that uses the id",
    template("oval", fileCheck("{{{ rule_id }}}", "/etc/{{{ rule_id }}}")),
    /the check for acme depends on the rule's id/,
  ],
  [
    "an id in Jinja",
    { [BAR_CHECK]: `{{% set it = "foo" %}}${definition("bar", "")}` },
    /bar\/oval\/shared.xml:1:15 .*cannot be rewritten safely/,
  ],
  [
    "an id that Jinja builds",
    {
      [BAR_CHECK]: `{{% set it = "oo" %}}${definition("bar", '<extend_definition definition_ref="f{{{ it }}}"/>')}`,
    },
    /bar\/oval\/shared.xml:4:\d+ .*cannot be rewritten safely/,
  ],
  [
    "a shared check of its name",
    { "content/checks/foo.xml": fileCheck("foo", "/") },
    /checks\/foo.xml:2:\d+ .*by its name alone/,
  ],
  [
    "a taken id",
    { "content/guide/deep/baz/rule.yml": rule() },
    /deep\/baz\/rule.yml:1:1 .*already a rule "baz"/,
  ],
])("%s is refused", (_, files, message) => {
  const { root, run } = mentionedTree(files);
  expect(run("rename", "foo", "baz")).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(join(root, "content/guide/baz"))).toBe(false);
});

describeWith(["oscap"], "OpenSCAP", () => {
  test("tailorings from before one rename and before two still turn the rule off", async () => {
    const { root, run } = mentionedTree({
      [BASE]: profile(["foo", "foo_too"]),
      "products/acme/profiles/none.profile": profile(["foo_too"]),
    });
    run("rename", "foo", "second");
    run("rename", "second", "third");
    const { stream } = await buildTree(root);
    expect(spawnSync("oscap", ["ds", "sds-validate", stream]).status).toBe(0);

    const scan = (base, id, selected) => {
      const prefix = "xccdf_org.ssgproject.content";
      writeFiles(root, {
        "tailoring.xml": `<Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_org.example_tailoring_t">
          <version time="2020-01-01T00:00:00">1</version>
          <Profile id="xccdf_org.example_profile_mine" extends="${prefix}_profile_${base}"><title>Mine</title>
          <select idref="${prefix}_rule_${id}" selected="${selected}"/></Profile></Tailoring>`,
      });
      const args = [
        "--progress",
        "--tailoring-file",
        join(root, "tailoring.xml"),
        "--profile",
        "mine",
        stream,
      ];
      return spawnSync("oscap", ["xccdf", "eval", ...args], { encoding: "utf8" }).stdout.match(
        /(?<=_rule_).*/g,
      );
    };
    const [on, off] = [["foo_too:notchecked", "third:pass"], ["foo_too:notchecked"]];
    expect(scan("base", "foo_too", true)).toEqual(on);
    expect(scan("base", "second", false)).toEqual(off);
    expect(scan("base", "foo", false)).toEqual(off);
    expect(scan("none", "foo_too", true)).toEqual(off);
    expect(scan("none", "second", true)).toEqual(on);
    expect(scan("none", "foo", true)).toEqual(off);
  });
});
