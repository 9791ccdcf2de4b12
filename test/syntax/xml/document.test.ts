import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDocument } from "../../../src/syntax/xml/document.ts";
import { parseFragment, XmlError } from "../../../src/syntax/xml/fragment.ts";

const withoutEnds = (node) =>
  JSON.parse(JSON.stringify(node, (key, value) => (key === "end" ? undefined : value)));

function outcome(read) {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof XmlError) return cause;
    throw cause;
  }
}

test("order, white space and the spelling of values are kept", () => {
  const text = `<?xml version="1.0"?>\r\n<a n="007" b='1\r\n2&#10;'> 1.10<!-- & --><![CDATA[&lt;]]>&amp;lt;<?p it's?>\r\n<b>true</b></a>`;
  const root = parseDocument(text);
  expect(root).toMatchObject({
    attributes: { n: "007", b: "1 2\n" },
    children: [" 1.10&lt;&lt;\n", { name: "b", children: ["true"] }],
  });
  expect(text.slice(root.children[1].offset, root.children[1].end)).toBe("<b>true</b>");
});

test.each([
  ['<a><!DOCTYPE a [<!ENTITY b "c">]></a>', "a DOCTYPE or other declaration is not allowed", 3],
  ['<a b="&nbsp;"/>', 'XML has no entity "&nbsp;"', 6],
  ["<a>&#0;</a>", 'XML has no entity "&#0;"', 3],
  ["<a>\x1b</a>", "the character U+001B cannot be written in XML", 3],
  ['<a><b c="<"/></a>', 'the "c" of <b> cannot hold "<"', 3],
  ['<a b="1" b="2"/>', "this is not well-formed XML: Attribute 'b' is repeated", 9],
  ["<a><!-- x</a>", '"<!--" is never closed with "-->"', 3],
  ["<a/><!-- x --> y", "there is text outside the root element", 15],
  ["<![CDATA[x]]><a/>", "there is text outside the root element", 0],
  ["<a>".repeat(201) + "</a>".repeat(201), "elements are nested more than 200 deep", 600],
])("bad XML is refused with its place: %#", (text, message, offset) => {
  expect(outcome(() => parseDocument(text))).toMatchObject({ message, offset });
});

test("the library and the reader of fragments accept the same content, and read it alike", () => {
  const pieces = [
    ...["<a>", "</a>", "<b/>", "<a>x</a>", `<b c="1\t&#10;" d='>'/>`, "<b ", 'c="', '"', "/>", "<?p ", "?>"],
    ...["<!--", "-->", "<![CDATA[", "]]>", "<!-- <a> -->", "<![CDATA[<&]]>", "&amp;", "&#x41;", "&x;"],
    ..."<>&' \n",
  ];
  const content = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
  fc.assert(
    fc.property(content, (inner) => {
      const text = `<r>${inner}</r>`;
      const expected = outcome(() => parseFragment(text)[0]);
      if (expected instanceof XmlError) expect(() => parseDocument(text)).toThrow(XmlError);
      else expect(withoutEnds(parseDocument(text))).toEqual(expected);
    }),
    { seed: 611, numRuns: 5000 },
  );
});
