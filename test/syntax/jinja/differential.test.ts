import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { TemplateError } from "../../../src/syntax/jinja/index.ts";
import { describeWith } from "../../support/tools.ts";
import { CONTEXT, EXPRESSIONS, FAILURES, FILES, TEMPLATES } from "./cases.ts";
import { text } from "./fixture.ts";

const oneOf = (choices) => fc.constantFrom(...choices.split("  "));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(""));

/** Operands mostly have a type that suits their operator, or nearly every sample would only fail. */
const { any } = fc.letrec((tie) => {
  const [number, string, list, any] = ["number", "string", "list", "any"].map(tie);
  const grow = (...choices) => fc.oneof({ maxDepth: 4, depthIdentifier: "expression" }, ...choices);
  const bound = oneOf("  0  1  2  -1  -2  9");
  return {
    number: grow(
      oneOf("0  1  2  3  -4  n  half  0.5  true"),
      joined(number, " ", oneOf("+  -  *  /  //  %"), " ", number),
      joined("(", number, ")", oneOf("|abs  |int  |float  |round  **2")),
      joined("(", fc.oneof(string, list), ")|length"),
    ),
    string: grow(
      oneOf(String.raw`""  "a"  "a b"  " A,b "  "it's"  "x\ny\n"  "é😀"  "12"  word`),
      joined("(", any, ") ~ (", any, ")"),
      joined("(", string, ")[", bound, ":", bound, oneOf("  :2  :-1"), "]"),
      joined(
        "(",
        string,
        ")",
        oneOf("|upper  |title  |trim  |indent(1)  |urlencode  .lstrip()  .title()  |center(7)"),
      ),
      joined("(", string, ").replace(", string, ", ", string, ")"),
      joined("(", list, ")|join(", string, ")"),
      joined('"%4s|%r" % (', any, ", ", any, ")"),
    ),
    list: grow(
      oneOf("[]  names  [3, 1, 2]"),
      joined("[", any, ", ", any, "]"),
      joined("(", list, ") + (", list, ")"),
      joined("(", list, ")[", bound, ":", bound, oneOf("  :2  :-2"), "]"),
      joined("(", list, ")", oneOf('|sort  |unique|list  |select|list  |map("string")|list')),
      joined("(", string, ").", oneOf('split()  split(" ")  rsplit(none, 1)  splitlines()')),
    ),
    any: grow(
      oneOf('none  false  missing  table  (1, "a")'),
      number,
      string,
      list,
      joined("(", any, ") ", oneOf("==  !=  <  >=  in  not in  and  or  +"), " (", any, ")"),
      joined("(", any, ") if (", any, ") else (", any, ")"),
      joined("(not (", any, "))"),
      joined("((", any, ") is ", oneOf("defined  string  number  sequence  none"), ")"),
      joined("(", any, ")", oneOf("[0]  [-1]  .z  |first  |default(1, true)")),
    ),
  };
});

const printed = (expression) => `{{{ ${expression} }}}`;
const succeeding = [...EXPRESSIONS.map(printed), ...TEMPLATES];
const generated = fc.sample(any, { seed: 20260821, numRuns: 4000 }).map(printed);

function ours(source) {
  try {
    return text(source, { files: FILES }, CONTEXT);
  } catch (error) {
    if (error instanceof TemplateError) return null;
    throw error;
  }
}

describeWith(["jinja2"], "agreement with Jinja2", () => {
  let theirs;

  beforeAll(() => {
    const sources = [...succeeding, ...FAILURES, ...generated];
    const answers = execFileSync("/usr/bin/python3", [fileURLToPath(new URL("oracle.py", import.meta.url))], {
      input: JSON.stringify({ sources, files: FILES, context: JSON.stringify(CONTEXT) }),
      encoding: "utf8",
    });
    theirs = new Map(JSON.parse(answers).map((answer, index) => [sources[index], answer]));
  });

  test.each(succeeding)("renders %j", (source) => {
    expect(text(source, { files: FILES }, CONTEXT)).toBe(theirs.get(source));
  });

  test.each(FAILURES)("rejects %j", (source) => {
    expect([ours(source), theirs.get(source)]).toEqual([null, null]);
  });

  test("generated expressions", () => {
    const results = generated.map((source) => ({ source, ours: ours(source), theirs: theirs.get(source) }));
    expect(results.filter((result) => result.ours !== result.theirs)).toEqual([]);
    expect(results.filter((result) => result.theirs !== null).length).toBeGreaterThan(generated.length * 0.7);
  });
});
