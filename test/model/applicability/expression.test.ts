import fc from "fast-check";
import { expect, test } from "vitest";
import { expressionId, formatExpression } from "../../../src/model/applicability/expression.ts";
import { expressionKey, normalize } from "../../../src/model/applicability/normalize.ts";
import { parseExpression } from "../../../src/model/applicability/parse.ts";
import { assignments, atom, expressionsOver, holds, SEEDED } from "./expressions.ts";

const NAMES = ["a", "b", "c", "d"];

test("an expression parses back from its text", () => {
  const versionTests = ["!=1.0~rc1", "<9", "<=2:1.4-3.el9", "==1.2+dfsg", ">7^1", ">=8.7"].map((text) => {
    const [, comparison, version] = /^(\D+)(.*)$/.exec(text);
    return { comparison, version };
  });
  const atoms = fc.record({
    kind: fc.constant("atom"),
    name: fc.constantFrom("package", "not_s390x", "android", "os-release.x"),
    argument: fc.constantFrom(undefined, "openssh-server", "libstdc++", "or"),
    versions: fc.subarray(versionTests),
  });
  fc.assert(
    fc.property(expressionsOver(atoms), (expression) => {
      expect(parseExpression(formatExpression(expression))).toEqual(expression);
    }),
    SEEDED,
  );
});

test("normalizing keeps the meaning", () => {
  fc.assert(
    fc.property(expressionsOver(fc.constantFrom(...NAMES.map(atom))), (expression) => {
      const table = (subject) => assignments(NAMES).map((truth) => holds(subject, (name) => truth[name]));
      expect(table(normalize(expression))).toEqual(table(expression));
    }),
    SEEDED,
  );
});

test.each([
  ["a or b and not c", "a or (b and not c)"],
  ["!a && b || ~c & d | e", "(not a and b) or (not c and d) or e"],
  ["a AND NOT (b Or c)", "a and not (b or c)"],
  ["package[OpenSSH] >= 8.7, < 9", "package[openssh]<9,>=8.7"],
])("%s is read as %s", (source, read) => {
  expect(formatExpression(parseExpression(source))).toBe(read);
});

test.each([
  ["b and a and b", "a and b"],
  ["a and (a or b)", "a"],
  ["a and not (b or not c)", "a and c and not b"],
  ["not not a", "a"],
])("%s is published as %s", (source, published) => {
  expect(formatExpression(normalize(parseExpression(source)))).toBe(published);
});

test("keys ignore the order of operands, and keep the brackets that ids drop", () => {
  const [left, swapped, right] = ["(a and b) or c", "c or (b and a)", "a and (b or c)"].map(parseExpression);
  expect(expressionKey(left)).toBe(expressionKey(swapped));
  expect(expressionId(left)).toBe(expressionId(right));
  expect(expressionKey(left)).not.toBe(expressionKey(right));
});

test.each([
  ["", "expected a platform, found the end", 0],
  ["a and or b", 'expected a platform, found "or"', 6],
  ["(a or b", 'expected ")", found the end', 7],
  ["a b", 'expected "and" or "or", found "b"', 2],
  ["a or b=1", '"=1" needs one of == != <= >= < >', 5],
  ["a>=new", '"new" is not a version', 0],
  ["a[$x]", '"a[$x]" is not a platform', 0],
  ["(".repeat(5000), "it is longer than 1000 words", 0],
])("mistake %# is named and placed", (source, message, offset) => {
  expect(() => parseExpression(source)).toThrow(expect.objectContaining({ message, offset }));
});
