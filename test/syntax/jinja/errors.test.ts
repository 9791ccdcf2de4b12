import { describe, expect, test } from "vitest";
import { evaluate, Template } from "../../../src/syntax/jinja/index.ts";
import { complaint, failure, place, text } from "./fixture.ts";

describe("messages and places", () => {
  test.each([
    ["a\n {{% if x %}}b", '2:6 this "if" has no "endif"'],
    ["{{% for x in y %}}\n{{% endif %}}", '2:5 unexpected "endif": the "for" on line 1 is still open'],
    ["{{% else %}}", '1:5 unexpected "else": no block is open'],
    ["{{% iff x %}}", '1:5 unknown tag "iff"'],
    ["{{% if x y %}}", '1:10 expected "%}}", found "y"'],
    ["a {{{ x", '1:3 this "{{{" is never closed'],
    ["{{{ x }} y", '1:7 expected "}}}", found "}"'],
    ["{{{ f(1 2) }}}", '1:9 expected "," or ")", found "2"'],
    ["{{{ }}}", '1:5 expected an expression, found "}}}"'],
    ['{{{ "abc }}}', "1:5 this string is never closed"],
    ["{{{ a $ b }}}", '1:7 unexpected character "$"'],
    ["{{# note", '1:1 this comment has no "#}}"'],
    ["{{% raw %}}", '1:1 this "raw" has no "endraw"'],
    ['a\r\n{{{ "a" + 1 }}}', '2:9 cannot apply "+" to str and int'],
    ["{{{ 1|lenght }}}", '1:7 unknown filter "lenght"'],
    ["{{{ 1|indent }}}", '1:7 filter "indent": expected str, found int'],
    ['{{{ "a"|indent(size=2) }}}', '1:9 filter "indent": there is no parameter "size"'],
    ['{{{ "a".replace("a") }}}', '1:5 replace(): argument "new" is missing'],
    ["{{{ [].size() }}}", '1:5 list has no attribute "size"'],
    ["\n{{% for x in 3 %}}{{% endfor %}}", "2:1 cannot iterate over int"],
    ['{{{ raise("no " ~ 1) }}}', "1:5 no 1"],
    ['{{% include "gone" %}}', '1:1 no template "gone"'],
    ['{{% extends "base" %}}', '1:5 "extends" is not supported; use "include" or a macro'],
  ])("%j", (source, expected) => {
    expect(complaint(source)).toBe(`rule.yml:${expected}`);
  });

  test("a template with a syntax error can be constructed and checked", () => {
    expect(new Template("{{% if %}}", "a").check().message).toBe('expected an expression, found "%}}"');
    expect(new Template("{{{ missing() }}}", "a").check()).toBeUndefined();
  });

  test.each(["{{{ nope(1) }}}", "{{{ nope.x }}}", "{{{ 1 + nope }}}", "{{{ nope|indent }}}"])(
    "%s names the unknown",
    (source) => {
      expect(failure(() => text(source))).toMatchObject({
        message: '"nope" is undefined',
        unknownName: "nope",
      });
    },
  );

  test("a host function's error is placed at its call", () => {
    const refuse = (id) => {
      throw new Error(`no product "${id}"`);
    };
    expect(complaint('x {{{ refuse("os9") }}}', { globals: { refuse } })).toBe(
      'rule.yml:1:7 no product "os9"',
    );
  });
});

describe("call chains", () => {
  const tree = {
    macros: {
      "outer.jinja": "{{% macro outer(x) %}}\n  {{{ inner(x) }}}\n{{% endmacro %}}",
      "inner.jinja": "\n\n{{% macro inner(x) %}}{{{ 1 / x }}}{{% endmacro %}}",
    },
    files: { part: "{{{ outer(0) }}}" },
  };
  const chain = (source) => {
    const { calls, at, message } = failure(() => text(source, tree));
    return [...calls.map((call) => `${place(call)} ${call.macro}`), `${place(at)} ${message}`];
  };

  test("run from the outermost call to the failure", () => {
    expect(chain('\n{{% include "part" %}}')).toEqual([
      "rule.yml:2:1 part",
      "part:1:5 outer",
      "outer.jinja:2:7 inner",
      "inner.jinja:3:29 division by zero",
    ]);
  });

  test("blame the caller for its arguments", () => {
    expect(chain("{{{ outer(1 / 0) }}}")).toEqual(["rule.yml:1:13 division by zero"]);
    expect(chain("{{{ outer(y=1) }}}")).toEqual(['rule.yml:1:5 macro "outer" has no parameter "y"']);
    expect(chain("{{{ outer(1, 2) }}}")).toEqual([
      'rule.yml:1:5 macro "outer" takes at most 1 argument, but was given 2',
    ]);
  });
});

describe("evaluate", () => {
  test("returns data", () => {
    expect(evaluate(`"x" in platform or id_ != 'y'`, { platform: ["z"], id_: "y" })).toBe(false);
    expect(evaluate('(1 / 2, {"a": none})', {})).toEqual([0.5, new Map([["a", null]])]);
    expect(evaluate("rule.title", { rule: {} })).toBeUndefined();
  });

  test("rejects an unknown name, unless the expression asks about it", () => {
    expect(failure(() => evaluate('1 and "x" in platfrom', {}))).toMatchObject({
      unknownName: "platfrom",
      at: { line: 1, column: 14 },
    });
    expect(evaluate("[a is defined, a|default(2)]", {})).toEqual([false, 2]);
  });

  test.each([
    ["1 2", 'expected the end, found "2"'],
    ["1 }}} x", 'expected the end, found "}}}"'],
    ["not", "expected an expression, found the end"],
  ])("rejects %j", (expression, message) => {
    expect(failure(() => evaluate(expression, {})).message).toBe(message);
  });
});
