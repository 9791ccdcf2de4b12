// What an author can write that XCCDF, OCIL or CPE cannot hold.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isAnyUri } from "../../../src/syntax/xml/uri.ts";
import { element } from "../../../src/syntax/xml/nodes.ts";
import { writeInline } from "../../../src/syntax/xml/write.ts";
import { BASE, FOO, PRODUCT, product, VAR_X } from "../../support/resolve.ts";
import { buildStream, errorsOf, fileCheck, valueCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const VAR = "content/guide/var_x.var";
const ITEM = "content/applicability/box.yml";
const options = (text) => `title: X\ndescription: What.\ntype: string\noptions: {${text}}\n`;
const NIST = { [PRODUCT]: product("reference_uris: {nist: urn:nist}\n") };

test.each([
  ["content.yml", 'name: "Acme\\builds"', "U+0008"],
  ["content.yml", 'version: "1\\0"', "U+0000"],
  [PRODUCT, 'product: acme\nfull_name: "A\\e"', "U+001B"],
  [PRODUCT, product('reference_uris: {"a\\b": urn:a}'), "U+0008"],
  [PRODUCT, product("reference_uris: {a: 'https://a.example/100%'}"), "is no URI"],
  [PRODUCT, product("cpes: [{a: {name: 'cpe:2.3:o:acme:linux'}}]"), "expected a CPE name"],
  [PRODUCT, product("cpes: [{a: {name: 'cpe:/o:acme linux'}}]"), "expected a CPE name"],
  [PRODUCT, product('cpes: [{a: {name: "cpe:/o:a", title: "\\a"}}]'), "U+0007"],
  [FOO, rule('references: {nist: "AC\\b"}'), "U+0008", NIST],
  [FOO, rule("oval_external_content: ftp://a.example/oval.xml"), "only http, https and file"],
  [FOO, rule("oval_external_content: https://a.example/a#b#c"), "is no URI"],
  [VAR, options('"": a'), "an option needs a name"],
  [VAR, options('"a\\b": a'), "U+0008"],
  [BASE, profile(["foo"], 'reference: "\\f"'), "U+000C"],
  [BASE, profile(["foo"], 'metadata: {version: "\\f"}'), "U+000C"],
  [BASE, profile(["foo", "foo.weight=1000"]), 'weight cannot be "1000"'],
  [BASE, profile(["foo", "foo.weight=1.125"]), 'weight cannot be "1.125"'],
  [
    "content/guide/benchmark.yml",
    "title: B\nnotice: {id: 1st, description: Mind.}",
    "cannot start with a digit",
  ],
  ["controls/p.yml", 'id: p\ntitle: P\ncontrols: [{id: "1\\b"}]', "U+0008", { [BASE]: profile(["p:all"]) }],
  [ITEM, 'name: cpe:/a:box\nbash_conditional: "grep \\b x"', "U+0008"],
  [
    ITEM,
    "name: box\ncheck_id: box",
    "expected a CPE name",
    {
      [BASE]: profile(["foo"], "platform: box"),
      "content/applicability/oval/box.xml": fileCheck("box", "/x"),
    },
  ],
])("%s with %j is refused", async (file, text, expected, others = {}) => {
  const [first, ...rest] = await errorsOf({ ...others, [file]: `${text}\n` });
  expect([first.split(":")[0], first, rest]).toEqual([file, expect.stringContaining(expected), []]);
});

describeWith(["oscap"], "the scanner takes", () => {
  test("a rule whose id starts with a digit, a repeated former id, a weight, and a notice", async () => {
    const { stream, messages } = await buildStream({
      ...VAR_X,
      [BASE]: profile(["2fa", "2fa.weight=010.500"]),
      "content/guide/2fa/rule.yml": rule("formerly: [a, a, b]\nocil: Look.\nocil_clause: it is off\n"),
      "content/guide/2fa/bash/shared.sh": "# platform = multi_platform_all\ntrue\n",
      "content/guide/benchmark.yml":
        'title: B\nnotice: {id: terms, description: Mind <sub idref="var_x"/>.}\n',
    });
    expect(messages).toContain("warning[lost-text]: a notice cannot show the value of a variable");
    const { status, stderr } = spawnSync("oscap", ["ds", "sds-validate", stream], { encoding: "utf8" });
    expect(status, stderr).toBe(0);
  });
});

describeWith(["xmllint"], "a URI", () => {
  test("is refused exactly when the validator refuses it", () => {
    const piece = fc.constantFrom(
      ..."a 1 : / // ? # % %41 [ ] @ . - é \\ ' http: :80 [::1] +".split(" "),
      " ",
    );
    const uris = fc
      .sample(fc.array(piece, { minLength: 1, maxLength: 6 }), { seed: 3, numRuns: 3000 })
      .map((each) => each.join(""));
    const dir = writeFiles(scratch(), {
      "uris.xml": `<all>${uris.map((uri) => writeInline(element("u", {}, uri)).xml).join("\n")}</all>`,
      "uris.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="all"><complexType><sequence>
        <element name="u" type="anyURI" maxOccurs="unbounded"/></sequence></complexType></element></schema>`,
    });
    const { stderr } = spawnSync(
      "xmllint",
      ["--noout", "--schema", join(dir, "uris.xsd"), join(dir, "uris.xml")],
      { encoding: "utf8" },
    );
    const refused = new Set([...stderr.matchAll(/uris\.xml:(\d+):/g)].map(([, line]) => Number(line) - 1));
    expect(refused.size).toBeGreaterThan(100);
    expect(uris.filter((uri, index) => isAnyUri(uri) === refused.has(index))).toEqual([]);
  });
});

describe("a manual check", () => {
  const warningsOf = async (keys) => {
    const { diagnostics } = await buildStream({ ...VAR_X, [FOO]: rule(keys) });
    return diagnostics.map(({ location, message }) => `${location.line}:${location.column} ${message}`);
  };

  test("says what it loses", async () => {
    const steps = [
      "Run <pre>test $a < 3 && b > 2</pre> as <user>,",
      'expect <sub idref="var_x"/>,',
      'and read <a href="https://a.example">the manual</a>.',
    ];
    expect(
      await warningsOf(`ocil: |-\n  ${steps.join("\n  ")}\nocil_clause: it is not <sub idref="var_x"/>\n`),
    ).toMatchInlineSnapshot(`
      [
        "6:20 a manual check loses what stands between "<" and ">": < 3 && b >",
        "6:42 a manual check loses what stands between "<" and ">": <user>",
        "7:10 a manual check cannot show the value of a variable: <sub idref="var_x"/>",
        "8:12 a manual check loses the address of a link: <a href="https://a.example">",
        "9:24 a manual check cannot show the value of a variable: <sub idref="var_x"/>",
      ]
    `);
  });

  test("loses its formatting in silence", async () => {
    const steps =
      '<p>Run <kbd>a &lt; b</kbd><br> <!-- c --> <a href="https://a.example">https://a.example</a>';
    expect(await warningsOf(`ocil: ${steps}\nocil_clause: a < b > c\n`)).toEqual([]);
  });
});

test("a title says that it cannot show a value", async () => {
  const { messages } = await buildStream({
    ...VAR_X,
    [FOO]: rule().replace("A rule", 'Set <sub idref="var_x"/>'),
  });
  expect(messages).toContain(`${FOO}:1:12 warning[lost-text]: a title cannot show the value of a variable`);
});

test.each([
  [
    "an empty option",
    { [VAR]: options("default: ") },
    'the option "default" is empty, so its value is the word "None"',
  ],
  [
    "two choices in one profile",
    { ...VAR_X, [BASE]: profile(["foo", "var_x=two", "var_x=ten"]) },
    'sets "var_x" to both "two" and "ten"',
  ],
  [
    "an empty tag that is no formatting",
    { [FOO]: rule("ocil: Log in as <user/>.") },
    'between "<" and ">": <user/>',
  ],
  [
    "a value after a bare sign",
    { ...VAR_X, [FOO]: rule('ocil_clause: n < <sub idref="var_x"/>') },
    "cannot show the value",
  ],
  [
    "a value that runs a command, which may be meant",
    {
      [VAR]: options("default: $(hostname)"),
      "content/guide/foo/bash/shared.sh": '# platform = multi_platform_all\necho "(bash-populate var_x)"\n',
    },
    "runs a command",
  ],
])("%s builds with a warning", async (_, files, expected) => {
  const { diagnostics } = await buildStream(files);
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(expected)]);
});

test("a number in OVAL may have a line break after it", async () => {
  const { messages, texts } = await buildStream({
    ...VAR_X,
    "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_x", "int", "\n  1\n"),
  });
  expect([messages, texts("ind:value")]).toEqual(["", ["1"]]);
});
