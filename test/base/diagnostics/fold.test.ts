import { expect, test } from "vitest";
import { error, inReadingOrder, startOf, warning } from "../../../src/base/diagnostics/diagnostic.ts";
import { firstWarnings, foldRepeats } from "../../../src/base/diagnostics/fold.ts";

const inTemplate = (name, rule) =>
  error("unknown-variable", `no variable "${name}"`, startOf("t"), [`for ${rule}`]);

test("one message that several rules meet counts each rule once", () => {
  const met = ["a", "b", "a", "c"].map((rule) => inTemplate("x", rule));
  expect(foldRepeats(inReadingOrder(inReadingOrder(met)))).toMatchObject([
    { notes: ["for a", "2 more times at this place"] },
  ]);
});

test("messages that differ in a name fold, unless their code is wanted in full", () => {
  const met = [..."abcde"].map((name) => inTemplate(name, name));
  expect(foldRepeats(met).map(({ notes }) => notes)).toEqual([
    [
      "for a",
      '4 more times at this place, also as:\nno variable "b"\nno variable "c"\nno variable "d"\nand 1 more, which --json lists',
    ],
  ]);
  expect(foldRepeats(met, ["unknown-variable"])).toEqual(met);
});

test("different places, different mistakes, and two mistakes of one rule stay apart", () => {
  const apart = [
    inTemplate("x", "a"),
    inTemplate("y", "a"),
    { ...inTemplate("x", "b"), location: startOf("u") },
    { ...inTemplate("x", "c"), message: "something else" },
    { ...inTemplate("x", "d"), location: undefined },
    { ...inTemplate("y", "e"), location: undefined },
  ];
  expect(foldRepeats(apart)).toEqual(apart);
});

test("only warnings of a code with many are left out", () => {
  const some = (make, code, amount) =>
    Array.from({ length: amount }, (_, at) => make(code, "m", startOf(`${at}`)));
  const [errors, few, many] = [some(error, "yaml", 9), some(warning, "oval", 5), some(warning, "yaml", 6)];
  expect(firstWarnings([...errors, ...few, ...many])).toEqual({
    shown: [...errors, ...few, ...many.slice(0, 3)],
    leftOut: new Map([["yaml", 3]]),
  });
});
