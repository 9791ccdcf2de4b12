import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { BASE, briefFailure, failure, FOO, PRODUCT, product, resolved } from "../../support/resolve.ts";
import { buildStream, definition, fileCheck, shortId } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, dedent, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const item = (name, more = "") =>
  `name: cpe:/a:${name}\ncheck_id: present\nbash_conditional: has ${name}\nansible_conditional: has_${name}\n${more}`;
const ITEMS = {
  "content/checks/present.xml": fileCheck("present", "/etc/passwd"),
  "content/applicability/package.yml": item("ssh", "versioned: true\nargs: {ssh: {pkgname: ssh}}"),
  "content/applicability/os_linux.yml": item("os", "versioned: true\nargs: {acme: {}, other: {}}"),
  "content/applicability/x86.yml": item("x86", "exclusive: architecture"),
  "content/applicability/arm.yml": item("arm", "exclusive: architecture"),
};
const polymorphic = (mode, variants, more = "") => ({
  ...ITEMS,
  [FOO]: rule(
    `${dedent(more)}polymorphism: ${mode}\nvariants:\n${variants.map((variant) => `  - {${variant}}\n`).join("")}`,
  ),
});
const OLD = 'id: old, platform: "package[ssh]<8.7"';
const NEW = 'id: new, platform: "package[ssh]>=8.7"';
const ARCH = ["id: x86, platform: x86", "id: rest, platform: not x86"];
const fix = (body) => `# platform = multi_platform_all\n${body}\n`;

describe("a split rule", () => {
  test("gives a rule for each variant, in one cluster, and only the first inherits the CCE", async () => {
    const { all } = await buildStream(
      polymorphic(
        "split",
        [OLD, `${NEW}, severity: high, title: Newer`],
        "identifiers: {cce: CCE-80901-2}\n",
      ),
    );
    const summary = all("Rule").map(({ attributes, all: inner }) => [
      shortId(attributes.id),
      attributes["cluster-id"],
      attributes.severity,
      ...["title", "ident"].flatMap((name) => inner(name).map(({ text }) => text)),
    ]);
    expect(summary).toEqual([
      ["foo_old", "xccdf_org.ssgproject.content_rule_foo", "low", "A rule", "CCE-80901-2"],
      ["foo_new", "xccdf_org.ssgproject.content_rule_foo", "high", "Newer"],
    ]);
  });

  test("is selected, refined, referenced and required by its own id", async () => {
    const { base, rules } = await resolved({
      ...polymorphic("split", [OLD, NEW]),
      "content/guide/bar/rule.yml": rule("requires: [foo]\nconflicts: [foo]"),
      "controls/policy.yml":
        "id: policy\ntitle: P\nreference_type: nist\ncontrols: [{id: AC-1, rules: [foo]}]",
      [BASE]: profile(["policy:all", "foo.severity=info"]),
    });
    expect([...base.rules]).toEqual(["foo_new", "foo_old"]);
    expect(Object.fromEntries(base.refinements)).toEqual({
      foo_old: { severity: "info" },
      foo_new: { severity: "info" },
    });
    expect(rules.map(({ references }) => references)).toEqual([{}, { nist: ["AC-1"] }, { nist: ["AC-1"] }]);
    expect(rules[0]).toMatchObject({
      requiredIds: [["foo_old", "foo_new"]],
      conflictingIds: ["foo_old", "foo_new"],
    });
  });

  test.each([
    [["foo", "!foo"], []],
    [["foo", "!foo_old"], ["foo_new"]],
    [["foo_old"], ["foo_old"]],
  ])("the entries %j select %j", async (entries, expected) => {
    expect(
      (await resolved({ ...polymorphic("split", [OLD, NEW]), [BASE]: profile(entries) })).selected,
    ).toEqual(expected);
  });

  test("a variant changes single values of the template, and its own files come first", async () => {
    const { all } = await buildStream({
      ...polymorphic(
        "split",
        [`${OLD}, template: {vars: {a: 3}}`, NEW],
        "template: {name: t, vars: {a: 1, b: 2}}\n",
      ),
      "content/templates/t/template.yml": "supported_languages: [bash]",
      "content/templates/t/bash.template": fix(
        "echo {{{ A }}} {{{ B }}} {{{ rule_id }}} {{{ rule_variant }}}",
      ),
      "content/guide/foo/variants/new/bash/shared.sh": fix("echo own"),
    });
    expect(all("fix").map(({ text }) => /^echo.*/m.exec(text)[0])).toEqual(["echo 3 2 foo old", "echo own"]);
  });

  test("a variant that cannot apply to the product is left out", async () => {
    const files = polymorphic("split", [OLD, NEW]);
    const facts = product('facts: ["package[ssh]>=9 or not package[ssh]"]');
    expect((await resolved({ ...files, [PRODUCT]: facts })).selected).toEqual(["foo_new"]);
    const bySystem = polymorphic("split", [
      'id: a, platform: "os_linux[other]"',
      'id: b, platform: "not os_linux[other]"',
    ]);
    const { ids, messages } = await buildStream(bySystem);
    expect([ids("Rule"), messages]).toEqual([
      ["foo_b"],
      expect.stringContaining("the guess is: not os_linux[other]"),
    ]);
  });
});

