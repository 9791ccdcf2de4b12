import { describe, expect, test } from "vitest";
import { inReadingOrder } from "../../../../src/base/diagnostics/diagnostic.ts";
import { emitOval } from "../../../../src/compiler/emit/oval.ts";
import { renderBenchmark } from "../../../../src/compiler/render/benchmark.ts";
import { resolveProduct } from "../../../../src/compiler/resolve/product.ts";
import { writeIndented } from "../../../../src/syntax/xml/write.ts";
import { withTree } from "../../../../src/tree/tree.ts";
import { runSync } from "../../../support/process.ts";
import { BASE, briefFailure, failure, FOO, PRODUCT, product } from "../../../support/resolve.ts";
import { definition, fileCheck, valueCheck } from "../../../support/stream.ts";
import { describeWith } from "../../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../../support/tree.ts";

const OVAL = "content/guide/foo/oval/shared.xml";

/** It holds where /etc/f says "a=5". */
const SOUND = `<def-group>
<definition class="compliance" id="foo" version="1">
  <metadata><title>T</title><affected family="unix"><platform>multi_platform_all</platform></affected></metadata>
  <criteria operator="AND"><criterion test_ref="t"/></criteria>
</definition>
<ind:textfilecontent54_test id="t" check="all">
  <ind:object object_ref="o"/><ind:state state_ref="s"/>
</ind:textfilecontent54_test>
<ind:textfilecontent54_object id="o">
  <ind:filepath>/etc/f</ind:filepath>
  <ind:pattern operation="pattern match">^a=(.*)$</ind:pattern>
  <ind:instance datatype="int">1</ind:instance>
</ind:textfilecontent54_object>
<ind:textfilecontent54_state id="s">
  <ind:subexpression>5</ind:subexpression>
</ind:textfilecontent54_state>
</def-group>
`;

/** Takes pairs of old and new text. */
function edited(...texts) {
  let text = SOUND;
  for (let at = 0; at < texts.length; at += 2) {
    const next = text.replace(texts[at], () => texts[at + 1]);
    if (next === text) throw new Error(`nothing matches ${texts[at]}`);
    text = next;
  }
  return text;
}

const VALUE = "<ind:subexpression>5</ind:subexpression>";
const INSTANCE = '<ind:instance datatype="int">1</ind:instance>';
const adding = (entities) => ["</def-group>", `${entities}\n</def-group>`];
const comparing = (attributes, text = "") => [
  VALUE,
  `<ind:subexpression ${attributes}>${text}</ind:subexpression>`,
];
const local = (body, datatype = "string", id = "v") =>
  `<local_variable id="${id}" datatype="${datatype}">${body}</local_variable>`;
const literal = (text) => `<literal_component>${text}</literal_component>`;
const reading = (body, attributes = "", datatype = "string") => [
  ...comparing(`var_ref="v" ${attributes}`),
  ...adding(local(body, datatype)),
];
const filtering = (state) => [
  ...[INSTANCE, `${INSTANCE}<filter action="include">f</filter>`],
  ...adding(`<ind:textfilecontent54_state id="f">${state}</ind:textfilecontent54_state>`),
];
const MATCH = 'operation="pattern match"';
const FILE_OBJECT = '<unix:file_object id="p"><unix:filepath>/etc/f</unix:filepath></unix:file_object>';
const OBJECT_BODY = /<ind:filepath>[^]*<\/ind:instance>/;

/** The diagnostics without their files and excerpts, and the OVAL that would be written in spite of them. */
function rendered(text, files = {}) {
  return withTree(makeTree({ [OVAL]: text, ...files }), {}, async (tree) => {
    const resolution = await resolveProduct(tree, "acme");
    const benchmark = await renderBenchmark(resolution, { sce: false });
    const said = inReadingOrder(resolution.session.diagnostics).map(
      ({ location, severity, code, message, notes }) =>
        `${location.line}:${location.column} ${severity}[${code}]: ${[message, ...notes].join(" | ")}`,
    );
    const xml = writeIndented(emitOval(benchmark, benchmark.oval, "2020-01-01T00:00:00")).xml;
    return { said: said.join("\n").replaceAll(`${OVAL}:`, ""), xml };
  });
}

