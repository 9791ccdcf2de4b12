import { expect, test } from "vitest";
import { compareForms, FORM_CHECKS } from "../../../src/compare/diff/form/compare.ts";
import { parseStream } from "../../../src/compare/stream/read.ts";
import { content } from "../../support/cli.ts";
import { scratch, writeFiles } from "../../support/tree.ts";

const OVAL = "http://oval.mitre.org/XMLSchema/oval-definitions-5";
const fix = (language) => `<x:fix id="r" system="urn:xccdf:fix:script:${language}">a: 1</x:fix>`;
const exported = (name) => `<x:check-export export-name="${name}" value-id="${name}"/>`;
const question = (id) =>
  `<boolean_question id="${id}"><question_text>Look.\nIs it off?\n</question_text></boolean_question>`;
const oval = (id) =>
  `<ds:component id="${id}"><oval_definitions><definitions><definition id="${id}"/></definitions></oval_definitions></ds:component>`;

const STREAM = `<ds:data-stream-collection xmlns:ds="http://scap.nist.gov/schema/scap/source/1.2">
<ds:data-stream scap-version="1.3"/>
<ds:component id="x"><x:Benchmark xmlns:x="http://checklists.nist.gov/xccdf/1.2" id="bench">
  <x:platform idref="cpe:/a:one"/><x:platform idref="cpe:/o:two"/>
  <x:metadata><source>Acme</source></x:metadata>
  <x:Profile id="base">
    <x:version>1.0</x:version>
    <x:platform idref="cpe:/a:3"/><x:platform idref="cpe:/o:4"/>
    <x:select idref="r" selected="true"/>
  </x:Profile>
  <x:Value id="var_a"><x:value selector="a">1</x:value><x:value selector="b">2</x:value><x:value>1</x:value></x:Value>
  <x:Rule id="r">
    <x:title>A rule</x:title>
    <x:description>Set <code>this</code>:<br/><pre>limit <x:sub idref="var_a" use="legacy"/></pre><a href="u" class="c">see</a></x:description>
    <x:rationale><pre>a<pre>b</pre>c</pre></x:rationale>
    <x:reference href="n">1</x:reference><x:reference href="n">2</x:reference>
    ${fix("sh")}${fix("kubernetes")}${fix("ignition")}
    <x:check system="${OVAL}">${exported("root")}${exported("var_b")}${exported("var_a")}<x:check-content-ref href="o" name="rules"/></x:check>
  </x:Rule>
</x:Benchmark></ds:component>
${oval("rules")}${oval("platforms")}
<ds:component id="q"><ocil><questions>${question("q1")}${question("q2")}${question("q3")}</questions></ocil></ds:component>
</ds:data-stream-collection>`;

const swap = (first, second) => [first + second, second + first];

function differing(from, to) {
  const changed = STREAM.replaceAll(from, to);
  expect(changed).not.toBe(STREAM);
  const [a, b] = [STREAM, changed].map((text) => parseStream(Buffer.from(text)));
  return compareForms(a, b).map(({ check, part }) => `${check} ${part}`);
}

const CHANGES = [
  ["prefixes xmlns:xccdf-1.2", /(?<=<\/?)x:|(?<=xmlns):x/g, ""],
  ["first-oval Rule check", ...swap(oval("rules"), oval("platforms"))],
  [
    "first-platform Benchmark",
    ...swap('<x:platform idref="cpe:/a:one"/>', '<x:platform idref="cpe:/o:two"/>'),
  ],
  ["first-platform Profile", ...swap('<x:platform idref="cpe:/a:3"/>', '<x:platform idref="cpe:/o:4"/>')],
  ["first-fix Rule fix", ...swap(fix("kubernetes"), fix("ignition"))],
  ["first-fix Rule fix id", '<x:fix id="r"', "<x:fix"],
  ["list-order Profile selections", 'selected="true"', 'selected="1"'],
  [
    "list-order Value options",
    ...swap('<x:value selector="a">1</x:value>', '<x:value selector="b">2</x:value>'),
  ],
  ["list-order Rule exports", ...swap(exported("var_b"), exported("var_a"))],
  [
    "list-order Rule references",
    ...swap('<x:reference href="n">1</x:reference>', '<x:reference href="n">2</x:reference>'),
  ],
  ["profile-metadata Profile version", ">1.0<", ">1.1<"],
  ["question-last-line Question", "off?\n", "off?"],
  ["question-lines Question", "Look.\n", "Look. "],
  ["prose-space Rule title", "A rule", "A  rule"],
  ["prose-space Rule description", '"legacy"/></pre>', '"legacy"/>\n    </pre>'],
  ["prose-attributes Rule description", ' use="legacy"', ""],
  ["prose-attributes Rule description", 'href="u" class="c"', 'class="c" href="u"'],
  ["scap-metadata dc:source", "<source>Acme</source>", ""],
  ["scap-version @scap-version", '"1.3"', '"1.2"'],
];

test.each(CHANGES)("finds %s, and nothing else", (found, from, to) => {
  expect(differing(from, to)).toEqual([found]);
});

test("each check has such a test", () => {
  expect(new Set(CHANGES.map(([found]) => found.split(" ")[0]))).toEqual(
    new Set(FORM_CHECKS.map(({ id }) => id)),
  );
});

test.each([
  ["space around tags", "Set <code>this</code>:<br/>", "\n Set\n<code> this </code> :<br/>\n  "],
  ["a line break that opens <pre>", "<pre>limit", "<pre>\nlimit"],
  ["space after a nested <pre>", "</pre>c</pre>", "</pre>c\n    </pre>"],
  ["the indentation of a question", "\nIs it off?\n", "\n  Is it off? \n    "],
  ["the place of a Bash fix", ...swap(fix("sh"), fix("kubernetes"))],
  ["the place of an internal variable", ...swap(exported("root"), exported("var_b"))],
  ["what the metadata says", "Acme", "Other"],
  ["other words, which are a difference in meaning", "limit ", "bound  "],
  ["another platform, which is one too", "cpe:/a:one", "cpe:/a:five"],
])("ignores %s", (_, from, to) => {
  expect(differing(from, to)).toEqual([]);
});

test("--form folds alike differences, and fails on them; without it they do not show", () => {
  const root = writeFiles(scratch(), { "a.xml": STREAM, "b.xml": STREAM.replaceAll("off?\n", "off?") });
  const diff = (...args) => content(root, ["diff", "a.xml", ...args]);

  const { status, stdout } = diff("b.xml", "--form");
  expect(status).toBe(1);
  expect(stdout).toContain(
    'form question-last-line Question: q1 and 2 others\n  Compliance Operator: It drops the last line of a question.\n  -""\n  +"Is it off?"\n',
  );
  expect(stdout).toMatch(
    /^question-last-line +Question +Compliance Operator +3\n\n3 differences of form\.\n$/m,
  );

  const plain = diff("b.xml", "--json");
  expect(plain.status).toBe(0);
  expect(JSON.parse(plain.stdout)).not.toHaveProperty("form");
  expect(JSON.parse(diff("b.xml", "--form", "--json").stdout)).toMatchObject({
    identical: true,
    form: [{ check: "question-last-line", count: 3, example: { subject: "q1", a: "", b: "Is it off?" } }],
  });
  expect(diff("a.xml", "--form")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No difference of form."),
  });
});
