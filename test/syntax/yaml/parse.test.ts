import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { locateYaml, parseYaml, YamlError } from "../../../src/syntax/yaml/index.ts";
import { LENIENT, mutatedDocument, STANDARD } from "./documents.ts";

const read = (text) => parseYaml(text).value;

function errorOf(text) {
  try {
    parseYaml(text);
  } catch (error) {
    if (error instanceof YamlError) return { message: error.message, offset: error.offset };
    throw error;
  }
}

describe("values", () => {
  test.each([...STANDARD, ...LENIENT])("reads %j", (text, value) => {
    expect(parseYaml(text)).toEqual({ value, duplicates: [] });
  });

  test.each(
    "true yes on No 1.10 1.0 0644 0x1F 1_000 10:30 +1 -0 .5 1e3 1e+21 .inf 2001-01-01 9007199254740992".split(
      " ",
    ),
  )("keeps the spelling of %s", (text) => {
    expect(read(`a: ${text}`)).toEqual({ a: text });
  });

  test("makes a Map where an object would convert or reorder keys", () => {
    expect([...read("b: x\n2: y\n~: z").keys()]).toEqual(["b", 2, null]);
    expect([...read("b: x\n'1': y").keys()]).toEqual(["b", "1"]);
    expect(Object.keys(read("b: x\n1.10: y\n01: z\nyes: w"))).toEqual(["b", "1.10", "01", "yes"]);
  });

  test("takes __proto__ and constructor for ordinary keys", () => {
    const { value, duplicates } = parseYaml("__proto__: {a: b}\nconstructor: c");
    expect(JSON.stringify(value)).toBe('{"__proto__":{"a":"b"},"constructor":"c"}');
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(duplicates).toEqual([]);
  });

  test("reports each duplicate key once, and keeps the last value", () => {
    expect(parseYaml("a: x\nb: &m {1: y, 1: z}\n'a': *m")).toEqual({
      value: { a: new Map([[1, "z"]]), b: new Map([[1, "z"]]) },
      duplicates: [
        { key: "1", first: 12, second: 18 },
        { key: "a", first: 0, second: 24 },
      ],
    });
  });
});