// prettier-ignore
describe("what the schemas forbid", () => {
  test.each([
    [[MATCH, 'operation="pattern_match"'], /^11:16 error\[oval-schema\]: operation must be "equals", .* not "pattern_match" \| did you mean "pattern match"\?$/],
    [[MATCH, 'operaton="pattern match"'], '11:16 error[oval-schema]: <ind:pattern> has no attribute "operaton" | did you mean "operation"?'],
    [[' datatype="int"', ""], '12:3 error[oval-schema]: <ind:instance> needs the attribute "datatype" | add datatype="int"'],
    [[">1<", ">one<"], '12:3 error[oval-schema]: the text of <ind:instance> must be a whole number, not "one"'],
    [['version="1"', 'version="1.0"'], '2:41 error[oval-schema]: version must be a whole number, not "1.0"'],
    [['check="all"', 'check="at_least_one_exists"'], '6:36 error[oval-schema]: check must be "all", "at least one", "none exist", "none satisfy" or "only one", not "at_least_one_exists"'],
    [['family="unix"', 'family="linux"'], /^3:39 error\[oval-schema\]: family must be "android", .* not "linux"$/],
    [[INSTANCE, ""], "9:1 error[oval-schema]: <ind:textfilecontent54_object> needs <ind:instance>"],
    [["<ind:filepath>/etc/f</ind:filepath>", ""], "11:3 error[oval-schema]: <ind:textfilecontent54_object> needs <ind:filepath> or <ind:path> before <ind:pattern>"],
    [["<ind:filepath>/etc/f</ind:filepath>", "", INSTANCE, `${INSTANCE}<ind:filepath>/f</ind:filepath>`], "11:3 error[oval-schema]: <ind:pattern> must come after <ind:filepath>"],
    [[INSTANCE, `${INSTANCE}\n<ind:behaviors/>`], "13:1 error[oval-schema]: <ind:behaviors> must come before <ind:filepath>"],
    [[INSTANCE, `${INSTANCE}\n${INSTANCE}`], "13:1 error[oval-schema]: <ind:textfilecontent54_object> has one <ind:instance> too many | here it may hold <filter>"],
    [["</ind:filepath>", "</ind:filepath>\n<ind:filename>f</ind:filename>"], "11:1 error[oval-schema]: <ind:textfilecontent54_object> cannot hold both <ind:filepath> and <ind:filename> | here it may hold <ind:pattern>"],
    [[VALUE, "<unix:subexpression/>"], "15:3 error[oval-schema]: <unix:subexpression> cannot stand in <ind:textfilecontent54_state> | did you mean <ind:subexpression>?"],
    [[VALUE, "<ind:subexpresion/>"], "15:3 error[oval-schema]: <ind:subexpresion> cannot stand in <ind:textfilecontent54_state> | did you mean <ind:subexpression>?"],
    [[VALUE, "<idn:text/>"], '15:3 error[oval-schema]: the prefix of <idn:text> is not declared; "ind", "unix" and "linux" need no declaration | did you mean "ind"?'],
    [[/ind:textfilecontent54_test/g, "ind:file_test"], "6:1 error[oval-schema]: OVAL has no <ind:file_test> | did you mean <unix:file_test>?"],
    [["<ind:filepath>", '<ind:filepath xsi:nil="true">'], "10:17 error[oval-schema]: <ind:filepath> cannot have xsi:nil"],
    [['<criterion test_ref="t"/>', ""], "4:3 error[oval-schema]: <criteria> needs <criteria>, <criterion> or <extend_definition>"],
    [['test_ref="t"/>', 'test_ref="t"><criterion test_ref="t"/></criterion>'], "4:52 error[oval-schema]: <criterion> cannot hold <criterion>, or any other element"],
    [["</title>", '</title><reference source="s"/>'], '3:29 error[oval-schema]: <reference> needs the attribute "ref_id"'],
    [reading(`<concat>${literal("5")}</concat>`), /^17:42 error\[oval-schema\]: <concat> needs <object_component>, /],
  ])("mistake %# is named and placed", async (edits, expected) => {
    const { said } = await rendered(edited(...edits));
    if (typeof expected === "string") expect(said).toBe(expected);
    else expect(said).toMatch(expected);
  });

  test("a prefix may be declared at any level", async () => {
    const declaration = 'xmlns:i="http://oval.mitre.org/XMLSchema/oval-definitions-5#independent"';
    const { said, xml } = await rendered(edited("<ind:object", `<i:object ${declaration}`, VALUE, `<i:text ${declaration}/>`));
    expect([said, xml.match(/<i:|xmlns:i=/), xml]).toEqual(["", null, expect.stringContaining("<ind:text/>")]);
  });
});

