import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

const POOL = "content/references/cce-acme-avail.txt";
const read = (root, path) => readFileSync(join(root, path), "utf8");
const tree = (files = {}) =>
  makeTree({
    "products/old/product.yml": "product: old\nfull_name: Old Linux\n",
    "products/old/profiles/base.profile": profile(["foo"]),
    [POOL]: "CCE-80901-2\nCCE-80902-0\n",
    "content/guide/net/group.yml": "title: Net\ndescription: Net.\n",
    "content/guide/net/net_off/rule.yml": rule(),
    "content/components/net.yml": "name: net\npackages: [net]\ngroups: [net]\nrules:\n- net_off # why\n",
    "content/templates/line/template.yml":
      "supported_languages: [bash]\nparameters:\n  word: {required: true, description: What to say.}\n",
    "content/templates/line/bash.template": "# platform = multi_platform_all\necho '{{{ WORD }}}'\n",
    ...files,
  });

describe("rule new", () => {
  test("with only an id, goes beside the most alike rule", () => {
    const root = tree();
    expect(content(root, ["rule", "new", "net_idle"]).status).toBe(0);
    expect(read(root, "content/guide/net/net_idle/rule.yml")).toMatch(/^title: Net Idle$/m);
    expect(read(root, "content/components/net.yml")).toMatch(/rules:\n- net_idle\n- net_off # why\n$/);
    for (const name of ["compliant.pass.sh", "noncompliant.fail.sh"])
      expect(read(root, `content/guide/net/net_idle/tests/${name}`)).toMatch(/\nexit 1\n$/);
  });

  test("takes no CCE that a rule has", () => {
    const root = tree({
      "content/guide/net/net_off/rule.yml": rule("identifiers:\n  cce@acme: CCE-80901-2\n"),
    });
    const { stderr } = content(root, ["rule", "new", "net_idle", "-p", "acme"]);
    expect(stderr).toContain("CCE-80901-2 is in use already");
    expect(read(root, "content/guide/net/net_idle/rule.yml")).toContain("cce@acme: CCE-80902-0\n");
  });

  test("builds with its CCE and template, and text stays text", async () => {
    const root = tree();
    const text = 'a: <b> & "c" #d {{{ 1 + 1 }}} {{% if %}} {{# e';
    const flags = [
      "--title",
      text,
      "--description",
      `${text}\nmore`,
      "-t",
      "line",
      "--var",
      "word={{{ 2 }}}: #",
    ];
    const { status, stderr } = content(root, [
      "rule",
      "new",
      "say",
      ...flags,
      "-p",
      "acme",
      "--profile",
      "base",
    ]);
    expect(status, stderr).toBe(0);
    const built = await buildTree(root);
    const xml = 'a: &lt;b&gt; &amp; "c" #d {{{ 1 + 1 }}} {{% if %}} {{# e';
    expect(built.messages).toBe("");
    for (const part of [`>${xml}</`, `>${xml}\nmore</`, "echo '{{{ 2 }}}: #'", ">CCE-80901-2<"])
      expect(built.read()).toContain(part);
    expect(read(root, POOL)).toBe("CCE-80902-0\n");
  });

  test.each([
    [["say", "-t", "line"], 'the template "line" needs --var word=VALUE\n  note: word: What to say.'],
    [["say", "-t", "line", "--var", "wrod=x"], 'did you mean "word"?'],
    [["say", "-g", "nett"], 'no group "nett"'],
    [["say", "-p", "acme", "--profile", "bass"], 'no acme profile "bass"'],
    [["../say"], "cannot name a rule"],
    [["foo"], 'there is a rule "foo" already'],
  ])("refuses %j", (args, message) => {
    const root = tree();
    const { status, stderr } = content(root, ["rule", "new", ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(join(root, "content/guide/say"))).toBe(false);
  });
});

describe("rule extend", () => {
  const dir = "content/guide/net/net_off";
  const extend = (root, ...more) => content(root, ["rule", "extend", "net_off", "-p", "acme", ...more]);

  test("widens headers, ships the rule, and lists what is left", async () => {
    const root = tree({
      [`${dir}/rule.yml`]: rule("references:\n  nist@old: AC-1\n"),
      [`${dir}/bash/shared.sh`]:
        "# platform = Old Linux\r\n{{% if product == 'old' %}}\r\nold\r\n{{% endif %}}\r\nnet off\r\n",
      [`${dir}/ansible/old.yml`]: "# platform = Old Linux\n",
      [`${dir}/oval/shared.xml`]: `<def-group><definition class="compliance" id="net_off" version="1">
        <metadata><title>T</title><affected family="unix"><platform>Old Linux</platform></affected>
        <description>D</description></metadata><criteria><criterion test_ref="t"/></criteria></definition>
        <ind:family_test id="t" check="all" comment="c" version="1"><ind:object object_ref="o"/></ind:family_test>
        <ind:family_object id="o" version="1"/></def-group>`,
      [`${dir}/tests/on.fail.sh`]: "#!/bin/bash\n# platform = Old Linux\n",
      [`${dir}/tests/third.fail.sh`]: "#!/bin/bash\n# platform = Third Linux\n",
    });
    const { status, stderr } = extend(root, "--like", "old");
    expect(status, stderr).toBe(0);
    expect(read(root, `${dir}/bash/shared.sh`)).toMatch(/^# platform = Old Linux,Acme Linux\r\n/);
    expect(read(root, `${dir}/tests/on.fail.sh`)).toContain("Old Linux,Acme Linux\n");
    expect(read(root, `${dir}/tests/third.fail.sh`)).not.toContain("Acme");
    expect(read(root, "products/acme/profiles/base.profile")).toBe(profile(["foo"]));
    expect(stderr).toContain(
      `${dir}/bash/shared.sh:2: check that acme takes the right side of: if product == 'old'`,
    );
    expect(stderr).toContain(`${dir}/rule.yml:9: "nist" has its own value for old; acme gets none.`);
    expect(stderr).toContain(`${dir}/ansible: other products have files of their own (old.yml)`);
    const stream = (await buildTree(root)).read();
    for (const part of ["net off", "oval:ssg-net_off:def:1", ">CCE-80901-2<"]) expect(stream).toContain(part);
    expect(JSON.parse(extend(root, "--like", "old", "--json").stdout).changes).toEqual([]);
  });

  test("ships the rule through the hidden profile `default`, and not through a retired one", () => {
    const hidden = profile(["foo"], "hidden: true\n");
    const root = tree({
      "products/acme/profiles/aged.profile": hidden,
      "products/acme/profiles/default.profile": hidden,
    });
    expect(extend(root).stderr).toContain('through the hidden profile "default"');
    expect(read(root, "products/acme/profiles/aged.profile")).toBe(hidden);
    expect(read(root, "products/acme/profiles/default.profile")).toContain("net_off");
  });

  test("changes no scan where the only hidden profile is the base of a visible one", async () => {
    const root = tree({
      "products/acme/profiles/common.profile": profile(["foo"], "hidden: true\n"),
      "products/acme/profiles/base.profile": profile(["foo"], "extends: common\n"),
    });
    expect(extend(root).status).toBe(0);
    const stream = (await buildTree(root)).read();
    expect(stream).toMatch(/:Rule id="\S*_rule_net_off"/);
    expect(stream.match(/(?<=:select idref="\S*_rule_)\w+(?=" selected="true")/g)).toEqual(["foo"]);
  });

  test("gives each split variant its own CCE", () => {
    const root = tree({
      "content/applicability/fast.yml": "name: cpe:/a:fast\ntitle: Fast\ncheck_id: fast\n",
      "content/applicability/oval/fast.xml": `<def-group><definition class="inventory" id="fast" version="1">
        <metadata><title>T</title><description>D</description></metadata>
        <criteria><criterion test_ref="t"/></criteria></definition>
        <ind:family_test id="t" check="all" comment="c" version="1"><ind:object object_ref="o"/></ind:family_test>
        <ind:family_object id="o" version="1"/></def-group>`,
      [`${dir}/rule.yml`]: rule(
        "variants:\n  - id: a\n    platform: fast\n  - id: b\n    platform: not fast\n",
      ),
    });
    const { status, stderr } = extend(root, "--profile", "base");
    expect(status, stderr).toBe(0);
    const { rules } = JSON.parse(content(root, ["rule", "show", "net_off", "-p", "acme", "--json"]).stdout);
    expect(rules.map(({ values }) => values[2].value)).toEqual(["CCE-80901-2", "CCE-80902-0"]);
  });

  test.each([
    [
      { "products/acme/profiles/base.profile": profile(["foo", "!net_off"]) },
      /base.profile:5:.* drops this rule/,
    ],
    [
      { [`${dir}/rule.yml`]: rule("{{% if true %}}\nidentifiers: {}\n{{% endif %}}\n") },
      /rule.yml:6:.* Jinja condition/,
    ],
    [{ [`${dir}/oval/shared.xml`]: "<def-group>" }, /shared.xml.*\n[^]*nothing was written/],
  ])("writes nothing when it cannot be safe (%#)", (files, message) => {
    const root = tree(files);
    const { status, stderr } = extend(root, "--profile", "base");
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(read(root, POOL)).toBe("CCE-80901-2\nCCE-80902-0\n");
  });
});
