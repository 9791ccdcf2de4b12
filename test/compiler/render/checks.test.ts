import { describe, expect, test } from "vitest";
import { buildStream, definition, errorsOf, fileCheck, valueCheck, variable } from "../../support/stream.ts";
import { rule } from "../../support/tree.ts";

const OVAL = "content/guide/foo/oval/shared.xml";
const SCE = "content/guide/foo/sce/shared.sh";
const attributesOf = (elements) => elements.map(({ attributes }) => attributes);
const extend = (id) => `<extend_definition definition_ref="${id}"/>`;
const fileTemplate = {
  "content/templates/file/template.yml": "supported_languages: [oval]\n",
  "content/templates/file/oval.template": fileCheck("{{{ _RULE_ID }}}", "{{{ PATH }}}"),
};

describe("OVAL", () => {
  test("ids and references are linked, and what nothing needs is dropped", async () => {
    const spare = '<unix:file_state id="spare"/></def-group>';
    const { all, ids } = await buildStream({
      [OVAL]: fileCheck("foo", "/foo").replace("</def-group>", spare),
      "content/guide/unselected/rule.yml": rule(),
      "content/guide/unselected/oval/shared.xml": fileCheck("unselected", "/other"),
    });
    expect(["Rule", "definition", "unix:file_state"].map(ids)).toEqual([["foo"], ["foo"], []]);
    expect(
      attributesOf(["check-content-ref", "criterion", "unix:object", "unix:file_object"].flatMap(all)),
    ).toEqual([
      { href: "ssg-acme-oval.xml", name: "oval:ssg-foo:def:1" },
      { test_ref: "oval:ssg-test_foo:tst:1" },
      { object_ref: "oval:ssg-object_foo:obj:1" },
      { id: "oval:ssg-object_foo:obj:1", version: "1" },
    ]);
  });

  test("a check can extend shared checks, extra checks and unselected rules, and exports their variables", async () => {
    const { all, ids } = await buildStream({
      ...fileTemplate,
      "content/templates/extra_ovals.yml": "extra: {name: file, vars: {path: /extra}}\n",
      "content/guide/var_tries.var": variable(),
      "content/guide/var_unused.var": variable(),
      "content/guide/bar/rule.yml": rule(),
      "content/guide/bar/oval/shared.xml": valueCheck("bar", "var_tries", "int", 1),
      [OVAL]: definition("foo", ["present", "extra", "bar"].map(extend).join("")),
    });
    expect(ids("definition").sort()).toEqual(["bar", "extra", "foo", "present"]);
    expect(ids("Value")).toEqual(["var_tries"]);
    expect(attributesOf(all("check-export"))).toEqual([
      {
        "export-name": "oval:ssg-var_tries:var:1",
        "value-id": "xccdf_org.ssgproject.content_value_var_tries",
      },
    ]);
  });

  test.each([
    ["Acme Linux", "/own"],
    ["multi_platform_all", "/own"],
    ["Other OS", "/template"],
  ])("a file that affects %s leaves the check of %s", async (platform, path) => {
    const { texts } = await buildStream({
      ...fileTemplate,
      "content/guide/foo/rule.yml": rule("template: {name: file, vars: {path: /template}}\n"),
      [OVAL]: fileCheck("foo", "/own", `<affected family="unix"><platform>${platform}</platform></affected>`),
    });
    expect(texts("unix:filepath")).toEqual([path]);
  });

  test("a variable takes the type that its check reads, with a warning", async () => {
    const { all, diagnostics } = await buildStream({
      "content/guide/var_tries.var": variable("string"),
      [OVAL]: valueCheck("foo", "var_tries", "int", 1),
    });
    expect(all("Value")[0].attributes.type).toBe("number");
    expect(diagnostics).toMatchObject([
      { severity: "warning", code: "variable-type", location: { line: 3 } },
    ]);
  });

  test.each([
    [definition("foo", extend("absent")), '4:46 error[oval-reference]: no OVAL definition "absent"'],
    [
      fileCheck("fo", "/x"),
      '2:1 error[oval-definition]: the rule "foo" needs a definition with its own id, and this file defines "fo"',
    ],
    [
      definition("foo", '<criterion test_ref="t" negate="yes"/>'),
      '4:11 error[oval]: negate must be "true" or "false", not "yes"',
    ],
    [definition("foo", "<criterion/>"), '4:11 error[oval]: <criterion> needs the attribute "test_ref"'],
  ])("mistake %# is named and placed", async (source, message) => {
    expect(await errorsOf({ [OVAL]: source })).toEqual([`${OVAL}:${message}`]);
  });

  test("a remote feed is left to the scanner", async () => {
    const url = "https://feeds.invalid/oval/acme.xml.bz2";
    const { all } = await buildStream({
      "content/guide/foo/rule.yml": rule(`oval_external_content: ${url}\n`),
    });
    expect(all("check")[0].attributes["multi-check"]).toBe("true");
    const { href } = all("check-content-ref")[0].attributes;
    const { uri } = attributesOf(all("cat:uri")).find(({ name }) => name === href);
    expect(attributesOf(all("ds:component-ref"))).toContainEqual({ id: uri.slice(1), "xlink:href": url });
  });
});

describe("SCE", () => {
  test("headers become imports and exports", async () => {
    const { all, texts, read } = await buildStream({
      "content/guide/var_tries.var": variable(),
      [SCE]: "#!/bin/sh\n# check-import = stdout\n# check-export = TRIES=var_tries\ntest 1 '<' 2\n",
    });
    expect(attributesOf(["check-import", "check-export", "check-content-ref"].flatMap(all))).toEqual([
      { "import-name": "stdout" },
      { "export-name": "TRIES", "value-id": "xccdf_org.ssgproject.content_value_var_tries" },
      { href: "acme/checks/sce/foo.sh" },
    ]);
    expect(read("acme/checks/sce/foo.sh").trim()).toBe("#!/bin/sh\ntest 1 '<' 2");
    expect(texts("sce:script")).toEqual([read("acme/checks/sce/foo.sh")]);
  });

  test("a #! line in the body is no header", async () => {
    const script = "#!/bin/bash\ngrep -Fxf - /etc/job <<END\n#!/usr/bin/perl\nEND";
    const { texts } = await buildStream({ [SCE]: script });
    expect(texts("sce:script")).toEqual([`${script}\n`]);
  });

  test("complex-check joins the script with the OVAL check", async () => {
    const { all } = await buildStream({
      [SCE]: "# complex-check = AND\ntrue\n",
      [OVAL]: fileCheck("foo", "/x"),
    });
    const [complex] = all("complex-check");
    expect([complex.attributes.operator, complex.all("check").length]).toEqual(["AND", 2]);
  });

  test("a script for another product is left out", async () => {
    expect((await buildStream({ [SCE]: "# platform = Other OS\ntrue\n" })).all("check")).toEqual([]);
  });
});

test("OCIL asks the rule's question, without markup", async () => {
  const { all, texts } = await buildStream({
    "content/guide/foo/rule.yml": rule("ocil: Run <tt>a &amp; b</tt>.\nocil_clause: it is < 1\n"),
  });
  expect(texts("question_text")).toEqual(["Run a & b.\nIs it the case that it is < 1?\n"]);
  expect(all("check-content-ref")[0].attributes.name).toBe(all("questionnaire")[0].attributes.id);
});