// prettier-ignore
describe("what is left out of the output", () => {
  test.each([
    [['test_ref="t"/>', 'test_ref="t"/> <!-- or --> or'], '4:66 warning[oval]: the text "or" stands between elements, and is ignored'],
    [adding("}}"), '17:1 warning[oval]: the text "}}" stands between elements, and is ignored'],
    [["</def-group>", "</def-group>\nmore"], '18:1 warning[oval]: the text "more" stands between elements, and is ignored'],
    [["<title>T</title>", "<titel>T</titel>"], '3:13 warning[oval]: <titel> is not read in <metadata>; it is ignored | did you mean "title"?'],
    [["</title>", "</title><title>U</title>"], "3:29 warning[oval]: this is a second <title>; it is ignored"],
    [["family=", "famliy="], '3:39 warning[oval]: <affected> has no attribute "famliy"; it is ignored | did you mean "family"?'],
    [['operator="AND"', 'operator=""'], '4:13 warning[oval]: operator is empty, so it is taken to be "AND"'],
    [['object_ref="o"/>', 'object_ref="o"><filter>s</filter></ind:object>'], "7:30 warning[oval]: <ind:object> holds no elements; this <filter> is ignored"],
    [[/\bdefinition\b/g, "defintion"], '2:1 warning[oval]: this file has no <definition>, so all of it is ignored | did you mean "definition"?'],
  ])("loss %# is named and placed", async (edits, expected) => {
    expect((await rendered(edited(...edits))).said).toBe(expected);
  });
});