describe("the proof", () => {
  test("an overlap fails the build and shows a system", async () => {
    expect(await failure(polymorphic("split", ['id: old, platform: "package[ssh]<=8.7"', NEW]))).toBe(
      dedent(`
        content/guide/foo/rule.yml:8:25 error[variant-overlap]: the variants "old" and "new" of "foo" overlap
            8 |   - {id: new, platform: "package[ssh]>=8.7"}
              |                         ^^^^^^^^^^^^^^^^^^^
          note: both apply to a system with package[ssh] 8.7
          note: "old" is at content/guide/foo/rule.yml:7:25`),
    );
  });

  test("exclusive facts do not overlap, but may leave a gap", async () => {
    const { messages } = await buildStream(
      polymorphic("split", ["id: a, platform: x86", "id: b, platform: arm"]),
    );
    expect(messages).toMatch(/warning\[variant-gap\][^]*note: none applies to a system with no x86, no arm$/);
  });

  test("a gap between versions is shown, while the absence of the package is none", async () => {
    const { messages } = await buildStream(
      polymorphic("split", ['id: old, platform: "package[ssh]<8"', NEW]),
    );
    expect(messages).toMatch(/note: none applies to a system with package\[ssh\] 8$/);
    expect((await buildStream(polymorphic("split", [OLD, NEW]))).messages).toBe("");
  });

  test("a variant that its rule's platform rules out is dead", async () => {
    const { messages, ids } = await buildStream(polymorphic("split", ARCH, "platform: arm\n"));
    expect(messages).toMatch(
      /warning\[dead-variant\]: the variant "x86" can never apply[^]*on a system with x86,/,
    );
    expect(ids("Rule")).toEqual(["foo_rest"]);
  });

  test.each([
    [polymorphic("split", [OLD, OLD]), 'error[variants]: the variant "old" is defined twice'],
    [polymorphic("split", ["id: old"]), 'error[variants]: the variant "old" needs a "platform"'],
    [
      polymorphic("merged", [OLD, `${NEW}, identifiers: {cce: CCE-80901-2}`]),
      'cannot differ in "identifiers"',
    ],
    [
      { ...polymorphic("split", [OLD, NEW]), "content/guide/foo_old/rule.yml": rule() },
      '"foo_old", and that id is taken',
    ],
    [
      {
        ...polymorphic("split", ARCH),
        "content/applicability/x86.yml": "name: cpe:/a:x\ncheck_id: present",
        "content/guide/foo/bash/shared.sh": fix("true"),
      },
      'the bash fix cannot tell whether the variant "x86" applies: "x86" has no bash_conditional',
    ],
    [
      {
        ...polymorphic("merged", ARCH),
        "content/guide/foo/variants/x86/oval/shared.xml": fileCheck("foo", "/a"),
      },
      'the variant "rest" has no OVAL check, and the others have',
    ],
  ])("mistake %#", async (files, message) => expect(await briefFailure(files)).toContain(message));
});

