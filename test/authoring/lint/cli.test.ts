import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { rule, writeFiles } from "../../support/tree.ts";
import { FOO, fourProducts, policy } from "./trees.ts";

const CONDITION = '{{% if "deb" in product %}}{{% endif %}}\n';
const BASELINE = ["lint", "--baseline", "known.json"];

test("a baseline survives moved lines, and lets no further occurrence through", () => {
  const root = fourProducts({ [FOO]: rule(CONDITION) });
  expect(content(root, [...BASELINE, "--update-baseline"]).status).toBe(0);
  writeFiles(root, { [FOO]: rule(`# Moved.\n  ${CONDITION}`) });
  expect(content(root, BASELINE)).toEqual({
    status: 0,
    stdout: "",
    stderr: "0 findings; 1 in the baseline\n",
  });
  writeFiles(root, { [FOO]: rule(CONDITION + CONDITION) });
  const { status, stdout } = content(root, [...BASELINE, "--json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { baselined: 1, findings: [{ group: "deb1, deb2" }] },
  ]);
  writeFiles(root, { [FOO]: rule() });
  expect(content(root, BASELINE).stderr).toContain("the baseline lists 1 finding now gone");
});

test("an update for one product keeps the findings of the others, and a broken tree keeps them all", () => {
  const root = fourProducts({
    [FOO]: rule("references:\n  acme@zed: R1\n"),
    "controls/pol.yml": policy("foo"),
  });
  content(root, [...BASELINE, "--update-baseline"]);
  const before = readFileSync(`${root}/known.json`, "utf8");
  expect(before).toContain('"products":["zed"]');
  expect(content(root, [...BASELINE, "--update-baseline", "-p", "acme"]).status).toBe(0);
  writeFiles(root, { "products/zed/product.yml": "product: [" });
  expect(content(root, [...BASELINE, "--update-baseline"]).status).toBe(1);
  expect(readFileSync(`${root}/known.json`, "utf8")).toBe(before);
});

test("an update writes to a pipe without reading it first", () => {
  const root = fourProducts({ [FOO]: rule(CONDITION) });
  execFileSync("mkfifo", [`${root}/known.json`]);
  const pipe = openSync(`${root}/known.json`, constants.O_RDONLY | constants.O_NONBLOCK);
  expect(content(root, [...BASELINE, "--update-baseline"]).status).toBe(0);
  expect(JSON.parse(readFileSync(pipe, "utf8")).findings).toMatchObject([{ check: "product-condition" }]);
  closeSync(pipe);
});

test.each([
  [BASELINE, null, "there is no baseline known.json"],
  [BASELINE, '{"version": 2}', "the baseline known.json has format 2, and this release reads format 1"],
  [[...BASELINE, "--update-baseline"], '{"name": "x"}', "known.json is not a baseline: version"],
  [["lint", "--update-baseline"], null, "--update-baseline needs --baseline FILE"],
  [["lint", "-p", "acm"], null, 'did you mean "acme"?'],
])("wrong usage: %j %s", (args, baseline, message) => {
  const result = content(fourProducts({ "known.json": baseline }), args);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the SARIF log follows the schema", () => {
  const require = createRequire(import.meta.url);
  const ajv = new Ajv({ schemaId: "auto", format: "full" });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const schema = "../../../node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
  const validate = ajv.compile(require(schema));
  const root = fourProducts({ "content/guide/foo/my notes.txt": CONDITION, [FOO]: rule("colour: red\n") });
  const { status, stdout } = content(root, ["lint", "--format", "sarif"]);
  const log = JSON.parse(stdout);
  validate(log);
  expect([status, validate.errors]).toEqual([1, null]);
  expect(log.runs[0].results).toMatchObject([
    {
      ruleId: "product-condition",
      locations: [{ physicalLocation: { artifactLocation: { uri: "content/guide/foo/my%20notes.txt" } } }],
    },
    { ruleId: "unknown-key", level: "error" },
  ]);
  expect(validate({ ...log, version: "2" })).toBe(false);
});

test("--fix --dry-run prints a diff and writes nothing", () => {
  const root = fourProducts({ [FOO]: rule(CONDITION) });
  expect(content(root, ["lint", "--fix", "--dry-run"]).stdout).toContain('+{{% if "debian" in families %}}');
  expect(readFileSync(`${root}/${FOO}`, "utf8")).toBe(rule(CONDITION));
  expect(content(root, ["lint", "--fix"]).status).toBe(0);
  expect(content(root, ["lint"])).toEqual({ status: 0, stdout: "", stderr: "0 findings\n" });
});
