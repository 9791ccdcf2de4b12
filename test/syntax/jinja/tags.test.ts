import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TemplateSource } from "../../../src/syntax/jinja/source.ts";
import { Lexer } from "../../../src/syntax/jinja/syntax/lexer.ts";
import { blankStrings, namesBound, namesRead } from "../../../src/syntax/jinja/tag-code.ts";
import { hasTags, maskTags, replaceTags, tagAt, tagsIn } from "../../../src/syntax/jinja/tags.ts";
import { describeWith } from "../../support/tools.ts";
import { TEMPLATES } from "./cases.ts";

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? oneOf(part) : part)))
    .map((all) => all.join(""));

const marker = oneOf("", "-", "+");
const space = oneOf("", " ", "\n  ");
const value = oneOf(
  ...["x", "7 % 2", `"%}}"`, `'}}}'`, `"{{{ x }}}"`, `"{{# it's"`, String.raw`"\"}}}"`, String.raw`'\\'`],
  ...[`{"a": {"b": {"c": 1}}}`, `{"a": "}"}`, "{}", `"{{% raw %}}"`, `"one\ntwo"`],
);
const statement = (code) => joined("{{%", marker, space, code, " ", oneOf("", "-"), "%}}");
const prose = oneOf("it's", `"`, " \n", "{{ ansible }}", "}}}", "%}}", "#}}", "{ ");
const notCode = oneOf("{{{ x }}}", "{{% if %}}", `{{{ "`, "it's", "{{#", "");
const piece = fc.oneof(
  prose,
  joined("{{{", marker, space, value, space, oneOf("", "-"), "}}}"),
  joined("{{#", marker, " ", notCode, " ", marker, "#}}"),
  joined("{{%", marker, space, "set y = ", value, space, marker, "%}}"),
  joined(statement(joined("if ", value)), prose, statement("endif")),
  joined(statement("raw"), notCode, prose, statement("endraw")),
);
const VALID = fc
  .sample(fc.array(piece, { maxLength: 6 }), { numRuns: 2000, seed: 1 })
  .map((all) => all.join(""));

const written = (text) => tagsIn(text).map(({ start, end }) => text.slice(start, end));

test("tags start and end where the lexer says", () => {
  for (const text of VALID) {
    const source = new TemplateSource("file", text);
    const lexer = new Lexer(source, 0, source.text.length);
    const lexed = [];
    for (let token = lexer.nextToken(); token.type !== "end"; token = lexer.nextToken()) {
      if (token.type.endsWith("-start")) lexed.push(token.colno);
      if (token.type.endsWith("-end")) lexed.push(text.indexOf(token.value, token.colno) + 3);
    }
    // The lexer gives no tokens for comments and raw blocks.
    const tags = tagsIn(text).filter(({ kind, keyword }) => kind !== "comment" && !keyword.endsWith("raw"));
    expect(
      tags.flatMap(({ start, end }) => [start, end]),
      text,
    ).toEqual(lexed);
    expect(
      tagsIn(text).filter(({ malformed }) => malformed),
      text,
    ).toEqual([]);
  }
});

describeWith(["jinja2"], "agreement with Jinja2", () => {
  test("tags have the same kinds and the same code", () => {
    // Jinja2 gives every line break as "\n".
    const sources = [...VALID, ...TEMPLATES.filter((source) => !source.includes("\r"))];
    const oracle = fileURLToPath(new URL("tags-oracle.py", import.meta.url));
    const answers = JSON.parse(
      execFileSync("/usr/bin/python3", [oracle], { input: JSON.stringify(sources) }),
    );
    expect(answers.slice(0, VALID.length)).not.toContain(null);
    for (const [index, source] of sources.entries()) {
      if (answers[index])
        expect(
          tagsIn(source).map(({ kind, code }) => [kind, code]),
          source,
        ).toEqual(answers[index]);
    }
  });
});

