import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { inReadingOrder } from "../../../src/base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../../src/compiler/render/benchmark.ts";
import { resolveProduct } from "../../../src/compiler/resolve/product.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { fileCheck } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const FOO = "content/guide/foo";
const FIX = "# platform = multi_platform_all\ntrue\n";
const GROUP = "title: G\ndescription: What.\n";
const POLICY = "id: pol\ntitle: P\ncontrols: []\n";
const TEMPLATE = {
  "content/templates/pkg/template.yml": "supported_languages: [bash]\n",
  "content/templates/pkg/bash.template": FIX,
};

async function warningsIn(root) {
  const { session } = await withTree(root, {}, async (tree) => {
    const resolution = await resolveProduct(tree, "acme");
    await renderBenchmark(resolution, { sce: true });
    return resolution;
  });
  return inReadingOrder(session.diagnostics).map(({ severity, code, location, message, notes }) => {
    expect([severity, code], message).toEqual(["warning", "unread-file"]);
    return `${location.file}: ${[message, ...notes].join(" | ")}`;
  });
}

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

function link(root, path, target) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  symlinkSync(target, join(root, path));
}

test("a misnamed folder is a warning of the build, again from the cache, and gone once it is renamed", async () => {
  const root = makeTree({ [`${FOO}/Bash/shared.sh`]: FIX });
  const expected = `${FOO}/Bash/shared.sh:1:1 warning[unread-file]: nothing reads the folder "Bash"\n  note: did you mean "bash"?`;
  expect(await buildTree(root)).toMatchObject({ ok: true, messages: expected });
  writeFiles(root, { [`${FOO}/rule.yml`]: rule("ocil: Look.\n") });
  expect((await buildTree(root)).messages).toBe(expected);
  writeFiles(root, { [`${FOO}/Bash`]: null, [`${FOO}/bash/shared.sh`]: FIX });
  expect((await buildTree(root)).messages).toBe("");
});

