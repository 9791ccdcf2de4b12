import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { content } from "../support/cli.ts";
import { fileCheck, findAll, readXml, shortId, variable } from "../support/stream.ts";
import { describeWith } from "../support/tools.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";

const fix = (body, platform = "multi_platform_all") => `# platform = ${platform}\n${body}\n`;
const macro = (name, text) => `{{% macro ${name}() %}}${text}{{% endmacro %}}`;

/** A tree in upstream's layout. */
const BASE = {
  "products/acme/product.yml":
    "product: acme\nfull_name: Acme Linux\nbenchmark_root: ../../linux_os/guide\nshell: sh\nsizes: {a: 1, b: 2}\n",
  "products/acme/profiles/base.profile": profile(["foo", "var_x=strict"]),
  "shared/macros/a.jinja": macro("greet", "hello"),
  "linux_os/guide/system/group.yml": "title: System",
  "linux_os/guide/system/var_x.var": variable(),
  "linux_os/guide/system/foo/rule.yml": rule(
    "identifiers: {cce@acme: CCE-80901-2}\nreferences: {nist: AC-1}",
  ),
  "linux_os/guide/system/foo/oval/shared.xml": fileCheck("foo", "/foo"),
  "linux_os/guide/system/foo/bash/acme.sh": fix(
    "echo {{{ greet() }}} {{{ product }}} {{{ shell }}} {{{ sizes }}}",
    "Acme Linux",
  ),
};

function stack(layer, base = {}) {
  const dir = scratch();
  writeFiles(join(dir, "base"), { ...BASE, ...base });
  return writeFiles(join(dir, "site"), { "content.yml": "extends: ../base", ...layer });
}

async function built(root, product = "acme") {
  const result = await buildTree(root, { products: [product] });
  expect(result.messages).toBe("");
  const all = (name) => findAll(readXml(result.read()), name);
  return { all, scripts: all("fix").map(({ text }) => text.trim()) };
}