// prettier-ignore
describeWith(["oscap"], "what the schemas allow", () => {
  /** "true" for a check that works. A crash or a refusal gives "none". */
  function verdictOf(xml) {
    const root = writeFiles(scratch(), { "etc/f": "a=5\n", "oval.xml": xml });
    const env = { ...process.env, OSCAP_PROBE_ROOT: root };
    const { stdout } = runSync("oscap", "oscap", ["oval", "eval", "--skip-valid", "oval.xml"], { cwd: root, env, mayBeKilled: true });
    return /ssg-foo:def:1: (.*)/.exec(stdout)?.[1] ?? "none";
  }

  test.each([
    [[], "true", ""],
    [["(.*)", "&lt;?(.*"], "error", /^11:\d+ error\[oval-pattern\]: the regular expression does not compile: /],
    [comparing(MATCH, "&lt;?<![CDATA[5]]>)"), "error", /^15:66 error\[oval-pattern\]: the regular expression does not compile: /],
    [reading(`<concat>${literal("(5")}${literal("$")}</concat>`, MATCH), "error", /^17:50 error\[oval-pattern\]: the regular expression "\(5\$" does not compile: .* \| it is read at 15:3$/],
    [reading(`<concat>${literal("(")}${literal("5)")}</concat>`, MATCH), "true", ""],
    [reading(`<concat>${literal("(")}<escape_regex>${literal("5")}</escape_regex></concat>`, MATCH), "error", /^17:50 error\[oval-pattern\]: the regular expression "\(…" does not/],
    [[...comparing(`var_ref="v" ${MATCH}`), ...adding('<constant_variable id="v" datatype="string"><value>5</value>\n<value>[5</value></constant_variable>')], "error", /^18:1 error\[oval-pattern\]: the regular expression "\[5" does not/],
    [reading(`<regex_capture pattern="(5))">${literal("5")}</regex_capture>`), "error", /^17:69 error\[oval-pattern\]: the regular expression does not compile: /],
    [reading(`<regex_capture pattern="5">${literal("5")}</regex_capture>`), "false", "17:57 warning[oval-pattern]: the pattern has no group in brackets, so it always captures nothing"],
    [reading(`<regex_capture>${literal("5")}</regex_capture>`), "none", "17:42 error[oval-scanner]: <regex_capture> needs a pattern, or OpenSCAP crashes"],
    [[` ${MATCH}`, ""], "true", '11:3 warning[oval]: <ind:pattern> is always a regular expression, and should say operation="pattern match"'],

    [comparing('operation="greater than"', "1"), "error", /^15:22 error\[oval-datatype\]: "greater than" cannot compare values of the datatype string \| it needs a datatype such as int; /],
    [comparing('datatype="int"', "5.0"), "error", '15:3 error[oval-datatype]: a value of the datatype int must be a whole number, not "5.0"'],
    [comparing('datatype="int" operation="less than"', "9223372036854775808"), "error", /must be a number that fits in 64 bits/],
    [comparing('datatype="int"', "5 "), "true", ""],
    [filtering('<ind:instance datatype="int">1 </ind:instance>'), "true", ""],
    [comparing('datatype="boolean" operation="not equal"', "True"), "false", '15:3 error[oval-datatype]: a value of the datatype boolean must be "true" or "false", not "True"'],
    [reading(literal("1"), 'datatype="int" operation="greater than"'), "error", /^15:3 error\[oval-datatype\]: "greater than" cannot compare values of the datatype string .* \| "v" is declared as string at 17:1$/],
    [reading(literal("1"), 'operation="greater than"', "int"), "true", '15:3 warning[oval-datatype]: the datatype here is string, and that of "v" is int | OpenSCAP compares the values as int | "v" is declared as int at 17:1'],
    [[...filtering('<ind:instance datatype="int" operation="greater than" var_ref="v"/>'), ...adding(local(literal("0")))], "true", /^17:37 warning\[oval-datatype\]: the datatype here is int, and that of "v" is string \| OpenSCAP compares the values as int/],
    [reading(literal("five"), 'datatype="int"', "int"), "error", '17:39 error[oval-datatype]: a value of the datatype int must be a whole number, not "five" | it is read at 15:3 | "v" is declared as int at 17:1'],
    [reading(`<arithmetic arithmetic_operation="add"><literal_component datatype="int">2</literal_component>\n${literal("3")}</arithmetic>`, 'datatype="int"', "int"), "true", '18:1 warning[oval-datatype]: <arithmetic> needs datatype="int" or "float" on its literals'],

    [['object_ref="o"', 'object_ref="p"', ...adding(FILE_OBJECT)], "unknown", '7:27 error[oval-type]: <ind:textfilecontent54_test> needs <ind:textfilecontent54_object>, and "p" is <unix:file_object> | "p" is defined at 17:1'],
    [[OBJECT_BODY, "<set><object_reference>p</object_reference></set>", ...adding(FILE_OBJECT)], "error", /^10:26 error\[oval-type\]: <ind:textfilecontent54_object> needs <ind:textfilecontent54_object>, and "p" is <unix:file_object>/],
    [[/textfilecontent54_state/g, "variable_state", /subexpression/g, "value"], "unknown", /^7:53 error\[oval-type\]: <ind:textfilecontent54_test> needs <ind:textfilecontent54_state>, and "s" is <ind:variable_state>/],
    [[/textfilecontent54_state/g, "textfilecontent_state"], "true", /^7:53 warning\[oval-type\]: /],
    [reading('<object_component object_ref="o" item_field="subexpression"/>'), "true", ""],
    [reading('<object_component object_ref="o" item_field="subexpresion"/>'), "error", '17:75 error[oval-type]: the items of <ind:textfilecontent54_object> have no field "subexpresion" | did you mean "subexpression"? | "o" is defined at 9:1'],
    [reading('<object_component object_ref="o" item_field="text" record_field="a"/>'), "error", /error\[oval-type\]: .* "text" is no record, so it has no record_field/],

    [["</criteria>", '<extend_definition definition_ref="foo"/></criteria>'], "not evaluated", /^\d+:\d+ error\[oval-cycle\]: "foo" needs itself: foo -> foo$/],
    [[...reading('<variable_component var_ref="w"/>'), ...adding(local('<variable_component var_ref="v"/>', "string", "w"))], "none", '18:71 error[oval-cycle]: "w" needs itself: w -> v -> w | "v" names "w" at 17:71'],
    [[OBJECT_BODY, "<set><object_reference>o</object_reference></set>"], "none", /error\[oval-cycle\]: "o" needs itself: o -> o$/],

    [reading(`<arithmetic arithmetic_operation="add">${'<literal_component datatype="version">1</literal_component>'.repeat(2)}</arithmetic>`), "error", /^17:81 error\[oval-datatype\]: <arithmetic> needs/],
    [comparing('datatype="ios_version"', "5"), "not evaluated", "15:22 warning[oval-scanner]: OpenSCAP cannot compare values of the datatype ios_version"],
    [[VALUE, ""], "unknown", "14:1 warning[oval-scanner]: <ind:textfilecontent54_state> is empty, so OpenSCAP cannot tell whether anything matches it"],
    [[">/etc/f", ">\n/etc/f"], "false", '10:3 warning[oval-scanner]: the path "\\n/etc/f" does not start with "/", so OpenSCAP will not find the file'],
    [["<ind:filepath>/", `<ind:filepath ${MATCH}>^`], "false", /^10:3 warning\[oval-scanner\]: the path "\^etc\/f" does not start/],
    [["<ind:filepath>", '<ind:behaviors recurse_direction="down"/><ind:filepath>'], "true", /^10:18 warning\[oval\]: recurse_direction is ignored, as the object has a filepath/],
    [['check="all"', 'check="all" check_existence="none_exist"', ">5<", ">6<"], "false", /^7:31 warning\[oval\]: with check_existence="none_exist", the state is ignored/],
    [[...comparing('var_ref="v"', "6"), ...adding(local(literal("5")))], "true", '15:3 warning[oval]: the text "6" is ignored, as <ind:subexpression> has a var_ref'],
  ])("case %# gets the diagnostic that the scanner's verdict calls for", async (edits, verdict, expected) => {
    const { said, xml } = await rendered(edited(...edits));
    if (typeof expected === "string") expect(said).toBe(expected);
    else expect(said).toMatch(expected);
    expect(verdictOf(xml)).toBe(verdict);
  });

  const ofFile = (body) => fileCheck("foo", "/etc/f").replace(/<unix:filepath>.*<\/unix:filepath>/, body);
  const symlink = fileCheck("foo", "/etc/f").replaceAll("unix:file_", "unix:symlink_");
  test.each([
    [ofFile('<unix:behaviors recurse="none"/><unix:path>/etc</unix:path><unix:filename>f</unix:filename>'), {}, "false", /error\[oval-scanner\]: OpenSCAP does not know recurse="none"/],
    [ofFile('<unix:path>/etc</unix:path><unix:filename xsi:nil="true"/>'), {}, "true", /^$/],
    [ofFile('<unix:path>/etc</unix:path><unix:filename xsi:nil="1"/>'), {}, "false", /warning\[oval-scanner\]: OpenSCAP does not take xsi:nil="1" for nil/],
    [symlink, { [PRODUCT]: product('target_oval_version_str: "5.10"\n') }, "unknown", /<unix:symlink_object> needs OVAL 5.11, and the product declares 5.10 \| .* at products\/acme\/product.yml:3:1$/],
  ])("a check of a file, case %#", async (text, files, verdict, expected) => {
    const { said, xml } = await rendered(text, files);
    expect(said).toMatch(expected);
    expect(verdictOf(xml)).toBe(verdict);
  });
});

