import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { dumpNodes, parseNodes, parseYaml, YamlError } from "../../../src/syntax/yaml/index.ts";
import { describeWith } from "../../support/tools.ts";
import { awkwardText, LENIENT, mutatedDocument, sample, STANDARD, trees } from "./documents.ts";

function toNode(value) {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map(toNode);
  return new Map(Object.entries(value).map(([key, item]) => [key, toNode(item)]));
}

function rewrite(text) {
  try {
    return dumpNodes(parseNodes(text));
  } catch (error) {
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

describeWith(["pyyaml"], "agreement with PyYAML", () => {
  const tables = [...STANDARD, ...LENIENT].map(([text]) => text);
  const style = fc.record({
    default_style: fc.constantFrom(null, "'", '"', "|", ">"),
    default_flow_style: fc.constantFrom(null, true, false),
    canonical: fc.constantFrom(false, false, false, true),
    explicit_start: fc.boolean(),
    indent: fc.integer({ min: 2, max: 6 }),
    width: fc.constantFrom(20, 80),
  });
  const styled = sample(fc.tuple(trees(fc.oneof(awkwardText, fc.integer(), fc.constant(null))), style), 600);
  const strings = [
    ...sample(trees(awkwardText), 600),
    ...sample(awkwardText, 1000).map((text) => [text, { [text]: text }]),
  ];
  const mutants = sample(mutatedDocument, 10_000).map((text) => ({ text, rewritten: rewrite(text) }));
  const accepted = mutants.filter(({ rewritten }) => rewritten !== undefined);
  const rejected = mutants.filter(({ rewritten }) => rewritten === undefined);

  let answers;
  beforeAll(() => {
    const dumped = strings.map((value) => dumpNodes(toNode(value)));
    const input = JSON.stringify({
      tables: ["load", tables],
      styled: ["dump", styled],
      strings: ["load", dumped],
      stringsWithoutLibyaml: ["loadWithoutLibyaml", dumped],
      wellFormed: ["wellFormed", accepted.map(({ text }) => text)],
      before: ["read", accepted.map(({ text }) => text)],
      after: ["read", accepted.map(({ rewritten }) => rewritten)],
      rejected: ["read", rejected.map(({ text }) => text)],
    });
    const script = fileURLToPath(new URL("pyyaml.py", import.meta.url));
    answers = JSON.parse(execFileSync("/usr/bin/python3", [script], { input, maxBuffer: 2 ** 28 }));
  });

  test("reads the example documents alike", () => {
    tables.forEach((text, i) => expect(parseYaml(text).value, text).toEqual(answers.tables[i]));
  });

  test("reads what PyYAML writes, in any style", () => {
    expect(answers.styled).toHaveLength(styled.length);
    for (const { text, value } of answers.styled) expect(parseYaml(text).value, text).toEqual(value);
  });

  test("writes any string so that both of PyYAML's loaders read it back", () => {
    expect(answers.strings).toEqual(strings);
    expect(answers.stringsWithoutLibyaml).toEqual(strings);
  });

  test("accepts a damaged document only if libyaml does, and keeps its meaning", () => {
    expect(accepted.length).toBeGreaterThan(1000);
    expect(accepted.filter((_, i) => !answers.wellFormed[i])).toEqual([]);
    accepted.forEach(({ text }, i) => {
      if (answers.before[i] !== null) expect(answers.after[i], text).toEqual(answers.before[i]);
    });
  });

  test("rejects a damaged document only if PyYAML does", () => {
    expect(rejected.length).toBeGreaterThan(1000);
    expect(rejected.filter((_, i) => answers.rejected[i] !== null)).toEqual([]);
  });
});
