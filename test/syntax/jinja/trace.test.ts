import { expect, test } from "vitest";
import { renderTraced, Template } from "../../../src/syntax/jinja/index.ts";
import { environment, place } from "./fixture.ts";

const env = environment({
  macros: {
    lib: "{{% macro outer(x) %}}<{{{ inner() }}}>{{% endmacro %}}{{% macro inner() %}}i\ni{{% endmacro %}}",
  },
  files: { part: "\n included" },
});

function origin(source, needle) {
  const { text, originOf } = renderTraced(new Template(source, "rule.yml"), env);
  const { start, end, literal, macro, ...position } = originOf(text.indexOf(needle));
  return { at: place(position), piece: text.slice(start, end), literal, macro };
}

test("literal text has its own line and column", () => {
  const source = "{{{ outer() }}}\n{{% if true -%}}\n\n  a: 1\n  b: 2\n{{%- endif %}}";
  expect(origin(source, "2")).toEqual({ at: "rule.yml:5:6", piece: "a: 1\n  b: 2", literal: true });
  expect(origin("no\r\ntags\r\n", "gs")).toEqual({ at: "rule.yml:2:3", piece: "no\ntags", literal: true });
  expect(origin('x{{% include "part" %}}', "included").at).toBe("part:2:2");
});

test("computed text has the place of its tag, and the outermost macro", () => {
  const source = "a\n  {{{ outer(inner())|upper }}}{{% set x = inner() %}}{{{ 42 }}}";
  expect(origin(source, ">")).toEqual({
    at: "rule.yml:2:3",
    piece: "<I\nI>",
    literal: false,
    macro: "outer",
  });
  expect(origin(source, "42")).toEqual({ at: "rule.yml:2:54", piece: "42", literal: false });
});

test("the end of the text has an origin, even if there is no text", () => {
  const end = (source) => place(renderTraced(new Template(source, "rule.yml"), env).originOf(99));
  expect([end("a\nbc"), end("")]).toEqual(["rule.yml:2:3", "rule.yml:1:1"]);
});
