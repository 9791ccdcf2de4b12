// What the Compliance Operator assumes of a data stream, in its pkg/profileparser and pkg/utils.
// readers.test.ts has the prefixes, and the last line of a question.
import { expect, test } from "vitest";
import { BASE, FOO, PRODUCT, product } from "../../support/resolve.ts";
import { buildStream, definition, shortId, valueCheck, variable } from "../../support/stream.ts";
import { profile, rule } from "../../support/tree.ts";

const cpes = (...ids) =>
  product(
    `cpes:\n${ids.map((id) => `- ${id}: {name: "cpe:/o:${id}", title: T, check_id: present}\n`).join("")}`,
  );
const valuesOf = (elements, name) => elements.map(({ attributes }) => attributes[name]);
const VAR_A = { "content/guide/var_a.var": variable() };

test("the first platform, which it takes for the product, is the one that upstream has first", async () => {
  const built = await buildStream({ [PRODUCT]: cpes("os", "os.9", "os-node", "os.10", "os_b") });
  expect(valuesOf(built.all("Benchmark")[0].all("platform"), "idref").join(" ")).toBe(
    "cpe:/o:os-node cpe:/o:os.10 cpe:/o:os.9 cpe:/o:os cpe:/o:os_b",
  );
});

test("a profile has its own platform, a title, a description, and the word true on what it selects", async () => {
  const built = await buildStream({
    [PRODUCT]: cpes("os", "node"),
    [BASE]: profile(["foo"], "platform: os\nmetadata: {version: 1.2.0}\n"),
  });
  const [base] = built.all("Profile");
  expect(base.attributes.id).toBe("xccdf_org.ssgproject.content_profile_base");
  expect(valuesOf(base.all("platform"), "idref")).toEqual(["cpe:/o:os"]);
  expect(["title", "description", "version"].map((name) => base.all(name)[0].text)).toEqual([
    "A profile",
    "What.",
    "1.2.0",
  ]);
  expect(base.all("select")[0].attributes).toEqual({
    idref: "xccdf_org.ssgproject.content_rule_foo",
    selected: "true",
  });
});

test("the Kubernetes fix comes before the Ignition one, with an id, and with its Go template intact", async () => {
  const fix = (name) =>
    `# platform = multi_platform_all\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: ${name}}\ndata: {a: "{{.var_a}}"}\n`;
  const built = await buildStream({
    ...VAR_A,
    "content/guide/foo/ignition/shared.yml": fix("old"),
    "content/guide/foo/kubernetes/shared.yml": fix("new"),
  });
  expect(built.all("fix")).toMatchObject([
    {
      attributes: { id: "foo", system: "urn:xccdf:fix:script:kubernetes" },
      text: expect.stringContaining('{name: new}\ndata: {a: "{{.var_a}}"}'),
    },
    { attributes: { system: "urn:xccdf:fix:script:ignition" } },
  ]);
});

test("a check exports its variables from Z to A", async () => {
  const built = await buildStream({
    ...VAR_A,
    "content/guide/var_b.var": variable(),
    "content/checks/a.xml": valueCheck("a", "var_a", "int", 5),
    "content/checks/b.xml": valueCheck("b", "var_b", "int", 5),
    "content/guide/foo/oval/shared.xml": definition(
      "foo",
      '<extend_definition definition_ref="a"/><extend_definition definition_ref="b"/>',
    ),
  });
  expect(valuesOf(built.all("check-export"), "value-id").map(shortId)).toEqual(["var_b", "var_a"]);
});

test("the first OVAL document is that of the rules, and names a variable as oval:ssg-<id>:var:1", async () => {
  const built = await buildStream({
    ...VAR_A,
    [PRODUCT]: cpes("os"),
    "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_a", "int", 5),
  });
  const [first, ...others] = built.all("oval_definitions");
  expect(others).toHaveLength(1);
  expect(valuesOf(first.all("definition"), "id")).toEqual(valuesOf(built.all("check-content-ref"), "name"));
  expect(first.all("ind:var_ref")[0].text).toBe("oval:ssg-var_a:var:1");
});

test("a variable has one value without a selector, which is its default", async () => {
  const built = await buildStream({ ...VAR_A, [BASE]: profile(["foo", "var_a=strict"]) });
  expect(built.all("value").map(({ attributes, text }) => [attributes.selector, text])).toEqual([
    [undefined, "5"],
    ["strict", "1"],
  ]);
});

test("the id of a rule's question follows from the name in its check", async () => {
  const built = await buildStream({ [FOO]: rule("ocil: Look.\n") });
  expect(valuesOf(built.all("check-content-ref"), "name")).toEqual(["ocil:ssg-foo_ocil:questionnaire:1"]);
  expect(valuesOf(built.all("boolean_question"), "id")).toEqual(["ocil:ssg-foo_question:question:1"]);
});

test("the rules of a CEL profile have their questions in the stream, once, and nothing else", async () => {
  const built = await buildStream({
    [FOO]: rule("ocil: Look.\n"),
    "content/guide/manual/rule.yml": rule("ocil: Ask.\n"),
    "content/guide/unselected/rule.yml": rule("ocil: Guess.\n"),
    "products/acme/profiles/vm.profile": profile(["foo", "manual"], "scanner_type: CEL\n"),
  });
  expect(built.texts("question_text").map((text) => text.split("\n")[0])).toEqual(["Look.", "Ask."]);
  expect([built.ids("Rule"), built.ids("Profile")]).toEqual([["foo"], ["base"]]);
});

test("markup keeps the attributes that say what to fetch, a link's address first, and its white space", async () => {
  const endpoint = '<code class="ocp-api-endpoint" id="1">/apis/{{.var_a}}</code>';
  const link = '<a xmlns="http://www.w3.org/1999/xhtml" href="https://acme.example">Acme</a>';
  const built = await buildStream({
    ...VAR_A,
    [FOO]: rule(`warnings:\n- general: '${endpoint}${link}<pre><b>a</b><i>b</i></pre>'\n`),
  });
  expect(built.read()).toContain(
    '<html:code class="ocp-api-endpoint" id="1">/apis/{{.var_a}}</html:code>' +
      '<html:a href="https://acme.example">Acme</html:a>' +
      "<html:pre><html:b>a</html:b><html:i>b</html:i></html:pre>",
  );
});

test("a rule has a severity, and a rationale even if it is empty: a warning without one crashes it", async () => {
  const built = await buildStream({
    [FOO]: 'title: T\ndescription: D\nrationale: ""\nseverity: unknown\nwarnings: [{general: Mind.}]\n',
  });
  expect([built.all("Rule")[0].attributes.severity, built.texts("rationale")]).toEqual(["unknown", [""]]);
});

test("each reference is an element of its own, whose address tells the standard", async () => {
  const built = await buildStream({
    [PRODUCT]: product("reference_uris: {std: 'https://acme.example/std?a=b%2Cc'}\n"),
    [FOO]: rule("references: {std: 'AC-1,AC-2'}\n"),
  });
  const references = built.all("Rule")[0].all("reference");
  expect(references.map(({ attributes, text }) => `${attributes.href} ${text}`)).toEqual([
    "https://acme.example/std?a=b%2Cc AC-1",
    "https://acme.example/std?a=b%2Cc AC-2",
  ]);
});