describe("a malformed tag", () => {
  test.each([
    ["{{{ a\nb {{{ c }}}", "{{{ a"],
    ["{{% if a }} {{{ c }}}", "{{% if a }} "],
    [`{{% if "a %}} {{{ c }}}`, `{{% if "a %}}`],
    ["{{{ $a }}} {{{ c }}}", "{{{ $a }}}"],
    ["{{# a\n{{{ c }}}", "{{# a"],
    ["{{% raw %}} {{{ c }}}", "{{% raw %}}"],
  ])("does not hide the next one: %j", (text, first) => {
    expect(written(text)).toEqual([first, "{{{ c }}}"]);
    expect(tagsIn(text).map(({ malformed }) => malformed)).toEqual([true, false]);
  });

  test("never loses text or moves an offset", () => {
    const scrap = oneOf(..."{{{ {{% {{# }}} %}} #}} { } - + \" ' \\ \n raw endraw x".split(" "), " ");
    fc.assert(
      fc.property(fc.array(scrap, { size: "medium" }), (scraps) => {
        const text = scraps.join("");
        expect(replaceTags(text, (_, own) => own)).toBe(text);
        expect(maskTags(text, "x").replace(/./g, " ")).toBe(text.replace(/./g, " "));
        for (const { code, codeStart } of tagsIn(text)) expect(text.startsWith(code, codeStart)).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

test.each([
  ["if(a)", "if", "opens"],
  ["elif a", "elif", "continues"],
  ["else", "else", "continues"],
  ["endfor", "endfor", "closes"],
  ["set a", "set", "opens"],
  ["set ns.a | indent(width=2)", "set", "opens"],
  ["set a = b | trim", "set", undefined],
  ["include 'if'", "include", undefined],
  ["iffy", "iffy", undefined],
])("the statement %j has the keyword %s, and its nesting is %s", (code, keyword, nesting) => {
  expect(tagAt(`a {{%- ${code} +%}}`, 2)).toMatchObject({ kind: "statement", code, keyword, nesting });
});

test("Ansible's braces are no tags", () => {
  expect([hasTags("{{ a }} {% b %}"), tagAt("{{ a }}", 0), hasTags("{{ {{# a")]).toEqual([
    false,
    undefined,
    true,
  ]);
});

test("masking blanks statements and comments, and fills expressions", () => {
  expect(maskTags("a{{% if b %}}{{{ c\n}}}{{# d #}}e", "_")).toBe(
    `a${" ".repeat(12)}_____\n___${" ".repeat(9)}e`,
  );
  expect(blankStrings(String.raw`f("a\"", 'b') ~ c`)).toBe("f(     ,    ) ~ c");
});

test("the names read leave out strings, attributes, keyword arguments and comments", () => {
  const text = `{{% if a.b == "c" and f(d=e) is odd %}}{{# g #}}{{{ h if i else 1e3 }}}`;
  const uses = tagsIn(text).flatMap(namesRead);
  expect(uses.map(({ name }) => name)).toEqual(["a", "f", "e", "odd", "h", "i"]);
  for (const { name, offset } of uses) expect(text.startsWith(name, offset)).toBe(true);
});

test.each([
  ["{{% set a, b = c %}}", ["a", "b"]],
  ["{{% set ns.a = c %}}", ["ns"]],
  ["{{% for a, b in c if d in e %}}", ["a", "b"]],
  [`{{% macro m(a, b="%}} c", d=1) %}}`, ["m", "a", "b", "d"]],
  ["{{% call(a) m(b) %}}{{% call m(c) %}}", ["a"]],
  ["{{% with a = 1 %}}{{% from 'b' import c %}}", ["a", "c"]],
  ["{{# {{% set a = 1 %}} #}}{{% raw %}}{{% set b = 1 %}}{{% endraw %}}{{{ set }}}", []],
])("%s binds %j", (text, names) => {
  expect([...namesBound(tagsIn(text))]).toEqual(names);
});
