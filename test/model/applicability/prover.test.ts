import fc from "fast-check";
import { expect, test } from "vitest";
import { COMPARISONS, formatExpression } from "../../../src/model/applicability/expression.ts";
import { parseExpression } from "../../../src/model/applicability/parse.ts";
import { findSystem, formatSystem, TooHardError } from "../../../src/model/applicability/prover.ts";
import { satisfies } from "../../../src/model/applicability/versions.ts";

const theoryFor = (order) => ({
  schemeOf: () => ({ order, epoch: "0" }),
  exclusiveGroupsOf: ({ name }) => (["x86", "arm"].includes(name) ? ["architecture"] : []),
});
const example = (text, order = "rpm") => {
  const system = findSystem(parseExpression(text), theoryFor(order));
  return system && formatSystem(system);
};

test.each([
  ["p<8.7 and p>=8.7", undefined],
  ["p<=8.7 and p>=8.7", "p 8.7"],
  ["p>8 and p<9", "p 8.1"],
  ["p<8.7 and not p", undefined],
  ["not p<8.7 and not p>=8.7", "no p"],
  ["p==1.2 and p>1.2-3", "p 1.2-4"],
  ["p>8.7 and p<8.7p1", "p 8.7p0"],
  ["x86 and arm", undefined],
  ["(x86 or arm) and not x86", "no x86, arm"],
])("%s holds on: %s", (text, expected) => expect(example(text)).toBe(expected));

test("an expression that is too hard is refused", () => {
  const choices = Array.from({ length: 30 }, (_, n) => `(a${n} or b${n})`).join(" and ");
  expect(() => example(`${choices} and z and not z`)).toThrow(TooHardError);
});

const BOUNDS = ["1", "1.0", "1.1", "1.1p1", "2~rc1", "2", "2-1", "2-2", "1:0.5"];
const INSTALLED = [
  "0",
  "1",
  "1a",
  "1.0",
  "1.0.1",
  "1.1",
  "1.1a",
  "1.1p1",
  "1.5",
  "2~rc1",
  "2~rc2",
  "2",
  "3",
  "1:0.1",
  "1:0.5",
  "1:1",
].flatMap((version) =>
  (version === "2" ? ["0", "1", "1.1", "2", "3"] : ["1"]).map((release) => `${version}-${release}`),
);

const versionTest = fc.record({
  comparison: fc.constantFrom(...COMPARISONS),
  version: fc.constantFrom(...BOUNDS),
});
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.record({
      kind: fc.constant("atom"),
      name: fc.constantFrom("p", "p", "q"),
      versions: fc.array(versionTest, { maxLength: 2 }),
    }),
    fc.record({
      kind: fc.constant("atom"),
      name: fc.constantFrom("x86", "arm", "flag"),
      versions: fc.constant([]),
    }),
    fc.record({ kind: fc.constant("not"), operand: tie("expression") }),
    fc.record({
      kind: fc.constantFrom("and", "or"),
      operands: fc.array(tie("expression"), { minLength: 2, maxLength: 3 }),
    }),
  ),
}));

test.each(["rpm", "dpkg"])("the prover agrees with trying every system, in %s order", (order) => {
  const answers = new Map();
  const passes = (installed, test) => {
    const key = installed + test.comparison + test.version;
    if (!answers.has(key)) answers.set(key, satisfies(installed, test, { order, epoch: "0" }));
    return answers.get(key);
  };
  const isTrue = (node, system) => {
    if (node.kind === "not") return !isTrue(node.operand, system);
    if (node.kind === "atom")
      return Boolean(system[node.name]) && node.versions.every((test) => passes(system[node.name], test));
    return node.operands[node.kind === "and" ? "every" : "some"]((operand) => isTrue(operand, system));
  };
  const states = [false, ...INSTALLED];
  const systems = states.flatMap((p) =>
    states.flatMap((q) =>
      [{}, { x86: true }, { arm: true }].flatMap((arch) =>
        [true, false].map((flag) => ({ p, q, flag, ...arch })),
      ),
    ),
  );

  const seen = { possible: 0, impossible: 0 };
  for (const operands of fc.sample(fc.array(expression, { minLength: 2, maxLength: 4 }), {
    numRuns: 400,
    seed: 3,
  })) {
    const whole = { kind: "and", operands };
    const found = findSystem(whole, theoryFor(order));
    const text = formatExpression(whole);
    expect(found !== undefined, text).toBe(systems.some((system) => isTrue(whole, system)));
    if (found)
      expect(isTrue(whole, Object.fromEntries(found)) && !(found.get("x86") && found.get("arm")), text).toBe(
        true,
      );
    seen[found ? "possible" : "impossible"]++;
  }
  expect(Math.min(seen.possible, seen.impossible)).toBeGreaterThan(50);
});
