import { expect, test } from "vitest";
import { dumpNodes, parseNodes, Verbatim } from "../../../src/syntax/yaml/index.ts";

test.each(["yes", "0644", "null", "1.10", "10:30", "2001-01-01", '!unsafe "{{ x }}"', "!!str 1", ""])(
  "keeps %j verbatim",
  (text) => {
    expect(parseNodes(`- ${text}`)).toStrictEqual([new Verbatim(text)]);
    expect(dumpNodes([new Verbatim(text)])).toBe(`${`- ${text}`.trimEnd()}\n`);
  },
);

test("reads as strings what PyYAML does", () => {
  expect(parseNodes("['yes', y, 1e3, 08, 1.2.3]")).toEqual(["yes", "y", "1e3", "08", "1.2.3"]);
});

test("an alias is a copy that can be edited alone", () => {
  const [original, copy] = parseNodes("- &a {b: [c]}\n- *a");
  copy.get("b").push("d");
  expect([original.get("b"), copy.get("b")]).toEqual([["c"], ["c", "d"]]);
});

test.each([
  ["a: 1\nb: 2\na: 3", "a: 3\nb: 2\n"],
  ["yes: a\ntrue: b\nyes: c", "true: b\nyes: c\n"],
  ["b: 1\n<<: {a: 2, b: 3}", "a: 2\nb: 1\n"],
  ["a: !vault |\n  x\n  y\n", 'a: !vault "x\\ny\\n"\n'],
  ["%TAG !e! tag:example.org,2000:\n--- !e!a b", "!<tag:example.org,2000:a> b\n"],
])("rewrites %j", (text, dumped) => {
  expect(dumpNodes(parseNodes(text))).toBe(dumped);
});

test("lays tasks out in block style", () => {
  const long = "word ".repeat(50).trim();
  const tasks = parseNodes(String.raw`[
    "(xccdf-var var_x)",
    {name: ${long}, file: {path: "{{ p }}", mode: "0644", force: yes, owner: }, tags: [a, [b, c], {d: e, f: []}]},
    {script: "one\n\n  two\n", indented: " one\ntwo", spaced: "one\n\n", bell: "\a", note: "it's: so", none: {}}
  ]`);
  expect(dumpNodes(tasks)).toBe(String.raw`- (xccdf-var var_x)

- name: ${long}
  file:
    path: '{{ p }}'
    mode: '0644'
    force: yes
    owner:
  tags:
  - a
  - - b
    - c
  - d: e
    f: []

- script: |
    one

      two
  indented: |2-
     one
    two
  spaced: "one\n\n"
  bell: "\u0007"
  note: 'it''s: so'
  none: {}
`);
});

test("a list that stands in several places is written at the margin of each", () => {
  const tags = ["a", "b"];
  const task = new Map([["tags", tags]]);
  expect(dumpNodes([task, new Map([["block", [task]]]), task])).toBe(
    "- tags:\n  - a\n  - b\n\n- block:\n  - tags:\n    - a\n    - b\n\n- tags:\n  - a\n  - b\n",
  );
});
