import { describe, expect, test } from "vitest";
import { patternProblem, pcre2Problem } from "../../../src/syntax/pcre/check.ts";
import { PROPERTIES } from "../../../src/syntax/pcre/properties.ts";
import { describeWith } from "../../support/tools.ts";
import { refusals } from "./libraries.ts";
import { generatePatterns } from "./patterns.ts";

const LOOKBEHIND = "a lookbehind must match a fixed number of characters, but";

const MISTAKES = [
  ["^a(b", 2, 'this "(" has no closing ")"'],
  ["a)b", 1, 'this ")" closes no group; for a plain one, write "\\)"'],
  ["a[]b", 1, 'this "[" has no closing "]"'],
  ["*.conf", 0, '"*" follows nothing that can be repeated; for a plain one, write "\\*"'],
  ["\\s*{2}", 3, '"{2}" follows another quantifier; for a plain one, write "\\{"'],
  ["a{3,2}", 1, '"{3,2}" has its larger number first'],
  ["a{65536}", 1, '"{65536}" counts beyond 65535'],
  ["[a_-.]", 2, 'the range "_-." runs backwards; for a plain "-", write "\\-"'],
  ["[.-\\w]", 1, 'the range ".-\\w" does not end in a character; for a plain "-", write "\\-"'],
  ["^[:space:]", 1, '"[:space:]" works only inside a character class; write "[[:space:]]"'],
  ["[[:spce:]]", 1, 'no POSIX class "spce"; did you mean "space"?'],
  ["\\p{Greak}", 0, 'no Unicode property "Greak"; did you mean "Greek"?'],
  ["😀\\", 2, 'the pattern ends in a "\\" that escapes nothing'],
  ["\\u00e9", 0, 'PCRE has no escape "\\u"; write a character\'s code as "\\x{...}"'],
  ["\\x{d800}", 0, '"\\x{d800}" is not a Unicode character'],
  ["(a)\\2", 3, "the pattern has no group 2"],
  ["(?&word)", 0, 'the pattern has no group "word"'],
  ["(?<a>.)(?<a>.)", 7, 'two groups are named "a"'],
  ["(?<a-b>.)", 0, 'expected ">" after "(?<a"; a group name has only letters, digits and "_"'],
  ["(?u)a", 0, '"(?u" starts no kind of group and sets no option'],
  ["(?x)(a # b)", 4, 'this "(" has no closing ")"'],
  ["(a)(?(1)b|c|d)", 3, "a conditional group has at most two alternatives"],
  ["(*conf)", 0, '"(*conf)" is not a verb such as "(*SKIP)"; for a plain "*", write "\\*"'],
  ["(?<!#\\s*)a", 7, `${LOOKBEHIND} this part may vary`],
  ["(?<=(abc|de))", 4, `${LOOKBEHIND} the alternatives of this inner group differ in length`],
  ["(a?(?1))", 3, "this recursion may never end, as no text need be matched before it"],
  ["(\\w+,){9999}", 0, "the pattern compiles to more than 64 KB; each counted repeat of a group is a copy"],
] as const;

/** Where PCRE's own verdict is an accident of its implementation, which the check does not imitate. */
const ACCIDENTS = [
  // It refuses a quantifier some way after an assertion that always fails.
  /\(\?!\)/,
  // It loses count of a lookbehind's length after `(*ACCEPT)` in an inner group.
  /\(\?<[=!].*\(\*ACCEPT/s,
  // It keeps only 16 bits of a group's number.
  /\\g.?65536/,
  // A condition finds a group whose name merely starts with the one that it asks for.
  /\(\?\((?:R&|<|')?[nm]\b.*\(\?(?:P?<|')[nm]\w|\(\?(?:P?<|')[nm]\w.*\(\?\((?:R&|<|')?[nm]\b/s,
];
/** PCRE examines calls in half-compiled code, and so refuses a few that the check lets pass. */
const CALL = /\(\?(?:R|[+-]?\d|&|P>)|\\g[<']/;

describe("patternProblem", () => {
  test.each(MISTAKES)("%s", (pattern, offset, message) => {
    expect(patternProblem(pattern)).toEqual({ offset, message });
  });

  test("survives patterns that are deep or long", () => {
    expect(patternProblem("(".repeat(100_000))?.message).toBe("groups are nested more than 250 deep");
    const chain = `(?<=(?1))${"((?+1))".repeat(20_000)}(a)`;
    expect(patternProblem(chain)?.message).toMatch(/^the pattern compiles to more than 64 KB/);
  });
});

test("pcre2Problem names what only the newer library refuses", () => {
  expect(pcre2Problem("^[\\w-.]+")).toEqual({
    offset: 2,
    message: 'a range cannot start at "\\w"; write the "-" as "\\-"',
  });
  expect(pcre2Problem("a\\i")).toEqual({ offset: 1, message: '"\\i" has no meaning' });
  expect(pcre2Problem("[\\w.-]")).toBeUndefined();
});

describeWith(["python3", "pcre", "pcre2"], "against the real libraries", () => {
  const generated = generatePatterns(1, Number(process.env.PCRE_PATTERNS ?? 20_000));

  function disagreements(patterns) {
    const real = refusals("pcre", patterns);
    return patterns
      .map((pattern, at) => ({ pattern, real: real[at], ours: patternProblem(pattern)?.message }))
      .filter(({ real, ours }) => Boolean(real) !== Boolean(ours));
  }

  test("agrees on the mistakes above, on every property, and at each limit", () => {
    const atLimits = [0, 1].flatMap((over) => [
      "(".repeat(250 + over) + ")".repeat(250 + over),
      `(?<${"n".repeat(32 + over)}>a)`,
      `(*MARK:${"n".repeat(255 + over)})`,
      `(?C${255 + over})`,
      `a{${65_535 + over}}`,
      `(?:ab){${6552 + over}}`,
      `(?:[a-z]b){0,${1365 + over}}`,
      "a".repeat(32_764 + over),
    ]);
    const properties = [...PROPERTIES].map((name) => `\\p{${name}}`);
    expect(disagreements([...MISTAKES.map(([pattern]) => pattern), ...atLimits, ...properties])).toEqual([]);
  });

  test("refuses the generated patterns that PCRE refuses, and no others", () => {
    const found = disagreements(generated);
    const unexplained = found.filter(
      ({ pattern, real }) => !ACCIDENTS.some((known) => known.test(pattern)) && !(real && CALL.test(pattern)),
    );
    expect(unexplained).toEqual([]);
    expect(found.length).toBeLessThan(generated.length / 2000);
    expect(generated.filter((pattern) => !patternProblem(pattern)).length).toBeGreaterThan(
      generated.length / 4,
    );
  });

  test("PCRE2 refuses every pattern that has a pcre2Problem", () => {
    const named = generated.filter((pattern) => pcre2Problem(pattern));
    const real = refusals("pcre2", named);
    expect(named.length).toBeGreaterThan(100);
    expect(named.filter((_, at) => !real[at])).toEqual([]);
  });
});
