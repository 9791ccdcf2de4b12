import { expect, test } from "vitest";
import { evaluate, pythonStr } from "../../../src/syntax/jinja/index.ts";

test.each([
  ["x|banner_anchor_wrap", "a", "^a$"],
  ["x|banner_regexify", "a b.\nc", String.raw`a[\s\n]+b\.(?:[\n]+|(?:\\n)+)c`],
  ["x|escape_id", "/etc/é-x_y.conf/", "etc_é_x_y_conf"],
  ["x|escape_regex", "a.b-[c]{1} \\", "a\\.b\\-\\[c\\]{1} \\"],
  ["x|escape_yaml_key", "camelCase^", "camel^case^^"],
  ["x|quote", "a/b=1", "a/b=1"],
  ["x|quote", "it's $x", `'it'"'"'s $x'`],
  ["x|quote", "", "''"],
  ["x|sha256", "abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"],
  ["url_encode(x)", "a b/é\n", "a%20b/%C3%A9%0A"],
  ["name_to_platform(x)", ["A", "B"], "<platform>A</platform>\n<platform>B</platform>"],
  ['expand_yaml_path(x, "c: 1")', "a.b", "  a:\n    b:\n      c: 1"],
  ['expand_yaml_path(x, "")', "a.b", "  a:\n    b"],
])("%s of %j", (expression, x, expected) => {
  expect(evaluate(expression, { x })).toBe(expected);
});

test("pythonStr", () => {
  expect(pythonStr("it's")).toBe("it's");
  expect(pythonStr([null, true, 1, 0.5, "it's", new Map([[2, { a: [] }]])])).toBe(
    `[None, True, 1, 0.5, "it's", {2: {'a': []}}]`,
  );
});
