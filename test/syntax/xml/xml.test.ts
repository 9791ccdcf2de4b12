import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFragment } from "../../../src/syntax/xml/fragment.ts";
import { element } from "../../../src/syntax/xml/nodes.ts";
import { writeIndented, writeInline } from "../../../src/syntax/xml/write.ts";
import { readXml } from "../../support/stream.ts";

const SEEDED = { seed: 611, numRuns: 500 };
const PIECES = [..."<>&\"' \t\n\ra=/;é😀", "]]>", "<!--", "&amp;", "&#10;", "</a>", "$&", "007"];
const text = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1 });
const { tree } = fc.letrec((tie) => ({
  tree: fc.record({
    name: fc.constantFrom("a", "ind:b", "c-d.e_f"),
    attributes: fc.dictionary(fc.constantFrom("id", "xml:lang", "var_ref"), text),
    children: fc
      .array(fc.oneof({ maxDepth: 3 }, text, tie("tree")), { maxLength: 4 })
      .map((nodes) =>
        nodes.filter((node, at) => typeof node !== "string" || typeof nodes[at - 1] !== "string"),
      ),
  }),
}));

const withoutOffsets = (nodes) =>
  JSON.parse(JSON.stringify(nodes, (key, value) => (key === "offset" ? undefined : value)));

test.each([
  ["our reader", (xml) => withoutOffsets(parseFragment(xml))],
  ["fast-xml-parser", readXml],
])("%s reads back what was written", (_, read) => {
  fc.assert(
    fc.property(tree, (root) => {
      expect(read(writeInline(root).xml)).toEqual([root]);
    }),
    SEEDED,
  );
});

test("indenting adds space between elements, and none in text", () => {
  const prose = element("p", {}, " x ", element("b", {}, element("i")));
  const root = element("a", { absent: undefined }, element("list", {}, [element("item"), undefined]), prose);
  expect(writeIndented(root).xml).toBe(
    "<a>\n  <list>\n    <item/>\n  </list>\n  <p> x <b><i/></b></p>\n</a>",
  );
});

test("a fragment has many roots, comments, CDATA, references and either quote", () => {
  expect(
    parseFragment(`<?pi?>x<!-- <no> --><![CDATA[<&>]]>&#65;&#x42;&apos;<a b = '"\n' /><c></c >`),
  ).toEqual([
    "x<&>AB'",
    { name: "a", attributes: { b: '" ' }, children: [], offset: 52 },
    { name: "c", attributes: {}, children: [], offset: 66 },
  ]);
});

test.each([
  ["<a><b></a>", "expected </b>, found </a>", 6],
  ["x<a>", "<a> is never closed", 1],
  ["</a>", "</a> closes nothing", 0],
  ["1 < 2", '"<" starts no tag; write "&lt;" for the character', 2],
  ["a && b", '"&" starts no entity; write "&amp;"', 2],
  ['<a b="&nbsp;"/>', 'XML has no entity "&nbsp;"', 6],
  ["&#0;", 'XML has no entity "&#0;"', 0],
  ["&#xD800;", 'XML has no entity "&#xD800;"', 0],
  ["a\x1b", "the character U+001B cannot be written in XML", 1],
  ['<a b="1" b="2"/>', '<a> has "b" twice', 0],
  ["<a b=1/>", '<a> needs name="value" or ">" here; a value cannot hold "<"', 2],
  ["<!-- x", '"<!--" is never closed with "-->"', 0],
  ['<!DOCTYPE a [<!ENTITY b "c">]>', "a DOCTYPE or other declaration is not allowed", 0],
  ["<a>".repeat(5000), "elements are nested more than 200 deep", 600],
])("mistake %# is named and placed", (source, message, offset) => {
  expect(() => parseFragment(source)).toThrow(expect.objectContaining({ message, offset }));
});