describe("the options of a variable", () => {
  const VARIABLE = "content/guide/var_x.var";
  const variable = (type, options) =>
    `title: X\ndescription: What.\ntype: ${type}\noptions:\n  ${options.join("\n  ")}\n`;
  const external = (attributes, datatype, body = "") =>
    edited(
      ...comparing(`var_ref="var_x" ${attributes}`),
      ...adding(`<external_variable id="var_x" datatype="${datatype}">${body}</external_variable>`),
    );
  const choosing = { [BASE]: profile(["foo", "var_x=odd"]) };

  test("one that is no pattern is a warning, until a profile chooses it", async () => {
    const files = {
      [OVAL]: external(MATCH, "string"),
      [VARIABLE]: variable("string", ["default: a", 'odd: "(a"']),
    };
    expect((await buildTree(makeTree(files))).diagnostics).toMatchObject([
      { severity: "warning", code: "oval-pattern" },
    ]);
    expect(await briefFailure({ ...files, ...choosing })).toMatch(
      new RegExp(
        `^${VARIABLE}:6:8 error\\[oval-pattern\\]: .* "\\(a" does not compile.*\\n +note: it is read at ${OVAL}:15:3`,
      ),
    );
  });

  test("they must be of the datatype", async () => {
    const files = {
      [OVAL]: external('datatype="int"', "int"),
      [VARIABLE]: variable("number", ["default: 1", "odd: 1.5"]),
    };
    expect(await briefFailure({ ...files, ...choosing })).toContain(
      `${VARIABLE}:6:8 error[oval-datatype]: a value of the datatype int must be a whole number, not "1.5"`,
    );
  });

  test("they must be among the possible values", async () => {
    const text = external("", "string", '<possible_value hint="h">a</possible_value>');
    expect(await briefFailure({ [OVAL]: text, [VARIABLE]: variable("string", ["default: b"]) })).toContain(
      'error[oval-datatype]: OVAL allows only "a" for this variable, not "b"',
    );
  });

  test("one that makes a number text is named where the number is compared", async () => {
    const text = external('datatype="int" operation="less than"', "int");
    const messages = await briefFailure({
      [OVAL]: text,
      [VARIABLE]: variable("string", ["default: 1", "odd: never"]),
    });
    expect(messages).toContain(`${OVAL}:15:3 error[oval-datatype]: "less than" cannot compare`);
    expect(messages).toContain(`it is read as a string, because of the option at ${VARIABLE}:6:8`);
  });
});