describe("one stray gives one warning, with advice", () => {
  test.each([
    [`${FOO}/bash/shared.SH`, 'file "shared.SH" | did you mean "shared.sh"?'],
    [`${FOO}/bash/shared.yml`, 'did you mean "shared.sh"?'],
    [`${FOO}/bash/shared`, 'did you mean "shared.sh"?'],
    [`${FOO}/bash/shared.sh.txt`, 'did you mean "shared.sh"?'],
    [`${FOO}/bash/Shared.sh`, 'did you mean "shared.sh"?'],
    [
      `${FOO}/bash/acme99.sh`,
      'did you mean "acme.sh"? | a file in bash/ is named "shared", or for a product',
    ],
    [`${FOO}/bash/acme/shared.sh`, 'folder "acme" | only the files directly in bash/ are read'],
    [`${FOO}/oval/foo.xml`, 'did you mean "shared.xml"?'],
    [`${FOO}/sce/check.sh`, 'did you mean "shared.sh"?'],
    [`${FOO}/ansibel/shared.yml`, 'did you mean "ansible"?'],
    [`${FOO}/shell/shared.sh`, 'folder "shell" | did you mean "bash"?'],
    [`${FOO}/sce-bash/shared.sh`, 'did you mean "sce"?'],
    [`${FOO}/fix.sh`, 'did you mean "bash/shared.sh"?'],
    [`${FOO}/oval.xml`, 'did you mean "oval/shared.xml"?'],
    [`${FOO}/off.fail.sh`, 'did you mean "tests/off.fail.sh"?'],
    [`${FOO}/var_x.var`, "a variable belongs in the folder of a group"],
    [`${FOO}/group.yml`, "a folder is a rule or a group"],
    [`${FOO}/bar/rule.yml`, "a rule cannot hold rules"],
    [`${FOO}/new/bash/shared.sh`, "or in variants/new/"],
    [`${FOO}/variant/new/bash/shared.sh`, 'did you mean "variants"?'],
    [`${FOO}/variants/new/bash/shared.sh`, 'folder "variants" | its rule.yml has no "variants"'],
    ["content/guide/sys/Group.yml", 'did you mean "group.yml"?'],
    ["content/guide/bar/Rule.yml", 'did you mean "rule.yml"?'],
    ["content/guide/bar/rules.yml", 'did you mean "rule.yml"?'],
    ["content/guide/bar/oval/shared.xml", 'folder "bar" | it has no rule.yml'],
    ["content/guide/bar.yml", "a rule would be bar/rule.yml"],
    ["content/guide/rule.yml", "a rule needs a folder of its own"],
    ["content/guide/group.yml", "the top of a guide is no group"],
    ["content/guide/Benchmark.yml", 'did you mean "benchmark.yml"?'],
    ["content/guide/sys/benchmark.yml", "only at the top"],
    ["content/guide/tests/group.yml", "is not searched for rules"],
    ["content/guide/x.var.yml", 'did you mean "x.var"?'],
    ["content/guide/x.vars", 'did you mean "x.var"?'],
    ["content/guide/var_x.yml", 'did you mean "var_x.var"?'],
    ["content/templates/pkg/oval.template", 'add "oval" to supported_languages'],
    ["content/templates/pkg/ansibel.template", 'did you mean "ansible.template"?'],
    ["content/templates/pkg/sce.template", 'did you mean "sce-bash.template"?'],
    ["content/templates/pkg/oval.xml", 'did you mean "oval.template"?'],
    ["content/templates/pkg/oval/shared.xml", 'did you mean "oval.template"?'],
    ["content/templates/pkg/Template.py", 'did you mean "template.py"?'],
    ["content/templates/other/bash.template", 'folder "other" | it has no template.yml'],
    ["content/templates/other/templates.yml", 'did you mean "template.yml"?'],
    ["content/templates/extra_oval.yml", 'did you mean "extra_ovals.yml"?'],
    ["products/acme/profiles/x.Profile", 'did you mean "x.profile"?'],
    ["products/acme/profiles/x.1.profile.yml", 'did you mean "x.1.profile"?'],
    ["products/acme/profiles/more/x.profile", "only the files directly in profiles/"],
    ["products/acme/profile/x.profile", 'did you mean "profiles"?'],
    ["products/acme/x.profile", 'did you mean "profiles/x.profile"?'],
    ["products/acme/control/x.yml", 'did you mean "controls"?'],
    ["products/acme/controls/x.YML", 'did you mean "x.yml"?'],
    ["products/zed/Product.yml", 'did you mean "product.yml"?'],
    ["products/acne/profiles/x.profile", 'it has no product.yml | did you mean "acme"?'],
    ["products/zed.yml", "a product is a folder"],
    ["controls/x.ym", 'did you mean "x.yml"?'],
    ["controls/poll/more.yml", 'did you mean "pol"?'],
    ["controls/pol/more.yml.txt", 'did you mean "more.yml"?'],
    ["controls/pol/deep/more.yml", "only the files directly in a policy's folder"],
    ["content/macros/m.j2", 'did you mean "m.jinja"?'],
    ["content/macros/Private/m.jinja", 'did you mean "private"?'],
    ["content/macros/private/m.jinja2", 'did you mean "m.jinja"?'],
    ["content/applicability/x.YML", 'did you mean "x.yml"?'],
    ["content/applicability/x.xml", 'did you mean "oval/x.xml"?'],
    ["content/applicability/oval/x.oval", 'did you mean "x.xml"?'],
    ["content/checks/oval/x.xml", "only the files directly in checks/"],
    ["content/properties/x.properties", 'did you mean "x.yml"?'],
    ["content/components/x", 'did you mean "x.yml"?'],
    ["content/references/U_ACME_STIG_V1R1_Manual-xccdf.xml", "a manual STIG is called disa-stig-"],
    ["Content.yml", 'did you mean "content.yml"?'],
    ["migration.yml", 'did you mean "migrations.yml"?'],
    ["content/macro/m.jinja", 'did you mean "content/macros"?'],
    ["content/controls/x.yml", "it belongs at the top of the tree"],
    ["components/x.yml", 'did you mean "content/components"?'],
    ["linux_os/guide/bar/rule.yml", 'did you mean "content/guide"?'],
  ])("%s", async (path, advice) => {
    const warnings = await warningsIn(makeTree({ ...TEMPLATE, "controls/pol.yml": POLICY, [path]: "" }));
    expect(warnings).toEqual([expect.stringContaining(advice)]);
    expect(warnings[0]).toContain(`${path}: nothing reads the `);
  });
});

test("a rule whose file is misnamed is one mistake, whatever else its folder holds", async () => {
  const files = empty(
    ...["Rule.yml", "bash/shared.sh", "oval/shared.xml"].map((name) => `content/guide/bar/${name}`),
  );
  expect(await warningsIn(makeTree(files))).toEqual([
    'content/guide/bar/Rule.yml: nothing reads the file "Rule.yml" | did you mean "rule.yml"?',
  ]);
});