describe("errors", () => {
  const TAB = "a tab cannot indent YAML: use spaces";
  const COLON = "mapping values are not allowed here: quote the text or indent it";
  const NO_KEY = 'expected "key: value": add the colon, or indent the line if it continues a text';
  const SECOND = "a second document starts here, but a file may hold only one";
  const TOO_DEEP = "lists and mappings are nested more than 200 deep";

  // "‸" marks the offset.
  test.each([
    ["a:\n‸\tb: c", TAB],
    ["a: b\n‸\tc: d", TAB],
    ["a: |\n‸\tb", TAB],
    ["a: |\n  b\n ‸\tc", TAB],
    ["title: Note‸: this", COLON],
    ["a: b\n  c‸: d", COLON],
    ["a\nb‸: c", COLON],
    ["a: b\n‸c\nd: e", NO_KEY],
    ["a: b\n‸c:d", NO_KEY],
    ["a: ‸'b\nc: d", "this quote is never closed"],
    ['a: ‸"b\\"', "this quote is never closed"],
    ["a: ‸'b\n---\n'", "this quote is not closed before the document ends"],
    ["a: 'it'‸s", "unexpected text after the value: if it is part of it, quote the whole"],
    ['a: "‸\\d+"', '"\\d" is not a valid escape: double the backslash or use single quotes'],
    ['"‸\\x4"', '"\\x" is not a valid escape: double the backslash or use single quotes'],
    ['"‸\\uD800"', '"\\uD800" is not a Unicode character'],
    ["a: ‸[b, {c: d}", 'this "[" is never closed'],
    ["{a: b‸]", 'expected "," or the "}" that closes "{"'],
    ["{a‸:}", '":" needs a space after it here: add one or quote the text'],
    ["[a, ‸, b]", 'unexpected ",": text that starts with it must be quoted'],
    ["a: ‸`b`", 'unexpected "`": text that starts with it must be quoted'],
    ["a: {‸{ b }}", "a key cannot be a list or a mapping: if this is text, quote it"],
    ["a:\n    b: 'c'\n  ‸d: e", "this line is not aligned with any list or mapping above it"],
    ["a:\n  - b\n  ‸c: d", 'expected "- " to continue the list'],
    ["a: b\n‸- c", 'expected "key: value", not a list item: check the indentation'],
    ["a: ‸- b", 'a list cannot start here: move "- " to a new line or quote the text'],
    ["a: ‸>= 2", 'the text after ">" must start on the next line: move it there or quote the value'],
    ["a: b\n‸---\nc: d", SECOND],
    ["a: b\n...\n‸c: d", SECOND],
    ["‸...", '"..." ends a document, but none has started'],
    ["‸%YAML 2.0\n---", 'expected "%YAML 1.1", "%YAML 1.2" or "%TAG !handle! prefix"'],
    ["%YAML 1.1\n‸%YAML 1.1\n---", "this directive is repeated"],
    ["%YAML 1.1\n‸a: b", 'expected "---" after a directive'],
    ["a: ‸*.conf", '"*" starts an alias, and this is not a valid one: if it is text, quote it'],
    ["a: ‸*b", 'the alias "*b" has no anchor before it'],
    ["&a [‸*a]", 'the alias "*a" is inside the value it refers to'],
    ["[&a b, ‸&a c]", 'the anchor "&a" is already defined'],
    ["[&a b, &c ‸*a]", "an alias cannot have an anchor or a tag"],
    ["&a\n‸&b c", "a value can have only one anchor"],
    ["<<: ‸a", '"<<" merges a mapping or a list of mappings'],
    ["a: ‸!b c", 'the tag "!b" is not supported: if it is text, quote it'],
    ["‸!!set {a}", 'the tag "!!set" is not supported on a mapping'],
    ["‸!e!a b", 'no %TAG directive defines "!e!"'],
    ["a: b‸\x1b", 'the character U+001B is not allowed: remove it, or write "\\u001B" in double quotes'],
    ["a: b‸\u2028c", 'the character U+2028 is not allowed: remove it, or write "\\u2028" in double quotes'],
    ["a:\n‸\ufeffb", 'the character U+FEFF is not allowed: remove it, or write "\\uFEFF" in double quotes'],
  ])("rejects %j", (marked, message) => {
    expect(errorOf(marked.replace("‸", ""))).toEqual({ message, offset: marked.indexOf("‸") });
  });

  test("limits the length of a key", () => {
    expect(errorOf(`${"k".repeat(1024)}: v`)).toBeUndefined();
    expect(errorOf(`${"k".repeat(1025)}: v`)).toEqual({
      message: "a key cannot be longer than 1024 characters",
      offset: 0,
    });
  });

  test("limits nesting, also through aliases", () => {
    const nest = (inner) => "[".repeat(150) + inner + "]".repeat(150);
    const text = `- &a ${nest("")}\n- ${nest("*a")}`;
    expect(errorOf("[".repeat(100_000))).toEqual({ message: TOO_DEEP, offset: 200 });
    expect(errorOf("- ".repeat(100_000))).toEqual({ message: TOO_DEEP, offset: 400 });
    expect(errorOf(text)).toEqual({ message: TOO_DEEP, offset: text.indexOf("*a") });
  });

  test.each([
    ["lists", (aliases) => `[${aliases}]`],
    ["merges", (aliases) => `{<<: [${aliases}]}`],
  ])("limits what aliases expand to in %s", (_, wrap) => {
    const levels = Array.from({ length: 30 }, (_, n) => `- &a${n + 1} ${wrap(`*a${n},`.repeat(9))}`);
    expect(errorOf(["- &a0 {ha: ha}", ...levels].join("\n"))?.message).toBe(
      "aliases expand to too much data",
    );
  });

  test("a damaged document is read, or rejected with a place inside it", () => {
    const hasPlace = (text) => {
      const offset = errorOf(text)?.offset ?? 0;
      return offset >= 0 && offset <= text.length;
    };
    fc.assert(fc.property(mutatedDocument, hasPlace), { seed: 2, numRuns: 5000 });
  });
});

describe("locateYaml", () => {
  const text =
    "a: old\nlist:\n  - x # note\n  - {k: 'v'}\n1: &m\n  t: |\n    text\n\nm: {<<: *m}\na: new\ne:\n";

  test.each([
    [["a"], "a", "new", true],
    [["list"], "list", "- x # note\n  - {k: 'v'}", true],
    [["list", 0], undefined, "x", true],
    [["list", 1, "k"], "k", "'v'", true],
    [["1", "t"], "t", "|\n    text", true],
    [["m", "t"], "t", "|\n    text", true],
    [["e"], "e", "", true],
    [["list", 1, "missing"], undefined, "{k: 'v'}", false],
    [["a", "b", 0], "a", "new", false],
    [["missing"], undefined, text.trimEnd(), false],
  ])("finds %j", (path, key, value, exact) => {
    const found = locateYaml(text, path);
    const at = (span) => span && text.slice(span.start, span.end);
    expect([at(found.key), at(found.value), found.exact]).toEqual([key, value, exact]);
  });

  test("finds nothing in invalid YAML", () => {
    expect(locateYaml("a: [", ["a"])).toBeUndefined();
  });
});
