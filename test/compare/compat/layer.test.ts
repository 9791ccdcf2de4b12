import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compat } from "../../../src/cli/library/index.ts";
import { compareLayer } from "../../../src/compare/compat/layer/compare-layer.ts";
import { content } from "../../support/cli.ts";
import { makeRepository } from "../../support/git.ts";
import { definition, fileCheck, valueCheck, variable } from "../../support/stream.ts";
import { profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
const macro = (head, body = "echo") => `{{% macro ${head} %}}${body}{{% endmacro %}}`;
const policy = (...controls) =>
  `id: std\ntitle: Std\ncontrols:\n${controls.map(([id, rules]) => `  - {id: ${id}, title: T, rules: [${rules}]}\n`).join("")}`;

const BASE = "products/acme/profiles/base.profile";
const SITE = "products/acme/profiles/site.profile";
const PRODUCT = "products/acme/product.yml";
const MACROS = "content/macros/a.jinja";
const FOO = "content/guide/foo/rule.yml";

const LOWER = {
  "content.yml": "version: 1.0.0\n",
  [PRODUCT]: "product: acme\nfull_name: Acme Linux\n",
  [BASE]: profile(["foo", "bar"]),
  [FOO]: rule(),
  "content/guide/foo/bash/shared.sh": fix("echo foo"),
  "content/guide/bar/rule.yml": rule(),
  "content/guide/var_x.var": variable(),
};
const WITHOUT_FOO = { "content/guide/foo": null, [BASE]: profile(["bar"]) };
const renamedFoo = (more) => ({
  ...WITHOUT_FOO,
  "content/guide/baz/rule.yml": rule(more),
  [BASE]: profile(["baz", "bar"]),
});
const CHILD = { [SITE]: profile(["bar"], "extends: base") };

/** A rule of the layer with this fix, and a profile that selects it. */
const ownRule = (body, more = "") => ({
  "content/guide/own/rule.yml": rule(more),
  ...(body && { "content/guide/own/bash/shared.sh": fix(body) }),
  [SITE]: profile(["own"]),
});

/** The folders `old`, `new` and `site`. `old` adds to both lower trees, and `next` changes the new one. */
function trees({ layer, old = {}, next = {} }) {
  const dir = scratch();
  writeFiles(join(dir, "old"), { ...LOWER, ...old });
  writeFiles(join(dir, "new"), { ...LOWER, ...old });
  writeFiles(join(dir, "new"), { "content.yml": "version: 2.0.0\n", ...next });
  const site = writeFiles(join(dir, "site"), {
    "content.yml": "extends: {path: ../old, version: ^1}\n",
    ...layer,
  });
  return { dir, site };
}

async function verdictOn(files, options = {}) {
  const { dir, site } = trees(files);
  return (await compareLayer({ root: site, after: join(dir, "new"), ...options })).verdict;
}

/** Each finding as `check subject`, with "!" before a break. */
async function findings(files, options) {
  const verdict = await verdictOn(files, options);
  return verdict.findings.map(({ breaking, check, subject }) => `${breaking ? "!" : ""}${check} ${subject}`);
}

const messages = async (files) => (await verdictOn(files)).findings.map(({ message }) => message);

it("says nothing of what the layer does not use", async () => {
  const old = {
    [MACROS]: macro("unused()"),
    "controls/std.yml": policy(["a", "foo"]),
    "products/zed/product.yml": "product: zed\nfull_name: Zed\n",
    [PRODUCT]: `${LOWER[PRODUCT]}shell: sh\n`,
  };
  const next = {
    ...WITHOUT_FOO,
    [MACROS]: null,
    controls: null,
    "products/zed": null,
    [PRODUCT]: LOWER[PRODUCT],
  };
  expect(await verdictOn({ layer: { [SITE]: profile(["bar"]) }, old, next })).toMatchObject({
    compatible: true,
    requiredBump: "none",
    findings: [],
    products: ["acme"],
  });
});

describe("selections", () => {
  it("a selected rule is gone", async () => {
    expect(await messages({ layer: { [SITE]: profile(["foo"]) }, next: WITHOUT_FOO })).toEqual([
      `${SITE}:4:6: no rule "foo"`,
      'the rule "foo" left the data stream',
      'the profile "site" no longer runs 1 rule: foo',
    ]);
  });

  it("a declared rename does not break", async () => {
    const next = { ...renamedFoo("formerly: [foo]"), "content/guide/baz/bash/shared.sh": fix("echo foo") };
    expect(await findings({ layer: { [SITE]: profile(["foo"]) }, next })).toEqual([
      `build-warning ${SITE}`,
      "rule-replaced foo",
    ]);
  });

  it("what a profile inherits may change, and is reported", async () => {
    const old = { "content/guide/bar/oval/shared.xml": valueCheck("bar", "var_x", "int", "1") };
    const next = { ...WITHOUT_FOO, [BASE]: profile(["bar", "var_x=strict"]) };
    expect(await findings({ layer: CHILD, old, next })).toEqual([
      "selection-changed site",
      "setting-changed site",
    ]);
  });

  it("a lost fix breaks only a rule that the layer names", async () => {
    const next = { "content/guide/foo/bash": null };
    expect(await findings({ layer: CHILD, next })).toEqual(["fix-removed foo"]);
    expect(await findings({ layer: { [SITE]: profile(["foo"]) }, next })).toEqual(["!fix-removed foo"]);
  });

  it("the parent profile is gone", async () => {
    const next = { [BASE]: null, "products/acme/profiles/other.profile": profile(["foo", "bar"]) };
    expect(await findings({ layer: CHILD, next })).toEqual(["!build-error base", "selection-changed site"]);
  });

  it("a removed rule comes back under another name", async () => {
    const cce = "identifiers: {cce@acme: CCE-80901-2}";
    const layer = { [SITE]: profile(["!foo"], "extends: base") };
    expect(await findings({ layer, old: { [FOO]: rule(cce) }, next: renamedFoo(cce) })).toContain(
      "!rule-revived foo",
    );
  });

  it("only the selector that the layer picks counts", async () => {
    const next = { "content/guide/var_x.var": variable().replace("strict", "tight") };
    const choosing = (selector) =>
      findings({ layer: { [SITE]: profile(["bar", `var_x=${selector}`]) }, next });
    expect(await choosing("strict")).toEqual(["!build-error var_x", "!selector-removed var_x"]);
    expect(await choosing("default")).toEqual([]);
  });

  it("an inherited rule stops reading the layer's value", async () => {
    const check = "content/guide/foo/oval/shared.xml";
    expect(
      await findings({
        layer: { [SITE]: profile(["var_x=strict"], "extends: base") },
        old: { [check]: valueCheck("foo", "var_x", "int", "1") },
        next: { [check]: fileCheck("foo", "/foo") },
      }),
    ).toEqual(["!variable-unread foo", "check-changed foo"]);
  });

  it("only the controls that the layer selects count", async () => {
    const old = { "controls/std.yml": policy(["a", "foo"], ["b", "bar"]) };
    const next = { "controls/std.yml": policy(["a", "foo, bar"]) };
    const selecting = (entry) => findings({ layer: { [SITE]: profile([entry]) }, old, next });
    expect(await selecting("std:a")).toEqual(["select-control std:a", "selection-changed site"]);
    expect(await selecting("std:b")).toContain("!select-control std:b");
  });

  it("a stable profile would fail the build", async () => {
    const settings = "extends: ../old\nstable: [site]\n";
    const { dir, site } = trees({ layer: { ...CHILD, "content.yml": settings }, next: WITHOUT_FOO });
    expect(content(site, ["build", "-p", "acme", "--record-baseline"]).status).toBe(0);
    const { verdict } = await compareLayer({ root: site, after: join(dir, "new") });
    expect(verdict.findings[0]).toMatchObject({
      check: "build-error",
      message: expect.stringContaining('"foo"'),
    });
  });
});

describe("overrides", () => {
  const ownFix = { "content/guide/foo/bash/shared.sh": fix("echo own") };

  it("a fix for a renamed rule would be ignored", async () => {
    const { findings } = await verdictOn({ layer: ownFix, next: renamedFoo("formerly: [foo]") });
    expect(findings[0]).toMatchObject({
      check: "override-orphaned",
      breaking: true,
      subject: "foo",
      successors: ["baz"],
      message:
        'the rule "foo" is gone from the lower tree, so content/guide/foo overrides nothing; it is "baz" now',
    });
  });

  it.each([
    ["foo", { [FOO]: rule() }, {}, WITHOUT_FOO],
    ["var_x", { "content/guide/var_x.var": "title: X" }, {}, { "content/guide/var_x.var": null }],
    [
      "g",
      { "content/guide/g/own/rule.yml": rule() },
      { "content/guide/g/group.yml": "title: G" },
      { "content/guide/g": null },
    ],
    ["base", { [BASE]: "title: Ours" }, {}, { [BASE]: null }],
    ["m", { [MACROS]: macro("m()") }, { [MACROS]: macro("m()") }, { [MACROS]: null }],
    [
      "c",
      { "content/checks/c.xml": fileCheck("c", "/a") },
      { "content/checks/c.xml": fileCheck("c", "/b") },
      { "content/checks": null },
    ],
    [
      "std",
      { "controls/std.yml": policy(["a", "bar"]) },
      { "controls/std.yml": policy(["a", "foo"]) },
      { controls: null },
    ],
  ])("the override of %s is orphaned", async (id, layer, old, next) => {
    expect(await findings({ layer, old, next })).toContain(`!override-orphaned ${id}`);
  });

  it("the lower tree takes the name of the layer's rule", async () => {
    const next = { "content/guide/own/rule.yml": rule() };
    expect(await findings({ layer: ownRule(), next })).toEqual(["!name-taken own"]);
  });

  it("the originals changed, even through a macro", async () => {
    const old = {
      "content/guide/foo/bash/shared.sh": fix("{{{ m() }}}"),
      [MACROS]: macro("m()") + macro("n()"),
    };
    const next = {
      [FOO]: rule().replace("low", "medium").replace("Why", "Because"),
      [MACROS]: macro("m()", "echo mended") + macro("n()", "true"),
    };
    const layer = { ...ownFix, [FOO]: "severity: high", "content/macros/own.jinja": macro("n()") };
    expect(await messages({ layer, old, next })).toEqual([
      'the rule "foo" changed its "severity" from "low" to "medium" in the lower tree; the layer overrides that',
      'the rule "foo" changed its bash fix in the lower tree; the layer overrides that',
      'the macro "n" changed in the lower tree; the layer replaces it',
    ]);
  });

  it("a new variant wins over the layer's key and fix", async () => {
    const platform = (name) => ({
      [`content/applicability/${name}.yml`]: `name: cpe:/a:${name}\ncheck_id: ${name}\nbash_conditional: "true"\n`,
      [`content/checks/${name}.xml`]: fileCheck(name, `/${name}`),
    });
    const next = {
      [FOO]: rule(
        "variants:\n  - {id: a, platform: new, severity: medium}\n  - {id: b, platform: not new}\n",
      ),
      "content/guide/foo/variants/b/bash/shared.sh": fix("echo b"),
    };
    const { findings } = await verdictOn({
      layer: { ...ownFix, [FOO]: "severity: high" },
      old: platform("new"),
      next,
    });
    expect(findings.filter(({ breaking }) => breaking).map(({ message }) => message)).toEqual([
      `the rule "foo" no longer takes the layer's "severity" in its variant "a"`,
      `the rule "foo" no longer takes the layer's bash/ in its variant "b"`,
    ]);
  });
});

describe("macros", () => {
  it.each([
    ["m(1, 2)", "m(b, a, c=3)", ["!call-macro m", "!call-macro m"]],
    ["m(a=1, b=2)", "m(b, a, c=3)", []],
    ["m(1, 2)", "m(a, b)", []],
    ["m(1, 2)", "m(a, b, c=3, d=4)", []],
    ["m(1, 2)", "m(a, b, c=4)", ["call-macro m"]],
    ["m(1, 2, 3)", "m(a, b, c)", []],
    ["m(1, 2)", "m(a, b, c)", ["!call-macro m"]],
    ["m(1, 2, c=3)", "m(a, b)", ["!call-macro m"]],
    ["m(1, 2)", "other()", ["!call-macro m"]],
  ])("the call %s, when m(a, b, c=3) becomes %s", async (call, head, expected) => {
    // No profile selects the rule, so no build would tell.
    const layer = { ...ownRule(`{{{ ${call} }}}`), [SITE]: profile(["bar"]) };
    const old = { [MACROS]: macro("m(a, b, c=3)") };
    expect(await findings({ layer, old, next: { [MACROS]: macro(head) } })).toEqual(expected);
  });

  it("a rule that fails to load for want of a macro is not called removed", async () => {
    const files = {
      layer: ownRule("", "ocil: {{{ m() }}}"),
      old: { [MACROS]: macro("m()") },
      next: { [MACROS]: null },
    };
    expect(await findings(files)).toEqual([
      "!build-error content/guide/own/rule.yml",
      "!call-macro m",
      "selection-changed site",
    ]);
  });

  it("a helper of a called macro is the lower tree's own affair", async () => {
    const old = { [MACROS]: macro("m()", "{{{ helper() }}}") + macro("helper()") };
    expect(await findings({ layer: ownRule("{{{ m() }}}"), old, next: { [MACROS]: macro("m()") } })).toEqual(
      [],
    );
  });

  it("a replaced macro has other parameters below", async () => {
    const old = { [MACROS]: macro("m(a, b)") };
    expect(await messages({ layer: old, old, next: { [MACROS]: macro("m(b, a)") } })).toContain(
      'the macro "m" now takes (b, a) in the lower tree, but (a, b) in the layer',
    );
  });
});

describe("templates", () => {
  const template = (name, parameters) => ({
    [`content/templates/${name}/template.yml`]: `supported_languages: [bash]\nparameters: ${parameters}\n`,
    [`content/templates/${name}/bash.template`]: fix("echo {{{ A }}}"),
  });
  const old = template("t", "{a: {allowed: [x, y]}, b: {}}");
  const caller = ownRule("", "template: {name: t, vars: {a: x}}");

  it.each([
    [template("t", "{a: {allowed: [x]}}"), true],
    [template("t", "{a: {allowed: [y]}}"), false],
    [template("t", "{a: {}, b: {required: true}}"), false],
    [{ "content/templates": null }, false],
  ])("the layer's own values decide: %j", async (next, compatible) => {
    expect(await verdictOn({ layer: caller, old, next })).toMatchObject({ compatible });
  });

  it("a template without declarations stops reading a parameter", async () => {
    const bare = { ...old, "content/templates/t/template.yml": "supported_languages: [bash]\n" };
    const next = { "content/templates/t/bash.template": fix("echo") };
    expect(await findings({ layer: caller, old: bare, next })).toContain("!call-template t");
  });

  it.each([
    [
      {
        "content/guide/bar/rule.yml": rule("template: {name: u, vars: {a: x}}"),
        ...template("u", "{a: {}}"),
      },
    ],
    [{ "content/guide/bar/rule.yml": rule("template: {name: t, vars: {a: x, a@acme: x}}") }],
    [{ "content/guide/bar/bash/shared.sh": fix("echo fixed") }],
  ])("the layer's value for a rule's template loses its effect: %j", async (next) => {
    const layer = { "content/guide/bar/rule.yml": "template: {vars: {a: y}}" };
    const calling = { ...old, "content/guide/bar/rule.yml": rule("template: {name: t, vars: {a: x}}") };
    expect(await findings({ layer, old: calling, next })).toContain("!override-ignored bar");
  });
});

describe("properties, platforms and shared checks", () => {
  const PROPERTIES = "content/properties/a.yml";
  const old = { [PROPERTIES]: "default: {shell: sh}\nparameters: {ssh: {port: 22, user: root}}\n" };
  const next = { [PROPERTIES]: "parameters: {ssh: {user: root}}\n" };

  it("only the keys that the layer reads count", async () => {
    const reading = (test) => findings({ layer: ownRule(`true {{% if ${test} %}}{{% endif %}}`), old, next });
    expect(await reading("shell == 'sh'")).toContain("!read-property shell");
    expect(await reading("parameters.ssh['port']")).toContain("!read-property parameters.ssh.port");
    expect(await reading("parameters.ssh.user.startswith('r')")).toEqual([]);
  });

  it.each([
    [{ [PRODUCT]: "shell: bash" }, "shell"],
    [{ "content.yml": "extends: ../old\nparameters: {ssh: {~port: 2222}}" }, "parameters.ssh.port"],
    [
      { "content.yml": "extends: ../old\ntargets: [{id: e, product: acme, parameters: {ssh: {port: 1}}}]" },
      "parameters.ssh.port",
    ],
  ])("the layer sets what the lower tree has dropped: %j", async (layer, key) => {
    expect(await findings({ layer, old, next })).toEqual([`!read-property ${key}`]);
  });

  it("a shared definition is edited or gone", async () => {
    const layer = {
      ...ownRule(),
      "content/guide/own/oval/shared.xml": definition("own", '<extend_definition definition_ref="c"/>'),
    };
    const old = { "content/checks/c.xml": fileCheck("c", "/a") };
    expect(await findings({ layer, old, next: { "content/checks/c.xml": fileCheck("c", "/b") } })).toEqual([
      "check-changed own",
    ]);
    expect(await findings({ layer, old, next: { "content/checks": null } })).toContain("!build-error c");
  });

  it("a platform is edited or gone", async () => {
    const layer = ownRule("", "platform: p");
    const old = {
      "content/applicability/p.yml": "name: cpe:/a:p\ncheck_id: p\n",
      "content/checks/p.xml": fileCheck("p", "/a"),
    };
    expect(await findings({ layer, old, next: { "content/checks/p.xml": fileCheck("p", "/b") } })).toEqual([
      "platform-changed own",
    ]);
    expect(await findings({ layer, old, next: { "content/applicability": null } })).toContain(
      "!build-error p",
    );
  });
});

describe("products", () => {
  const layer = { "products/ours/product.yml": "product: ours\nextends: acme\nfull_name: Ours\n" };
  const zed = { "products/zed/product.yml": "product: zed\nfull_name: Zed\n" };

  it("the layer's product loses a profile or its parent", async () => {
    const moved = { [BASE]: null, "products/acme/profiles/other.profile": profile(["foo", "bar"]) };
    expect(await findings({ layer, next: moved })).toEqual(["!profile-removed base"]);
    expect(await findings({ layer, old: zed, next: { "products/acme": null } })).toEqual([
      "!select-product acme",
    ]);
  });

  it("a path into the old lower tree is refused, as it would hide every change", async () => {
    const fixed = { [PRODUCT]: "benchmark_root: ../../../old/content/guide" };
    await expect(verdictOn({ layer: fixed })).rejects.toThrow("this path leads into the lower tree");
  });

  it("a layer for no product in particular can do without one", async () => {
    const files = { layer: { [FOO]: "severity: high" }, old: zed, next: { "products/zed": null } };
    expect(await findings(files)).toEqual(["select-product zed"]);
    expect(await findings(files, { products: ["zed"] })).toEqual(["!select-product zed"]);
  });
});

describe("the command", () => {
  const files = { layer: { [SITE]: profile(["foo"]) }, next: WITHOUT_FOO };

  it("answers in the shape of compat, and leaves the range to a warning", () => {
    const { site } = trees(files);
    const { status, stdout } = content(site, [
      "compat",
      "--lower",
      "../new",
      "--json",
      "--notes",
      "NOTES.md",
    ]);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      {
        compatible: false,
        requiredBump: "major",
        findings: expect.arrayContaining([
          expect.objectContaining({ check: "rule-removed", breaking: true, subject: "foo" }),
        ]),
        diagnostics: [{ severity: "warning", code: "layer-version" }],
      },
    ]);
    expect(readFileSync(join(site, "NOTES.md"), "utf8")).toContain("changes from 1.0.0 to 2.0.0");
    expect(existsSync(join(site, "build"))).toBe(false);
  });

  it("compares with a ref after the lower tree has moved on, and never with itself", () => {
    const { dir, site } = trees(files);
    const { git, commit } = makeRepository(join(dir, "old"));
    commit("One");
    git("tag", "v1");
    commit("Two", { "content.yml": "version: 2.0.0\n", "content/guide/foo/bash": null });
    const run = (...args) => content(site, ["compat", ...args]);
    expect(run("--lower", "../old")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nothing to compare"),
    });
    expect(run("--lower", "HEAD")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("outside the layer's range"),
    });
    expect(run("v1", "--lower", "../old")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("break[fix-removed]"),
    });
    writeFiles(site, {
      "ok.yml": "accepted: [{check: fix-removed, subject: foo, reason: We have our own.}]",
    });
    expect(run("v1", "--lower", "HEAD", "--accepted", "ok.yml").status).toBe(0);

    rmSync(
      join(
        dir,
        "old/.git/objects",
        git("rev-parse", "v1:content/guide/foo/bash/shared.sh").replace(/^../, "$&/"),
      ),
    );
    expect(run("v1", "--lower", "../old")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("missing-blob"),
    });
  });

  it("names the successor that only the lower tree's history knows", () => {
    const { dir, site } = trees({ layer: { [FOO]: "severity: high" } });
    const { git, commit } = makeRepository(join(dir, "old"));
    const first = commit("One");
    git("mv", "content/guide/foo", "content/guide/baz");
    commit("Two", { [BASE]: profile(["baz", "bar"]) });
    const { stdout } = content(site, ["compat", first, "--lower", "../old", "--json"]);
    expect(JSON.parse(stdout).findings[0]).toMatchObject({ check: "override-orphaned", successors: ["baz"] });
  });

  it("is in the library too", async () => {
    const { dir, site } = trees(files);
    const sides = { before: join(dir, "old"), after: join(dir, "new") };
    expect(await compat({ ...sides, layer: site })).toMatchObject({ ok: false, products: ["acme"] });
    writeFiles(site, { [SITE]: profile(["bar"]) });
    expect(await compat({ ...sides, layer: site })).toMatchObject({ ok: true, findings: [] });
  });

  it("reaches through a layer in between", async () => {
    const { dir } = trees(files);
    const top = writeFiles(join(dir, "top"), {
      "content.yml": "extends: ../site",
      "content/guide/foo/rule.yml": rule(),
    });
    const { verdict } = await compareLayer({ root: top, before: join(dir, "old"), after: join(dir, "new") });
    expect(verdict.findings[0]).toMatchObject({ check: "override-orphaned", subject: "foo" });
    expect(verdict.diagnostics).toMatchObject([{ location: { file: "../site/content.yml" } }]);
  });

  it("refuses a tree that is no layer, and a layer that is broken already", async () => {
    expect(content(trees(files).dir, ["compat", "--root", "old", "--lower", "new"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("extends no tree"),
    });
    await expect(verdictOn({ layer: { [SITE]: profile(["typo"]) } })).rejects.toThrow('no rule "typo"');
  });
});

it("finds the profile and the rules that a target's export names", async () => {
  const target = "{id: web, product: acme, kubernetes: {profile: extra, enforce: espejote, skip: [foo]}}";
  const extra = "products/acme/profiles/extra.profile";
  const layer = { "content.yml": `extends: ../old\ntargets: [${target}]\n` };
  const files = { layer, old: { [extra]: profile(["bar"]) }, next: { ...WITHOUT_FOO, [extra]: null } };
  expect(await findings(files)).toEqual(["!build-error extra", "!build-error foo"]);
});
