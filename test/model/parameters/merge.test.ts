import { expect, test } from "vitest";
import { Parameters } from "../../../src/model/parameters/merge.ts";
import { parseTypedYaml } from "../../../src/syntax/yaml/index.ts";

const layers = (texts) => new Parameters(texts.map((text) => ({ data: parseTypedYaml(text) })));

test.each([
  ["mappings merge", ["a: {x: 1, y: 1}", "a: {y: 2}"], { a: { x: 1, y: 2 } }],
  ["lists concatenate", ["a: [1, 2]", "a: [2]"], { a: [1, 2, 2] }],
  ["null replaces, and is replaced", ["a: [1]\nb: {x: 1}", "a:\nb:", "b: 3"], { a: null, b: 3 }],
  ["~key replaces", ["a: {x: [1], y: 1}", "a: {~x: {z: 1}, ~new: 2}"], { a: { x: { z: 1 }, y: 1, new: 2 } }],
  [
    "~item removes, and the last mention decides",
    ["a: [x, y, x, 22]", "a: [~x, ~y, ~22]", "a: [y]"],
    { a: ["y"] },
  ],
  ["~item may be a reference", ["a: [x, y]\nb: x", "a: ['~${b}']"], { a: ["y"], b: "x" }],
  ["a tilde can be escaped, and copied", ["a: ['\\~/x']\nb: ${a}"], { a: ["~/x"], b: ["~/x"] }],
  ["references see the final tree", ["a: ${b:c}!\nb: {c: 1}", "b: {c: 2}"], { a: "2!", b: { c: 2 } }],
  ["references nest", ["a: ${b:${k}}\nb: {c: [1]}\nk: c"], { a: [1], b: { c: [1] }, k: "c" }],
  ["siblings refer to each other", ["a: {x: 1, y: '${a:x}'}"], { a: { x: 1, y: 1 } }],
  [
    "a mapping merges over a reference",
    ["m: {x: 1, l: [1]}\nn: ${m}\no: ${n:l}", "n: {l: [2]}"],
    { m: { x: 1, l: [1] }, n: { x: 1, l: [1, 2] }, o: [1, 2] },
  ],
  [
    "an escape is undone once",
    ["a: \\${x}\nb: ${a}\nc: \\\\${d}\nd: 1"],
    { a: "${x}", b: "${x}", c: "\\1", d: 1 },
  ],
  ["other backslashes stay", ["a: ${b}\\d\\}\\\\}$\nb: 1"], { a: "1\\d\\}\\\\}$", b: 1 }],
  ["a replaced reference need not resolve", ["a: ${none}", "a: 1"], { a: 1 }],
  ["types", ["a: [true, 'true', no, 0644, 1.10, 7]"], { a: [true, "true", "no", "0644", "1.10", 7] }],
  ["any key", ["constructor: 1\n22: ${constructor}"], { constructor: 1, 22: 1 }],
])("%s", (_, texts, expected) => expect(layers(texts).all()).toEqual(expected));

const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: ["\${a${n}}", "\${a${n}}"]`).join("\n");

test.each([
  [["a: ${b}\nb: x${c:d}\nc: {d: '${a}'}"], "cycle: a -> b -> c:d -> a"],
  [["a: {b: '${a}'}"], "cycle: a:b -> a:b"],
  [["a: ['${a}']"], "cycle: a -> a"],
  [["a: [1]", "a: {x: 1}"], '"a" is a list, and a mapping cannot merge over it'],
  [["a: 1", "a: [1]"], '"a" is a scalar, and a list cannot merge over it'],
  [["a: {=b: 1}", "a: {~b: 2}"], '"a:b" is locked'],
  [["a: ${none}", "a: {x: 1}"], 'no parameter "none"'],
  [["a: ${constructor}"], 'no parameter "constructor"'],
  [["a: ${b"], 'has no "}"'],
  [[`a0: x\n${doubling}`], "expand to too much"],
])("mistake %# is refused", (texts, message) => expect(() => layers(texts).all()).toThrow(message));

test("a removal that removes nothing is pointed out", () => {
  const parameters = layers(["a: [~/.ssh]"]);
  expect(parameters.all()).toEqual({ a: [] });
  expect(parameters.warnings).toMatchObject([
    { message: '"a" has no item "/.ssh" to remove', at: { path: ["a", 0] } },
  ]);
});
