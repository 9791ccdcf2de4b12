import { expect, test } from "vitest";
import { briefFailure, FOO, templated } from "../../support/resolve.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, rule } from "../../support/tree.ts";

async function fixOf(files, options = {}) {
  const built = await buildTree(makeTree(files), options);
  expect(built.messages).toBe("");
  return /install [\w-]*/.exec(built.read())[0];
}

test("a declarative template applies defaults, and needs no Python", async () => {
  const files = templated("other: 1", { declared: "{pkgname: {default: aide}, other: {type: integer}}" });
  expect(await fixOf(files, { python: false })).toBe("install aide");
});

test("a required parameter must be given", async () => {
  expect(
    await briefFailure(templated("other: 1", { declared: "{pkgname: {required: true}, other: {}}" })),
  ).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yml:6:9 error[template-parameter]: the template "pkg" needs the parameter "pkgname""`,
  );
});

test("a parameter must have its type", async () => {
  expect(await briefFailure(templated("pkgname: [a]", { declared: "pkgname: {}" }))).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yml:8:14 error[template-parameter]: the parameter "pkgname" of the template "pkg" must be text"`,
  );
});

test("a parameter must have an allowed value", async () => {
  expect(
    await briefFailure(templated("pkgname: c", { declared: "pkgname: {allowed: [a, b]}" })),
  ).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yml:8:14 error[template-parameter]: the parameter "pkgname" of the template "pkg" cannot be "c"; it can be: a, b"`,
  );
});

test("a parameter must match its whole pattern", async () => {
  expect(
    await briefFailure(templated("pkgname: a b", { declared: "pkgname: {pattern: '[a-z]+'}" })),
  ).toMatchInlineSnapshot(
    `"content/guide/foo/rule.yml:8:14 error[template-parameter]: the parameter "pkgname" of the template "pkg" cannot be "a b"; it must match [a-z]+"`,
  );
});

test("a misspelt template gets a suggestion", async () => {
  expect(await briefFailure({ ...templated("pkgname: a"), [FOO]: rule("template: {name: pgk}\n") }))
    .toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:18 error[unknown-template]: no template "pgk"
      note: did you mean "pkg"?"
  `);
});

test("a supported language needs its file", async () => {
  expect(
    await briefFailure({ ...templated("pkgname: a"), "content/templates/pkg/bash.template": null }),
  ).toMatchInlineSnapshot(
    `"content/templates/pkg/template.yml:1:23 error[missing-file]: there is no bash.template beside this file"`,
  );
});

test("a failure in a template names the rule that uses it", async () => {
  expect(
    await briefFailure({
      ...templated("pkgname: a"),
      "content/templates/pkg/bash.template": "{{{ PKGNAME + 1 }}}\n",
    }),
  ).toMatchInlineSnapshot(`
    "content/templates/pkg/bash.template:1:13 error[jinja]: cannot apply "+" to str and int
      note: in the template "pkg", used at content/guide/foo/rule.yml:6:9"
  `);
});

test("a hook is refused without Python", async () => {
  expect(await briefFailure(templated("pkgname: a", { hook: "pass" }), { python: false }))
    .toMatchInlineSnapshot(`
    "content/templates/pkg/template.py:1:1 error[python]: the template "pkg" needs this Python hook: --no-python forbids it
      note: declare "parameters" in its template.yml and remove the hook, or allow Python"
  `);
});

describeWith(["python3"], "a hook", () => {
  test("changes the parameters, and may print", async () => {
    const hook = 'print("noise"); data["pkgname"] += "-" + lang';
    expect(await fixOf(templated("pkgname: a", { hook }))).toBe("install a-bash");
  });

  test("that raises is reported at the rule", async () => {
    expect(await briefFailure(templated("pkgname: a", { hook: 'raise ValueError("no good")' })))
      .toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:6:9 error[template-hook]: the template "pkg" failed: ValueError: no good
        note: raised at content/templates/pkg/template.py:2"
    `);
  });

  test("that exits is reported at the rule", async () => {
    expect(await briefFailure(templated("pkgname: a", { hook: "raise SystemExit(3)" })))
      .toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:6:9 error[template-hook]: the template "pkg" failed: SystemExit: 3
        note: raised at content/templates/pkg/template.py:2"
    `);
  });

  test("that ends Python is reported at the rule", async () => {
    expect(await briefFailure(templated("pkgname: a", { hook: "import os; os._exit(3)" })))
      .toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:6:9 error[template-hook]: the template "pkg" failed: Crash: python3 stopped.
        note: in content/templates/pkg/template.py"
    `);
  });

  test("that returns nothing is reported at the rule", async () => {
    expect(await briefFailure(templated("pkgname: a", { hook: "return None" }))).toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:6:9 error[template-hook]: the template "pkg" failed: TypeError: preprocess() must return the parameters
        note: in content/templates/pkg/template.py"
    `);
  });
});
