import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { parse as parseSettings } from "jsonc-parser";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { jsonSchemaOf } from "../../../src/authoring/editors/json-schema.ts";
import { SOURCE_KINDS } from "../../../src/authoring/editors/kinds.ts";
import { content } from "../../support/cli.ts";
import { makeTree, rule, scratch, writeFiles } from "../../support/tree.ts";

const SETTINGS = ".vscode/settings.json";
const read = (root, path) => readFileSync(join(root, path), "utf8");

function problemsOf(schema) {
  const validate = new Ajv({ allErrors: true }).compile(schema);
  return (text) => (validate(parse(text)) ? [] : validate.errors.map((e) => `${e.dataPath} ${e.keyword}`));
}

/** Like an editor's, these globs match at any depth. */
function matches(glob, path) {
  const tail = glob.replace(/^(\*\*)?\//, "").replaceAll(".", "\\.");
  return new RegExp(`(^|/)${tail.replaceAll("*", "[^/]*")}$`).test(path);
}

/** Checks each source file without Jinja statements by the schema that the settings give it. */
function checkAsEditor(root) {
  const wired = Object.entries(parseSettings(read(root, SETTINGS))["yaml.schemas"]).map(([file, globs]) => ({
    globs,
    problems: problemsOf(JSON.parse(read(root, file))),
  }));
  const sources = readdirSync(root, { recursive: true }).filter(
    (path) => /\.(yml|var|profile)$/.test(path) && !/\/(ansible|ignition|kubernetes)\//.test(path),
  );
  let checked = 0;
  for (const path of sources) {
    const found = wired.filter(({ globs }) => globs.some((glob) => matches(glob, path)));
    expect(found, path).toHaveLength(1);
    if (/\{\{%|(^|: |- ) *\{\{[{#]/m.test(read(root, path))) continue;
    expect(found[0].problems(read(root, path)), path).toEqual([]);
    checked++;
  }
  return checked;
}

test("init wires one schema to each source file of the starter, and the plain ones pass", () => {
  const root = scratch();
  expect(content(root, ["init"]).status).toBe(0);
  expect(checkAsEditor(root)).toBeGreaterThan(50);
  expect(content(root, ["schema", "write"])).toMatchObject({ status: 0, stdout: "" });
});

test("in a layer, a file may hold only what it changes", () => {
  const root = scratch();
  expect(content(root, ["init", "--extends", makeTree()]).status).toBe(0);
  writeFiles(root, { "content/guide/foo/rule.yml": "severity: high\n" });
  expect(checkAsEditor(root)).toBe(4);
  expect(content(root, ["schema", "write"])).toMatchObject({ status: 0, stdout: "" });
});

const OPEN = ["component", "controls", "extra-checks", "policy", "product"];

test.each(SOURCE_KINDS.filter((kind) => !OPEN.includes(kind)))("an unknown key fails in %s", (kind) => {
  expect(problemsOf(jsonSchemaOf(kind))("titel: x")).toContain(" additionalProperties");
});

test.each([
  ["rule", rule("documentation_complete: true\nocil: true\nplatform:\nreferences: {cis: 1.10}"), undefined],
  ["rule", "title: x", " required"],
  ["rule", rule().replace("low", "grave"), ".severity enum"],
  ["rule", rule("requires: [a b]"), ".requires[0] pattern"],
  ["rule", rule("template: {name: a, vars: [b]}"), ".template.vars type"],
  ["controls", "controls: [{id: 1.10, notes: , controls: [{id: 2}, other:3]}]", undefined],
  [
    "controls",
    "controls: [{id: a, controls: [{id: b, x: c}]}]",
    ".controls[0].controls[0] additionalProperties",
  ],
  ["content", "targets: [{id: a, product: b, catalog: {url: 'https://example.com/Cp.git'}}]", undefined],
  ["migrations", "migrations: [{version: 1.10, kind: no, from: a}]", ".migrations[0].kind enum"],
  ["accepted-breaks", "accepted: [{check: a, subject: b, reason: c}]", undefined],
])("%s %j: %s", (kind, text, problem) => {
  expect(problemsOf(jsonSchemaOf(kind))(text)).toEqual(problem ? expect.arrayContaining([problem]) : []);
});

test("schema show prints a schema", () => {
  expect(JSON.parse(content(scratch(), ["schema", "show", "rule"]).stdout)).toEqual(jsonSchemaOf("rule"));
});

test("the user's settings and comments stay", () => {
  const mine = '\uFEFF{\r\n\t// Mine.\r\n\t"files.associations": { "*.var": "jinja" },\r\n\t"a": 1,\r\n}\r\n';
  const root = writeFiles(scratch(), { [SETTINGS]: mine });
  expect(content(root, ["init", "--extends", makeTree()]).status).toBe(0);
  const text = read(root, SETTINGS);
  expect(text).toMatch(/^\uFEFF\{\r\n\t\/\/ Mine\.\r\n/);
  expect(text).not.toMatch(/[^\r]\n/);
  expect(parseSettings(text.slice(1))).toMatchObject({
    a: 1,
    "files.associations": { "*.var": "jinja", "*.profile": "yaml" },
    "yaml.schemas": { "./.vscode/content-schemas/variable.json": ["**/*.var"] },
  });
});

test.each(['{"a": ', '{"yaml.schemas": []}'])("the settings %s are left alone, with a note", (mine) => {
  const root = makeTree({ [SETTINGS]: mine });
  expect(content(root, ["schema", "write"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("left as it is"),
  });
  expect(read(root, SETTINGS)).toBe(mine);
});