describe("a layer", () => {
  test("that adds nothing builds what its base does", async () => {
    const root = stack({});
    expect((await buildTree(root)).read()).toBe((await buildTree(join(root, "../base"))).read());
  });

  test("adds a rule to a group below, and a profile that extends one below", async () => {
    const { all, scripts } = await built(
      stack({
        "content/guide/system/mine/rule.yml": rule(),
        "content/guide/system/mine/bash/shared.sh": fix("echo {{{ greet() }}} again"),
        "products/acme/profiles/site.profile": profile(["mine"], "extends: base"),
      }),
    );
    const idsIn = (item, name, key) => item.all(name).map(({ attributes }) => shortId(attributes[key]));
    expect(all("Group").map((group) => idsIn(group, "Rule", "id"))).toEqual([["foo", "mine"]]);
    expect(all("Profile").map((each) => idsIn(each, "select", "idref"))).toEqual([["foo"], ["foo", "mine"]]);
    expect(scripts[1]).toBe("echo hello again");
  });

  test("overrides only the keys that it names", async () => {
    const { all, scripts } = await built(
      stack({
        "content/guide/foo/rule.yml": "severity: high\nreferences: {cui: 3.1.1}\nidentifiers:",
        "content/guide/var_x.var": "options: {strict: 0}",
        "products/acme/product.yml": "sizes: {b: 3}",
        "products/acme/profiles/base.profile": "title: Ours",
      }),
    );
    const [foo] = all("Rule");
    expect([foo.attributes.severity, foo.all("title")[0].text, foo.all("ident")]).toEqual([
      "high",
      "A rule",
      [],
    ]);
    expect(foo.all("reference").map(({ text }) => text)).toEqual(["AC-1", "3.1.1"]);
    expect(all("value").map(({ text }) => text)).toEqual(["5", "0"]);
    expect(all("Profile").map((each) => [each.all("title")[0].text, each.all("select").length])).toEqual([
      ["Ours", 1],
    ]);
    expect(scripts).toEqual(["echo hello acme sh {'a': 1, 'b': 3}"]);
  });

  test("replaces one fix of a rule, and a rebuild sees edits in either tree", async () => {
    const root = stack({});
    await built(root);
    writeFiles(root, { "../base/shared/macros/a.jinja": macro("greet", "hi") });
    expect((await built(root)).scripts[0]).toMatch(/^echo hi /);
    const { all, scripts } = await built(
      writeFiles(root, { "content/guide/foo/bash/shared.sh": fix("echo ours") }),
    );
    expect([scripts, all("definition").length]).toEqual([["echo ours"], 1]);
  });

  test("shares its macros, unless they are private", async () => {
    const mine = {
      "content/guide/mine/rule.yml": rule(),
      "content/guide/mine/bash/shared.sh": fix("echo {{{ greet() }}}"),
      "products/acme/profiles/site.profile": profile(["mine"]),
    };
    const greetings = async (root) => (await built(root)).scripts.map((script) => script.split(" ")[1]);
    const root = stack({ ...mine, "content/macros/b.jinja": macro("greet", "ours") });
    expect(await greetings(root)).toEqual(["ours", "ours"]);
    writeFiles(root, {
      "content/macros/b.jinja": null,
      "content/macros/private/b.jinja": macro("greet", "ours"),
    });
    expect(await greetings(root)).toEqual(["ours", "hello"]);

    const hidden = stack(mine, {
      "shared/macros/a.jinja": "",
      "shared/macros/private/a.jinja": macro("greet", "hello"),
    });
    expect((await buildTree(hidden)).diagnostics.map(({ location }) => location.file)).toEqual([
      "content/guide/mine/bash/shared.sh",
    ]);
  });

  test("is blamed for its own mistakes, and its base for the base's", async () => {
    const root = stack(
      { "content/guide/foo/rule.yml": "title: T\nseverity: hihg" },
      { "linux_os/guide/system/group.yml": "titel: S" },
    );
    expect((await buildTree(root)).messages.match(/^\S+:\d+/gm)).toEqual([
      "../base/linux_os/guide/system/group.yml:1:1",
      "content/guide/foo/rule.yml:2:11",
    ]);
  });

  test("never edits its base", () => {
    const { status, stderr } = content(stack({}), ["rule", "rename", "foo", "bar"]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("this file belongs to a tree that this one extends"),
    ]);
  });

  test.each([
    [
      {},
      { "content.yml": "extends: ../site" },
      "../base/content.yml:1:10 error[cycle]: trees extend each other: . -> ../base -> .",
    ],
    [
      { "content.yml": "extends: ../bass" },
      {},
      "content.yml:1:10 error[unknown-layer]: there is no content tree at ../bass",
    ],
    [
      {
        "products/acme/product.yml": "extends: plus",
        "products/plus/product.yml": "product: plus\nextends: acme",
      },
      {},
      "products/plus/product.yml:2:10 error[cycle]: products extend each other: acme -> plus -> acme",
    ],
  ])("mistake %#", (layer, base, message) => {
    const { status, stderr } = content(stack(layer, base), ["build", "-p", "acme"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

test("a product that extends another has its profiles, files and values, and can override them", async () => {
  const root = stack({
    "products/plus/product.yml": "product: plus\nextends: acme\nfull_name: Plus\nshell: zsh",
  });
  const { all, scripts } = await built(root, "plus");
  expect(scripts).toEqual(["echo hello acme zsh {'a': 1, 'b': 2}"]);
  expect([all("Profile").length, all("ident")[0].text]).toEqual([1, "CCE-80901-2"]);

  writeFiles(root, { "../base/linux_os/guide/system/foo/bash/plus.sh": fix("echo {{{ product_id }}}") });
  expect([(await built(root, "plus")).scripts[0], (await built(root)).scripts[0]]).toEqual([
    "echo plus",
    expect.stringMatching(/^echo hello/),
  ]);
});

describeWith(["python3"], "hooks", () => {
  test("of a lower layer run, import that layer's modules, and run again when those change", async () => {
    const root = stack(
      { "content/guide/foo/rule.yml": "template: {name: t}" },
      {
        "words.py": "WORD = 'one'",
        "shared/templates/t/template.yml": "supported_languages: [puppet]",
        "shared/templates/t/template.py":
          "import words\ndef preprocess(data, lang):\n    return {'word': words.WORD}\n",
        "shared/templates/t/puppet.template": fix("{{{ WORD }}}"),
      },
    );
    expect((await built(root)).scripts[1]).toBe("one");
    expect((await built(writeFiles(root, { "../base/words.py": "WORD = 'three'" }))).scripts[1]).toBe(
      "three",
    );
  });
});
