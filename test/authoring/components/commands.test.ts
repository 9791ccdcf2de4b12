import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { COMPONENT, daemonTree } from "./fixture.ts";

const json = (root, ...args) => JSON.parse(content(root, [...args, "--json"]).stdout);
const record = (root, ...args) =>
  content(root, ["changes", "record", "daemon", "--kind", "config-moved", "--summary", "a: #b", ...args]);
const text = (root) => readFileSync(`${root}/${COMPONENT}`, "utf8");

test("list counts rules and changes", () => {
  expect(content(daemonTree(), ["component", "list"]).stdout).toBe(
    "COMPONENT  RULES  CHANGES  PACKAGES\ndaemon         5        5  daemond\n",
  );
});

test("show finds a component by its package, and ties the rest of the tree to its rules", () => {
  const view = json(daemonTree(), "component", "show", "daemond");
  expect(view.variables).toEqual([{ id: "var_limit", title: "Limit", rules: ["foo"] }]);
  expect(view.controls.map(({ id, rules }) => `${id}: ${rules}`)).toEqual([
    "alone: heir",
    "safe: halves,joined",
    "shared: foo,heir",
  ]);
  expect(view.profiles.find(({ id }) => id === "pinned").rules).toEqual(["halves"]);
  expect(view.rules.find(({ id }) => id === "either").selectedIn).toEqual([]);
  expect(view.rules.find(({ id }) => id === "joined").variants).toEqual([
    { name: "old", platform: "package[daemond]<8.2", products: ["acme"] },
    { name: "new", platform: "package[daemond]>=8.2", products: ["acme"] },
  ]);
});

test("an unknown component gets a suggestion", () => {
  const { status, stderr } = content(daemonTree(), ["component", "show", "deamon"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('did you mean "daemon"?')]);
});

test("record appends, keeps 8.10 as text, and only adds rules the second time", () => {
  const root = daemonTree();
  const before = text(root);
  expect(record(root, "--version", "8.10", "--dry-run").stdout).toContain('+    version: "8.10"');
  expect(text(root)).toBe(before);
  record(root, "--version", "8.10", "--rule", "foo");
  record(root, "--version=8.10", "--rule", "foo", "--rule", "heir");
  expect(text(root).startsWith(before)).toBe(true);
  expect(json(root, "component", "list").components[0].changelog.slice(5)).toEqual([
    {
      id: "config-moved-8.10",
      version: "8.10",
      kind: "config-moved",
      summary: "a: #b",
      rules: ["foo", "heir"],
    },
  ]);
  expect(content(root, ["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

test.each([
  [["--version", "latest"], '"latest" is not a version'],
  [["--version", "9", "--kind", "config-move"], 'did you mean "config-moved"?'],
  [["--version", "9", "--rule", "hier"], 'did you mean "heir"?'],
  [["--version", "9", "--id", "ten"], 'already has another change with the id "ten"'],
  [["--version", "9", "--summary", " "], "--summary is empty"],
])("record refuses %j", (args, message) => {
  const root = daemonTree();
  const before = text(root);
  const { status, stderr } = record(root, ...args);
  expect([status, stderr, text(root)]).toEqual([2, expect.stringContaining(message), before]);
});
