import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { PRODUCT_CHECKS, TREE_CHECKS } from "../../../src/authoring/lint/checks.ts";
import { lint } from "../../../src/authoring/lint/lint.ts";
import { content } from "../../support/cli.ts";
import { buildTree, makeTree, profile, rule, writeFiles } from "../../support/tree.ts";
import { FOO, fourProducts, policy } from "./trees.ts";

const CONDITION = '{{% if "deb" in product %}}{{% endif %}}\n';
const TWICE = "severity: low\n";
const BASE = "products/acme/profiles/base.profile";
const mute = (ids) => ({ "content.yml": `lint:\n  mute: [${ids}]\n` });

/** It has a finding of a tree check, one of a product check, and a warning of the build. */
const threeKinds = (files = {}) =>
  fourProducts({
    [FOO]: rule(`${CONDITION}${TWICE}references:\n  acme@zed: R1\n`),
    "controls/pol.yml": policy("foo"),
    ...files,
  });

const codes = async (options) => (await lint(options)).findings.map(({ code }) => code).sort();

afterEach(() => vi.restoreAllMocks());

test.each([
  [{}, ["duplicate-key", "product-condition", "redundant-reference"]],
  [{ select: ["duplicate-key"] }, ["duplicate-key"]],
  [{ select: ["redundant-reference", "product-condition"] }, ["product-condition", "redundant-reference"]],
  [{ mute: ["duplicate-key", "product-condition"] }, ["redundant-reference"]],
  [{ select: ["duplicate-key", "product-condition"], mute: ["duplicate-key"] }, ["product-condition"]],
])("%j reports %j", async (selection, expected) => {
  expect(await codes({ root: threeKinds(), ...selection })).toEqual(expected);
});

test("a check that is not wanted does not run", async () => {
  const spies = [...TREE_CHECKS, ...PRODUCT_CHECKS].map((check) => [check.id, vi.spyOn(check, "run")]);
  await lint({
    root: threeKinds(),
    select: ["no-profile", "version-epoch", "near-copy"],
    mute: ["near-copy"],
  });
  expect(spies.filter(([, spy]) => spy.mock.calls.length > 0).map(([id]) => id)).toEqual([
    "no-profile",
    "version-epoch",
  ]);
});

test("no product is rendered for tree checks alone", async () => {
  const root = makeTree({
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\n{{% if %}}\n",
  });
  expect((await lint({ root, select: ["version-epoch"] })).hiddenErrors).toMatchObject([{ code: "jinja" }]);
  expect((await lint({ root, select: ["no-profile", "unknown-product"] })).hiddenErrors).toEqual([]);
});

test("the flags take words and comma lists, and muted findings do not fail the run", () => {
  const args = [
    "lint",
    "--mute",
    "duplicate-key,product-condition",
    "--mute",
    "no-profile",
    "redundant-reference",
  ];
  expect(content(threeKinds(), args)).toEqual({ status: 0, stdout: "", stderr: "0 findings\n" });
});

test.each([
  [
    ["--select", "no-profil"],
    'no lint check or diagnostic code "no-profil"\n  note: did you mean "no-profile"?',
  ],
  [["--mute", "yaml,duplicate-kye"], 'did you mean "duplicate-key"?'],
  [["--select", ","], "It must name a lint check or a diagnostic code."],
  [["--fix", "--select", "yaml"], "cannot be used with option '--select <id...>'"],
])("%j is wrong usage", (args, message) => {
  const { status, stderr } = content(makeTree(), ["lint", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("an error that is left out is counted, and one that stops lint is shown", async () => {
  const root = makeTree({ [BASE]: profile(["foo", "fooo"]) });
  const { status, stdout, stderr } = content(root, ["lint", "-q", "--json", "--mute", "unknown-rule"]);
  expect([status, stderr]).toEqual([
    0,
    "note: 1 error left out, which may hide other findings; see --select unknown-rule\n",
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ findings: [], hiddenErrors: 1 });
  writeFiles(root, { "products/acme/product.yml": "product: [" });
  expect(await codes({ root, select: ["no-profile"], mute: ["yaml"] })).toEqual(["yaml"]);
});

test("a baseline keeps its entries for ids that are left out, and they are not gone", () => {
  const root = threeKinds();
  const run = (...args) => content(root, ["lint", "--baseline", "known.json", ...args]);
  const checks = () =>
    JSON.parse(readFileSync(`${root}/known.json`, "utf8")).findings.map(({ check }) => check);
  run("--update-baseline");
  writeFiles(root, { [FOO]: rule() });
  expect(JSON.parse(run("--json", "--mute", "duplicate-key").stdout).gone).toBe(2);
  run("--update-baseline", "--select", "product-condition");
  expect(checks()).toEqual(["duplicate-key", "redundant-reference"]);
  writeFiles(root, mute("duplicate-key"));
  run("--update-baseline");
  expect(checks()).toEqual(["duplicate-key"]);
});

test("content.yml mutes checks and warnings but no error, and --select overrides it", async () => {
  const root = threeKinds({
    ...mute("duplicate-key, product-condition, unknown-rule"),
    [BASE]: profile(["foo", "fooo"]),
  });
  expect(await codes({ root })).toEqual(["redundant-reference", "unknown-rule"]);
  expect(await codes({ root, select: ["duplicate-key"] })).toEqual(["duplicate-key"]);
  expect((await buildTree(root)).diagnostics).toMatchObject([{ severity: "error", code: "unknown-rule" }]);
});

test("an id that content.yml mutes and nothing has is reported at its place", async () => {
  expect((await lint({ root: makeTree(mute("yaml, no-profil")) })).findings).toMatchObject([
    {
      code: "invalid-value",
      message: 'no lint check or diagnostic code "no-profil"',
      location: { file: "content.yml", line: 2, column: 16 },
      notes: ['did you mean "no-profile"?'],
    },
  ]);
});

test("a strict build passes while its warnings are muted, whatever the cache holds", async () => {
  const root = makeTree({ [FOO]: rule(TWICE) });
  const strict = async () => (await buildTree(root, { strict: true })).diagnostics.map(({ code }) => code);
  expect(await strict()).toEqual(["duplicate-key"]);
  writeFiles(root, mute("duplicate-key"));
  expect([await strict(), await strict()]).toEqual([[], []]);
  writeFiles(root, mute(""));
  expect(await strict()).toEqual(["duplicate-key"]);
});
