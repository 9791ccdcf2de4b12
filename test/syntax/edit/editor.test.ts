import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { blocksOf } from "../../../src/syntax/edit/blocks.ts";
import {
  addEntry,
  addItem,
  appendItems,
  removeMember,
  replaceMember,
} from "../../../src/syntax/edit/collections.ts";
import { blockAt, endOfValue } from "../../../src/syntax/edit/members.ts";
import { spell } from "../../../src/syntax/edit/spell.ts";
import { hasTags } from "../../../src/syntax/jinja/tags.ts";
import { parseYaml } from "../../../src/syntax/yaml/index.ts";
import { awkwardText, sample } from "../yaml/documents.ts";

describe("a path leads to its value", () => {
  test.each([
    ["a:\n  b: one\n    two # note\nc: 1\n", ["a", "b"], "one\n    two"],
    ['a: "x\\" # y" # note\n', ["a"], '"x\\" # y"'],
    ["a: &x |\n  # text\n# note\nb: 1\n", ["a"], "&x |\n  # text"],
    ["a: {b: [x, # ]\n  {c: 'y, z'}]}\n", ["a", "b", 1, "c"], "'y, z'"],
    ["a:\n  [b: 1]\n", ["a", 0, "b"], "1"],
    ["--- {a: 1, a: 2}\n", ["a"], "2"],
    ["a: &x {b: 1}\nc:\n  <<: [*x]\n", ["c", "b"], "1"],
    ["? a\n: b: 1\n  c: 2\n", ["a", "c"], "2"],
    ['"\\x61": 1\n', ["a"], "1"],
    ["a:b#c: 1\n", ["a:b#c"], "1"],
    ['{{% if x == "%}}" %}}\na: [{{{ {"b": {"c": [1]}}}}}, d]\n{{% endif %}}\n', ["a", 1], "d"],
  ])("in %j", (text, path, value) => {
    const block = blockAt(text, path);
    expect(text.slice(block.valueStart, endOfValue(text, block))).toBe(value);
  });
});

describe("as the yaml package reads the result", () => {
  const key = fc.constantFrom("a", "b", "two words", "c:d", "e#f", "it's", "[g]");
  const scalar = fc.constantFrom(
    1,
    "x",
    "",
    "y # z",
    "a: b",
    "- c",
    "one\n# two\n",
    `"'`,
    "[",
    "word ".repeat(30),
  );
  const { mapping } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie("value"), { maxLength: 3 }), tie("mapping")),
    mapping: fc.dictionary(key, tie("value"), { minKeys: 2, maxKeys: 3, noNullPrototype: true }),
  }));
  const style = fc.record({ collectionStyle: fc.constantFrom("any", "flow"), indentSeq: fc.boolean() });
  const pathsIn = (value) =>
    Object.entries(typeof value === "object" ? value : {}).flatMap(([step, inner]) => [
      ...(Array.isArray(value) ? [] : [[step]]),
      ...pathsIn(inner).map((path) => [step, ...path]),
    ]);

  test.each([
    ["replacing a key", (text, block) => replaceMember(text, block, "new: 0"), { new: 0 }],
    ["removing a key", removeMember, {}],
  ])("%s changes nothing else", (_, edit, added) => {
    for (const [data, options] of sample(fc.tuple(mapping, style), 150)) {
      const text = stringify(data, options);
      for (const path of pathsIn(data)) {
        const expected = JSON.parse(JSON.stringify(data));
        const parent = path.slice(0, -1).reduce((value, step) => value[step], expected);
        Reflect.deleteProperty(Object.assign(parent, added), path.at(-1));
        expect(parse(edit(text, blockAt(text, path))), `${path} in\n${text}`).toEqual(expected);
      }
    }
  });

  test("a spelled value is the same value, and holds no Jinja", () => {
    for (const text of [...sample(awkwardText, 500), "{{{ x }}}", "a{{%", "a, b", "a[0]", "yes", "8.10"]) {
      const document = `a: ${spell(text)}\nb: ${spell([text, { c: text }])}\n`;
      const expected = { a: text, b: [text, { c: text }] };
      expect([parse(document), parseYaml(document).value, hasTags(document)]).toEqual([
        expected,
        expected,
        false,
      ]);
    }
  });
});

test.each([
  ["list:\n  - a\n  - c\n", "list:\n  - a\n  - b\n  - c\n"],
  ["list:\n{{% if x %}}\n  - a\n{{% endif %}}\n", "list:\n  - b\n{{% if x %}}\n  - a\n{{% endif %}}\n"],
  ["list: []", "list: [b]"],
  ["list: ['{{ a }} #', ] # note\n", "list: ['{{ a }} #', b, ] # note\n"],
  ["list:\n  [a,\n   c # note\n  ]\n", "list:\n  [a,\n   c, b # note\n  ]\n"],
  ["other: 1", "other: 1\n\nlist:\n    - b\n"],
])("an item is added to %j", (before, after) => {
  expect(addItem(before, "list", "b")).toBe(after);
});

test("a value that is added between brackets is quoted if it has to be", () => {
  const text = "ids: {a: 1}\nlist: [a]\n";
  const blocks = blocksOf(text);
  expect(addEntry(text, blocks, { key: "ids", after: "" }, ["b", "c, d"])).toBe(
    'ids: {a: 1, b: "c, d"}\nlist: [a]\n',
  );
  expect(appendItems(text, blocks[1], ["b[0]", "c"], 2)).toBe('ids: {a: 1}\nlist: [a, "b[0]", c]\n');
});

test.each([
  ["list: [{{{ a }}}]\n", 6, 'cannot add to "list" as it is written'],
  ["list: {a: 1}\n", 6, 'cannot add to "list" as it is written'],
  [
    "{{% if x %}}\nlist: []\n{{% endif %}}\n",
    13,
    'cannot add to "list": it is repeated, or under a Jinja condition',
  ],
])("adding to %j is refused, with the place and the reason", (text, offset, message) => {
  expect(() => addItem(text, "list", "b")).toThrow(expect.objectContaining({ offset, message }));
});

test.each([
  ["a:\n  # why\n  b: 1 # one\nc: 2\n", "# why\n# one\nc: 2\n"],
  ["a: 1 {{# why #}}\nc: 2\n", "{{# why #}}\nc: 2\n"],
])("comments stay when a key is removed from %j", (before, after) => {
  expect(removeMember(before, blockAt(before, ["a"]))).toBe(after);
});