test("of two fixes that differ only in how YAML's extension is spelt, the one that is left out", async () => {
  const root = makeTree({
    [`${FOO}/ansible/shared.yml`]: "# platform = multi_platform_all\n- name: short\n  ping:\n",
    [`${FOO}/ansible/shared.yaml`]: "# platform = multi_platform_all\n- name: long\n  ping:\n",
  });
  const { messages, read } = await buildTree(root);
  expect(messages).toContain('nothing reads the file "shared.yml"');
  expect(read()).toContain("name: long");
});

test("the same for a CPE item and for the benchmark's text", async () => {
  const root = makeTree({
    "content/applicability/box.yml": "name: cpe:/a:short\n",
    "content/applicability/box.yaml": "name: cpe:/a:long\n",
    "content/guide/benchmark.yml": "title: Short\n",
    "content/guide/benchmark.yaml": "title: Long\n",
  });
  const { sources } = await withTree(root, {}, (tree) => resolveProduct(tree, "acme"));
  expect([sources.cpeItems.byId.get("box").name, sources.text.title.xml]).toEqual(["cpe:/a:short", "Long"]);
  expect((await warningsIn(root)).map((text) => text.split(":")[0])).toEqual([
    "content/applicability/box.yaml",
    "content/guide/benchmark.yml",
  ]);
});

test("a variant's folder is checked as a rule's is", async () => {
  const root = makeTree({
    "content/applicability/box.yml": "name: cpe:/a:box\ncheck_id: box\n",
    "content/checks/box.xml": fileCheck("box", "/box"),
    [`${FOO}/rule.yml`]: rule("variants:\n  - {id: a, platform: box}\n  - {id: b, platform: not box}\n"),
    ...empty(
      ...["a/Bash/shared.sh", "a/oval/shared.xml", "a/oval/foo.xml", "b/rule.yml", "b.sh"].map(
        (name) => `${FOO}/variants/${name}`,
      ),
    ),
  });
  expect((await warningsIn(root)).map((text) => text.split(":")[0])).toEqual(
    ["a/Bash/shared.sh", "a/oval/foo.xml", "b.sh", "b/rule.yml"].map((name) => `${FOO}/variants/${name}`),
  );
});

test("a listed language whose file is misnamed is one error, which names that file", async () => {
  const { messages } = await buildTree(
    makeTree({
      ...TEMPLATE,
      "content/templates/pkg/bash.template": null,
      "content/templates/pkg/Bash.template": FIX,
    }),
  );
  expect(messages).toMatch(/^[^\n]*error\[missing-file\][^]*note: is Bash.template meant to be it\?$/);
  expect(messages).not.toContain("warning");
});

