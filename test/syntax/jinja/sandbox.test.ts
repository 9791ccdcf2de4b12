import { describe, expect, test } from "vitest";
import { failure, text } from "./fixture.ts";

describe("JavaScript is out of reach", () => {
  const names = [
    "constructor",
    "__proto__",
    "prototype",
    "toString",
    "call",
    "size",
    "process",
    "globalThis",
  ];
  const subjects = [
    '""',
    "[]",
    "{}",
    "(1,)",
    "1",
    "1.5",
    "range",
    '"".split',
    "namespace()",
    "host",
    "data",
    "m",
    "loop",
  ];
  const tree = { globals: { host: () => 1 }, macros: { m: "{{% macro m() %}}{{% endmacro %}}" } };

  test.each(names)("%s", (name) => {
    const probes = [
      name,
      ...subjects.flatMap((subject) => [`(${subject}).${name}`, `(${subject})["${name}"]`]),
    ];
    const source = `{{% for _ in [1] %}}{{{ [${probes}]|select("defined")|list }}}{{% endfor %}}`;
    expect(text(source, tree, { data: { a: 1 } })).toBe("[]");
    expect(failure(() => text(`{{{ 1|${name} }}}`)).message).toBe(`unknown filter "${name}"`);
    expect(failure(() => text(`{{{ 1 is ${name} }}}`)).message).toBe(`unknown test "${name}"`);
  });

  test("__proto__ is an ordinary key", () => {
    const source =
      '{{% set ns = namespace() %}}{{% set ns.__proto__ = {"__proto__": 1} %}}{{{ same(ns.__proto__) }}}';
    expect(text(source, { globals: { same: (value) => value } })).toBe("{'__proto__': 1}");
  });

  test("a host function receives only data", () => {
    expect(failure(() => text("{{{ host(range) }}}", tree)).message).toBe("expected data, found function");
  });
});

describe("limits", () => {
  const doubling = (start, next) =>
    `{{% set ns = namespace(v=${start}) %}}{{% for _ in range(99) %}}{{% set ns.v = ${next} %}}{{% endfor %}}`;
  const TEXT = "text is longer than 16000000 characters";
  const LIST = "list has more than 1000000 items";
  const DEPTH = "macro calls and includes are nested more than 200 deep";
  const STEPS = "more than 1000000 loop iterations and calls";

  test.each([
    ["recursion", "{{% macro m() %}}{{{ m() }}}{{% endmacro %}}{{{ m() }}}", DEPTH],
    ["an include of itself", '{{% include "self" %}}', DEPTH],
    ["a recursive loop", "{{% for x in [1] recursive %}}{{{ loop([1]) }}}{{% endfor %}}", DEPTH],
    [
      "branching calls",
      "{{% macro m(n) %}}{{{ m(n - 1) ~ m(n - 1) if n }}}{{% endmacro %}}{{{ m(60) }}}",
      STEPS,
    ],
    [
      "nested loops",
      "{{% for a in range(9999) %}}{{% for b in range(9999) %}}{{% endfor %}}{{% endfor %}}",
      STEPS,
    ],
    ["parentheses", `{{{ ${"(".repeat(500)}1${")".repeat(500)} }}}`, "nested more than 100 deep"],
    ["blocks", "{{% if 1 %}}".repeat(500), "nested more than 100 deep"],
    ["a chain of operators", `{{{ ${"1 + ".repeat(100_000)}1 }}}`, "nested too deeply"],
    ["a chain of negations", `{{{ ${"not ".repeat(100_000)}1 }}}`, "nested too deeply"],
    ["a list inside itself", "{{% set l = [] %}}{{{ l.append(l) or l }}}", "nested too deeply"],
    ["range", "{{{ range(10 ** 9) }}}", `range(): ${LIST}`],
    ["repeated text", '{{{ "x" * 10 ** 9 }}}', TEXT],
    ["a repeated list", "{{{ [1] * 10 ** 9 }}}", LIST],
    ["doubled text", doubling('"x"', "ns.v ~ ns.v"), TEXT],
    ["a doubled list", doubling("[1]", "ns.v + ns.v"), LIST],
    ["replace", '{{{ ("x" * 99999).replace("x", "y" * 99999) }}}', `replace(): ${TEXT}`],
    ["padding", '{{{ "%999999999s" % 1 }}}', TEXT],
    ["output", '{{% for _ in range(99) %}}{{{ "x" * 999999 }}}{{% endfor %}}', TEXT],
    ["an inexact integer", "{{{ 2 ** 64 }}}", "integer is too large"],
    ["a huge power", "{{{ 9 ** 999999999 }}}", "the power is too large"],
  ])("%s", (_, source, message) => {
    expect(failure(() => text(source, { files: { self: '{{% include "self" %}}' } })).message).toBe(message);
  });
});