describe("which mistakes stop a build", () => {
  const badPattern = (id) => fileCheck(id, "/(").replace("<unix:filepath>", `<unix:filepath ${MATCH}>`);

  test.each([
    ["a shared check", { "content/checks/spare.xml": badPattern("spare") }],
    [
      "an unselected rule",
      { "content/guide/bar/rule.yml": rule(), "content/guide/bar/oval/shared.xml": badPattern("bar") },
    ],
    ["an unused state", { [OVAL]: edited(...adding('<unix:file_state id="spare" operator="or"/>')) }],
    [
      "an unused test",
      {
        [OVAL]: edited(
          ...adding('<unix:file_test id="spare" check="all"><unix:object object_ref="o"/></unix:file_test>'),
        ),
      },
    ],
  ])("one in %s stops only a strict build", async (_, files) => {
    const root = makeTree(files);
    expect(await buildTree(root)).toMatchObject({ ok: true, messages: "" });
    expect(await buildTree(root, { strict: true })).toMatchObject({
      ok: false,
      messages: expect.stringContaining("[oval-"),
    });
  });

  test("one in a cached check stops the build that first needs it", async () => {
    const root = makeTree({ "content/checks/spare.xml": badPattern("spare") });
    expect((await buildTree(root)).ok).toBe(true);
    writeFiles(root, { [OVAL]: definition("foo", '<extend_definition definition_ref="spare"/>') });
    expect((await buildTree(root)).messages).toMatch(
      /^content\/checks\/spare.xml:7:\d+ error\[oval-pattern\]/,
    );
  });

  test("one in a platform's check stops it too", async () => {
    const messages = await failure({
      [FOO]: rule("platform: odd\n"),
      "content/applicability/odd.yml": 'name: "cpe:/a:odd"\ntitle: Odd\ncheck_id: odd\n',
      "content/checks/odd.xml": badPattern("odd"),
    });
    expect(messages).toMatch(/^content\/checks\/odd.xml:7:\d+ error\[oval-pattern\]/);
  });

  test("a template's parameter is traced to the rule", async () => {
    const messages = await failure({
      [FOO]: rule('template: {name: file, vars: {path: "/("}}\n'),
      "content/templates/file/template.yml": "supported_languages: [oval]\n",
      "content/templates/file/oval.template": badPattern("{{{ _RULE_ID }}}").replace("/(", "{{{ PATH }}}"),
    });
    expect(messages).toContain(`used at ${FOO}:5`);
  });

  test("the files of the macros that wrote it are named", async () => {
    const messages = await failure({
      [OVAL]: edited(VALUE, "{{{ outer() }}}"),
      "content/macros/a.jinja": "{{% macro outer() %}}{{{ inner() }}}{{% endmacro %}}",
      "content/macros/b.jinja": "{{% macro inner() %}}<ind:txet/>{{% endmacro %}}",
      "content/macros/c.jinja": "{{% macro spare() %}}{{% endmacro %}}",
    });
    expect(messages).toMatch(
      /"outer", at content.macros.a.jinja:1:22\n.*"inner", at content.macros.b.jinja:1:22$/,
    );
  });

  test("a mismatch between two files names both", async () => {
    const messages = await briefFailure({
      [OVAL]: edited('object_ref="o"', 'object_ref="object_other"'),
      "content/checks/other.xml": fileCheck("other", "/x"),
    });
    expect(messages).toMatch(
      new RegExp(`^${OVAL}:7:27 error.*\\n +note: "object_other" is defined at content/checks/other.xml:7:5`),
    );
  });

  test("of two declarations of an external variable, the one that counts is named", async () => {
    const { messages } = await buildTree(
      makeTree({
        [BASE]: profile(["bar", "foo"]),
        "content/guide/var_x.var": "title: X\ndescription: What.\ntype: string\noptions: {default: 1}\n",
        "content/guide/bar/rule.yml": rule(),
        "content/guide/bar/oval/shared.xml": valueCheck("bar", "var_x", "string", 1),
        [OVAL]: edited(
          ...comparing('var_ref="var_x" datatype="int"'),
          ...adding('<external_variable id="var_x" datatype="int"/>'),
        ),
      }),
    );
    expect(messages).toContain('"var_x" is declared as string at content/guide/bar/oval/shared.xml:');
  });

  test("a variant's platform is checked at its own line, though the rule holds a copy", async () => {
    const messages = await briefFailure({
      [FOO]: rule("polymorphism: merged\nvariants: [{id: a, platform: not odd}, {id: b, platform: odd}]\n"),
      [OVAL]: SOUND,
      "content/applicability/odd.yml": 'name: "cpe:/a:odd"\ntitle: Odd\ncheck_id: odd\n',
      "content/checks/odd.xml": fileCheck("odd", "/x").replaceAll("unix:file_object", "unix:symlink_object"),
    });
    expect(messages.match(/^\S+ error\[[\w-]+/gm)).toEqual(["content/checks/odd.xml:6:68 error[oval-type"]);
  });

  test("a platform's check gets no value from a profile", async () => {
    const { messages } = await buildTree(
      makeTree({
        [FOO]: rule("platform: odd\n"),
        "content/applicability/odd.yml": 'name: "cpe:/a:odd"\ntitle: Odd\ncheck_id: odd\n',
        "content/checks/odd.xml": valueCheck("odd", "var_x", "int", 1),
      }),
    );
    expect(messages).toContain(`warning[oval-scanner]: a platform's check reads "var_x"`);
  });

  test("the declared version of OVAL must be one", async () => {
    expect(
      await briefFailure({ [OVAL]: SOUND, [PRODUCT]: product("target_oval_version_str: latest\n") }),
    ).toContain(
      `${PRODUCT}:3:1 error[oval-schema]: target_oval_version_str must be a version such as "5.11.2", not "latest"`,
    );
  });

  test("a long chain of variables, each twice the last, is checked to the end", async () => {
    const link = (at) => `<variable_component var_ref="v${at}"/>`;
    const chain = Array.from({ length: 12_000 }, (_, at) =>
      local(`<concat>${link(at + 1).repeat(2)}</concat>`, "string", `v${at}`),
    );
    const last = local(link(0), "string", `v${chain.length}`);
    const { said } = await rendered(
      edited(...reading(link(0), MATCH), ...adding([...chain, last].join("\n"))),
    );
    expect(said).toMatch(
      /^\d+:\d+ error\[oval-cycle\]: "v12000" needs itself: v12000 -> v0 -> v1 .* -> \.\.\. -> v12000 /,
    );
  });
});