describe("no warning", () => {
  test("for what is plainly no source", async () => {
    const files = empty(
      ...["README.md", "notes.txt", "bash/README", "bash/shared.sh~", "bash/shared.sh.old", "bash/ac.sh"].map(
        (name) => `${FOO}/${name}`,
      ),
      ...["policy/stig/shared.yml", "tests/data.xml", "docs/picture.png", "sce/shared.py"].map(
        (name) => `${FOO}/${name}`,
      ),
      "content/templates/pkg/helpers.py",
      "content/templates/library/__init__.py",
      "content/macros/README.md",
      "content/references/disa-stig-acme-v1r1-xccdf-scap.xml",
      "products/acme/kickstart/x.cfg",
      "products/acme/CMakeLists.txt",
      "templates/pipeline.yml",
      "content.xml",
    );
    expect(await warningsIn(makeTree({ ...TEMPLATE, ...files }))).toEqual([]);
  });

  test("for a group that is called as a language is", async () => {
    const root = makeTree({
      "content/guide/apps/bash/group.yml": GROUP,
      "content/guide/more/ansible/bar/rule.yml": rule(),
    });
    expect(await warningsIn(root)).toEqual([]);
  });

  test("for the files and variants of another product", async () => {
    const root = makeTree({
      "products/zed2/product.yml": "product: zed2\nfull_name: Zed\n",
      "products/zed2/controls/own.yml": `${POLICY}controls_dir: ../../../controls/parts\n`,
      [`${FOO}/rule.yml`]: rule('{{% if product == "zed2" %}}\nvariants: []\n{{% endif %}}\n'),
      ...empty(`${FOO}/bash/zed.sh`, `${FOO}/variants/a/bash/zed2.sh`, "controls/parts/a.yml"),
    });
    expect(await warningsIn(root)).toEqual([]);
  });

  test("for a folder that a product shares between kinds of sources", async () => {
    const root = makeTree({
      "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\nprofiles_root: .\n",
      "products/acme/profiles": null,
      "products/acme/base.profile": profile(["foo"]),
    });
    expect(await warningsIn(root)).toEqual([]);
  });

  test.each([
    '{{% include "../../foo/bash/common.sh" %}}',
    "{{%- from 'content/guide/foo/bash/common.sh' import x with context %}}",
    '{{% include "../../foo/bash/" ~ part ~ ".sh" ignore missing %}}',
    '{{% include ["missing.sh", "../../foo/bash/common.sh"] %}}',
    '{{% set path = "../../foo/bash/common.sh" %}}{{% include path %}}',
  ])("for a file that a rule which is not built reaches by %s", async (tag) => {
    const root = makeTree({
      "content/guide/bar/rule.yml": rule(),
      "content/guide/bar/bash/shared.sh": tag,
      ...empty(`${FOO}/bash/common.sh`, `${FOO}/oval/common.xml`),
    });
    expect(await warningsIn(root)).toEqual([expect.stringContaining("common.xml")]);
  });

  test("for what a link leads to, though a misnamed link is a stray itself", async () => {
    const root = makeTree(empty("content/guide/common/bash/shared.sh", `${FOO}/oval/base.xml`));
    link(root, `${FOO}/bash`, "../common/bash");
    link(root, `${FOO}/oval/shared.xml`, "base.xml");
    link(root, `${FOO}/oval/acne.xml`, "base.xml");
    expect(await warningsIn(root)).toEqual([expect.stringContaining('the file "acne.xml"')]);
  });

  test("and no error, for a link that leads in a circle where the build does not look", async () => {
    const root = makeTree(empty(`${FOO}/bash/acne.sh`));
    link(root, `${FOO}/docs/up`, "..");
    expect(await warningsIn(root)).toEqual([expect.stringContaining('the file "acne.sh"')]);
  });
});

test("a warning comes back when the file that included a stray stops doing so", async () => {
  const root = makeTree({
    [`${FOO}/bash/part.sh`]: "",
    [`${FOO}/bash/shared.sh`]: `${FIX}{{% include "part.sh" %}}`,
  });
  expect((await buildTree(root)).messages).toBe("");
  writeFiles(root, { [`${FOO}/bash/shared.sh`]: FIX });
  expect((await buildTree(root)).messages).toContain('nothing reads the file "part.sh"');
});

test("each layer is searched in its own layout", async () => {
  const root = writeFiles(scratch(), {
    "base/products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    "base/products/acme/profiles/base.profile": profile(["foo"]),
    "base/linux_os/guide/sys/group.yml": GROUP,
    "base/linux_os/guide/sys/foo/rule.yml": rule(),
    "base/shared/templates/pkg/template.yml": "supported_languages: []\n",
    "base/controls/pol.yml": POLICY,
    "site/content.yml": "extends: ../base\n",
    ...empty(
      "base/shared/checks/x.xml",
      "base/shared/macros/m.txt.jinja2",
      "site/content/guide/sys/foo/bash/shared.sh",
      "site/content/guide/sys/foo/Oval/shared.xml",
      "site/content/guide/sys/fooo/bash/shared.sh",
      "site/content/templates/pkg/bash.template",
      "site/controls/pol/more.yml",
      "site/products/acme/Product.yml",
    ),
  });
  expect(await warningsIn(join(root, "site"))).toMatchInlineSnapshot(`
    [
      "../base/shared/checks/x.xml: nothing reads the file "x.xml" | it belongs in ../base/shared/checks/oval/",
      "../base/shared/macros/m.txt.jinja2: nothing reads the file "m.txt.jinja2" | did you mean "m.txt.jinja"?",
      "content/guide/sys/foo/Oval/shared.xml: nothing reads the folder "Oval" | did you mean "oval"?",
      "content/guide/sys/fooo/bash/shared.sh: nothing reads the folder "fooo" | it has no rule.yml, and no lower layer has a rule of this name | did you mean "foo"?",
      "content/templates/pkg/bash.template: nothing reads the folder "pkg" | it has no template.yml | a layer replaces a template whole, and cannot add files to one",
      "controls/pol/more.yml: nothing reads the folder "pol" | a policy takes more controls only from its controls_dir, or else from the folder of its name beside it",
      "products/acme/Product.yml: nothing reads the file "Product.yml" | did you mean "product.yml"?",
    ]
  `);
});
