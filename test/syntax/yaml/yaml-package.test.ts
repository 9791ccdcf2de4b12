import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { parseYaml } from "../../../src/syntax/yaml/index.ts";
import { STANDARD, trees } from "./documents.ts";

test.each(STANDARD)("agrees with the yaml package on %j", (text) => {
  expect(parseYaml(text).value).toEqual(parse(text, { merge: true }));
});

test("reads what the yaml package writes, in any style", () => {
  const word = fc.constantFrom(
    "a",
    "word",
    "it's",
    '"q"',
    "#",
    "- x",
    "k: v",
    "[",
    "}",
    ",",
    "\\",
    "é",
    "*",
    "|",
  );
  const line = fc.array(word, { maxLength: 40, size: "max" }).map((words) => words.join(" "));
  const key = fc.array(word, { maxLength: 3 }).map((words) => words.join(" "));
  const text = fc.array(line, { maxLength: 4 }).map((lines) => lines.join("\n"));
  const style = fc.record({
    defaultStringType: fc.constantFrom(
      "PLAIN",
      "QUOTE_SINGLE",
      "QUOTE_DOUBLE",
      "BLOCK_LITERAL",
      "BLOCK_FOLDED",
    ),
    defaultKeyType: fc.constant("PLAIN"),
    collectionStyle: fc.constantFrom("any", "flow"),
    indent: fc.integer({ min: 2, max: 5 }),
    indentSeq: fc.boolean(),
    // Its writer garbles text that is indented nearly as far as the line is wide.
    lineWidth: fc.constantFrom(0, 80),
    directives: fc.boolean(),
  });
  const data = fc.array(trees(fc.oneof(text, fc.integer(), fc.constant(null)), key), { maxLength: 4 });
  fc.assert(
    fc.property(data, style, (value, options) => {
      expect(parseYaml(stringify(value, options)).value).toEqual(value);
    }),
    { seed: 3, numRuns: 1000 },
  );
});
