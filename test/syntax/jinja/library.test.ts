import { describe, expect, test } from "vitest";
import { render, Template } from "../../../src/syntax/jinja/index.ts";
import { complaint, environment, place, text } from "./fixture.ts";

const macro = (head, body) => `{{% macro ${head} %}}${body}{{% endmacro %}}\n`;
const library = (macros) => environment({ macros }).macros;

describe("names", () => {
  test("a file sees its locals, its context, the globals and the macros, in that order", () => {
    const macros = { lib: ["a", "b", "c", "d"].map((name) => macro(`${name}()`, "macro")).join("") };
    const tree = { macros, globals: { a: "global", b: "global", c: null } };
    const source = '{{% set a = "local" %}}{{{ a }}} {{{ b }}} {{{ c }}} {{{ d() }}}';
    expect(text(source, tree, { a: "context", b: "context" })).toBe("local context None macro");
  });

  test("a library macro sees other macros before globals, and never the context", () => {
    const macros = {
      one: macro("m()", "{{{ other() }}} {{{ product }}} [{{{ id }}}]"),
      two: macro("other()", "macro"),
    };
    const tree = { macros, globals: { product: "os9", other: "global" } };
    expect(text("{{{ m() }}}", tree, { id: "x", product: "context" })).toBe("macro os9 []");
  });

  test("the later file wins, except inside the earlier one", () => {
    const macros = { one: macro("m()", "1") + macro("sibling()", "{{{ m() }}}"), two: macro("m()", "2") };
    expect(text("{{{ m() }}} {{{ sibling() }}}", { macros })).toBe("2 1");
    expect(library(macros).fileOf("m")).toBe("two");
  });

  test("private macros and top-level variables stay in their file", () => {
    const macros = { lib: macro("m()", "{{{ _p() }}}{{{ v }}}") + macro("_p()", "p") + "{{% set v = 1 %}}" };
    expect(text("{{{ m() }}} {{{ _p is defined }}} {{{ v is defined }}}", { macros })).toBe("p1 False False");
    expect(library(macros).names()).toEqual(["m"]);
  });

  test("a macro under a top-level condition follows the product", () => {
    const macros = {
      lib: `{{% if p == 1 %}}${macro("m()", "one")}{{% elif p == 2 %}}${macro("m()", "two")}{{% endif %}}`,
    };
    const outputs = [1, 2, 3].map((p) =>
      text('{{{ m() if m is defined else "-" }}}', { macros, globals: { p } }),
    );
    expect(outputs).toEqual(["one", "two", "-"]);
  });

  test("one template serves two libraries", () => {
    const template = new Template("{{{ m() }}}", "rule.yml");
    const outputs = ["a", "b"].map((body) =>
      render(template, environment({ macros: { lib: macro("m()", body) } })),
    );
    expect(outputs).toEqual(["a", "b"]);
  });
});

describe("a render depends only on what it reports", () => {
  test("every render asks again for its globals and macros", () => {
    const macros = library({
      lib: `{{% set v = product|upper %}}${macro("m()", "{{{ sibling() }}}")}${macro("sibling()", "{{{ v }}}")}`,
    });
    const template = new Template("{{{ m() }}}{{{ absent }}}", "rule.yml");
    for (const product of ["a", "b"]) {
      const lookups = [];
      const global = (name) => (name === "product" ? product : undefined);
      const onMacroLookup = (name) => lookups.push(name);
      expect(render(template, { macros, global, onMacroLookup })).toBe(product.toUpperCase());
      expect(lookups).toEqual(expect.arrayContaining(["m", "sibling", "absent"]));
    }
  });

  test("a mutation lasts for one render", () => {
    const env = environment({
      globals: { shared: { list: [0] } },
      macros: {
        lib: `{{% set own = [] %}}${macro("m()", "{{{ own.append(1) or own }}}{{{ shared.list }}}")}`,
      },
    });
    const context = { mine: [] };
    const template = new Template(
      "{{{ shared.list.append(1) or mine.append(2) or mine }}}{{{ m() }}}{{{ m() }}}",
      "a",
    );
    const expected = "[2][1][0, 1][1, 1][0, 1]";
    expect([render(template, env, context), render(template, env, context)]).toEqual([expected, expected]);
    expect([env.global("shared"), context]).toEqual([{ list: [0] }, { mine: [] }]);
  });
});

describe("the index", () => {
  test("is not misled by comments, strings, raw blocks or nested macros", () => {
    const source = [
      `{{# ${macro("commented()", "")} #}}`,
      macro('a(x="%}}")', `{{{ "{{% endmacro %}}" }}}{{% raw %}}{{% endmacro %}}{{% endraw %}}it's`),
      macro("b()", macro("nested()", "")),
    ].join("");
    expect(library({ source }).names()).toEqual(["a", "b"]);
    expect(library({ source }).check()).toEqual([]);
    expect(text("{{{ a() }}}", { macros: { source } })).toBe("{{% endmacro %}}{{% endmacro %}}it's");
  });

  test("gives signatures", () => {
    const macros = library({ lib: macro("m(a, b=[1, 2])", "") });
    expect(macros.signature("m").parameters).toEqual([
      { name: "a", required: true },
      { name: "b", required: false },
    ]);
    expect(macros.signature("other")).toBeUndefined();
  });

  test("a broken macro fails only its callers, and check() finds it", () => {
    const macros = { lib: `${macro("bad()", "{{{ 1 + }}}")}{{% macro open() %}}\n${macro("good()", "ok")}` };
    expect(text("{{{ good() }}}", { macros })).toBe("ok");
    expect(complaint("{{{ bad() }}}", { macros })).toBe('lib:1:28 expected an expression, found "}}}"');
    expect(
      library(macros)
        .check()
        .map(({ at, message }) => `${place(at)} ${message}`),
    ).toEqual(['lib:1:28 expected an expression, found "}}}"', 'lib:2:5 this "macro" has no "endmacro"']);
  });

  test.each([
    ["{{% endmacro %}}", 'unexpected "endmacro": no block is open'],
    ["{{# note", 'this comment has no "#}}"'],
    ["{{% if x %}}", 'this "if" has no "endif"'],
  ])("check() finds %j between macros", (stray, message) => {
    const errors = library({ lib: macro("a()", "") + stray + macro("b()", "") }).check();
    expect(errors.map((error) => error.message)).toEqual([message]);
  });
});