describe("a merged rule", () => {
  const task = (name) => fix(`- name: ${name}\n  debug: {}`);
  const files = {
    ...polymorphic("merged", ARCH),
    "content/guide/foo/bash/shared.sh": fix("# reboot = true\necho rest"),
    "content/guide/foo/variants/x86/bash/shared.sh": fix("# reboot = false\necho x86"),
    "content/guide/foo/ansible/shared.yml": task("rest"),
    "content/guide/foo/variants/x86/ansible/shared.yml": task("x86"),
    "content/guide/foo/variants/x86/kickstart/shared.cfg": fix("x86"),
  };

  test("chooses in Bash and Ansible, and drops a fix that cannot choose", async () => {
    const built = await buildStream(files);
    expect(built.ids("Rule")).toEqual(["foo"]);
    expect(built.fix("sh").text).toBe(
      "if has x86; then\n\necho x86\n\nelif ! ( has x86 ); then\n\necho rest\n\nfi\n",
    );
    expect(built.fix("sh").attributes.reboot).toBe("true");
    expect(parse(built.fix("ansible").text).map(({ name, when }) => [name, when])).toEqual([
      ["x86", "has_x86"],
      ["rest", "not ( has_x86 )"],
    ]);
    expect(built.fix("kickstart")).toBeUndefined();
    expect(built.messages).toContain('the merged rule "foo" gets no kickstart fix');
  });
});

describeWith(["oscap"], "under the scanner", () => {
  test.each(["merged", "split"])(
    "a %s rule, and a rule that extends it, follow the variant that applies",
    async (mode) => {
      const dir = scratch();
      const { stream } = await buildStream({
        ...polymorphic(mode, ARCH),
        [BASE]: profile(["foo", "bar"]),
        "content/applicability/x86.yml": "name: cpe:/a:x86\ncheck_id: x86",
        "content/applicability/oval/x86.xml": fileCheck("x86", join(dir, "x86")),
        "content/guide/foo/oval/shared.xml": fileCheck("foo", `${dir}/{{{ rule_variant }}}-ok`),
        "content/guide/bar/rule.yml": rule(),
        "content/guide/bar/oval/shared.xml": definition("bar", '<extend_definition definition_ref="foo"/>'),
      });
      const scan = (present) => {
        writeFiles(
          dir,
          Object.fromEntries(
            ["x86", "x86-ok", "rest-ok"].map((name) => [name, present.includes(name) ? "" : null]),
          ),
        );
        const { stdout } = spawnSync("oscap", ["xccdf", "eval", "--progress", "--profile", "base", stream], {
          encoding: "utf8",
        });
        return stdout
          .trim()
          .split("\n")
          .filter((line) => !line.endsWith("notapplicable"))
          .map(shortId);
      };
      const expected = (variant, verdict) => [
        `bar:${verdict}`,
        `${mode === "split" ? `foo_${variant}` : "foo"}:${verdict}`,
      ];
      expect(scan(["x86", "x86-ok"])).toEqual(expected("x86", "pass"));
      expect(scan(["x86", "rest-ok"])).toEqual(expected("x86", "fail"));
      expect(scan(["rest-ok"])).toEqual(expected("rest", "pass"));
      expect(scan(["x86-ok"])).toEqual(expected("rest", "fail"));
    },
  );
});

test("a variant that only guessed facts rule out is left out with a warning", async () => {
  const build = (facts) =>
    buildTree(
      makeTree({
        "products/rhel94/product.yml": `product: rhel94\nfull_name: RHEL\n${facts}`,
        "products/rhel94/profiles/base.profile": profile(["foo"]),
        "content/applicability/os_linux.yml":
          "name: cpe:/o:os\ncheck_id: os\nversioned: true\nargs: {rhel: {}}\n",
        "content/applicability/oval/os.xml": fileCheck("os", "/etc/os-release"),
        "content/guide/foo/rule.yml": rule(
          'variants:\n  - {id: nine, platform: "os_linux[rhel]<10"}\n  - {id: ten, platform: "os_linux[rhel]>=10"}\n',
        ),
      }),
      { products: ["rhel94"] },
    );
  expect((await build("")).messages).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:6:26 warning[dead-variant]: the variant "nine" is left out of "rhel94", because of facts guessed from that id
        6 |   - {id: nine, platform: "os_linux[rhel]<10"}
          |                          ^^^^^^^^^^^^^^^^^^^
      note: the guess is: os_linux[rhel]>=94.0,<95 or not os_linux[rhel]
      note: to confirm or correct it, declare "facts" in products/rhel94/product.yml"
  `);
  expect((await build('facts: ["os_linux[rhel]>=9.4,<9.5"]')).messages).toBe("");
});
