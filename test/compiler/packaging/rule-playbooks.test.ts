import { expect, test } from "vitest";
import { buildTree, makeTree, profile } from "../../support/tree.ts";
import { BASE, readYaml, ruleWith, variable } from "./ansible-fixture.ts";

const ECHO = ["(xccdf-var v)", "command: echo {{ v }}"];
const build = (files) => buildTree(makeTree(files), { only: "rule-playbooks" });
const playOf = (built, path) => readYaml(built.read(`acme/playbooks/${path}.yml`))[0];

test("each profile has the rules that it selects with its values, and `all` has every rule with the defaults", async () => {
  const built = await build({
    ...ruleWith("foo", ECHO),
    ...ruleWith("unselected", ["(xccdf-var w)", "command: echo {{ w }}"]),
    ...variable("v", { default: "0644", word: "no", code: "{{ 6 * 7 }}" }),
    ...variable("w", { first: "1", second: "2" }),
    [BASE]: profile(["foo", "v=word"]),
    "products/acme/profiles/quiet.profile": profile(["foo"], "hidden: true\n"),
    "products/acme/profiles/all.profile": profile(["foo", "v=code"]),
  });
  const paths = built.products[0].files.map((path) => path.slice("acme/playbooks/".length, -".yml".length));
  expect(Object.fromEntries(paths.map((path) => [path, playOf(built, path).vars]))).toEqual({
    "all/foo": { v: "0644" },
    "all/unselected": { w: "1" },
    "all~profile/foo": { v: { unsafe: "{{ 6 * 7 }}" } },
    "base/foo": { v: "no" },
    "quiet/foo": { v: "0644" },
  });
});

test("the play has the tags of its tasks, except those that decide whether a task runs by default", async () => {
  const built = await build(ruleWith("foo", ["{command: a, tags: [own]}", "{command: b, tags: [never]}"]));
  expect(built.read("acme/playbooks/base/foo.yml")).toMatch(/^# reboot = false\n/);
  expect(playOf(built, "base/foo")).toEqual({
    name: "A rule",
    hosts: "@@HOSTS@@",
    become: true,
    tags: ["foo", "low_severity", "no_reboot_needed", "own"],
    tasks: [{ command: "a" }, { command: "b", tags: ["never"] }],
  });
});

test.each([
  [["(xccdf-var gone)", "command: a"], 'no variable "gone", which the ansible fix of "unselected" reads'],
  [["{command: a"], "error[yaml]"],
])("a mistake in the fix of a rule that no profile selects stops the build: %j", async (tasks, message) => {
  const built = await build(ruleWith("unselected", tasks));
  expect(built.messages).toContain(message);
  expect(built.products).toEqual([]);
});

test("a product without Ansible has neither playbooks nor roles", async () => {
  const root = makeTree({
    ...ruleWith("foo", ["command: a"]),
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\nfix_languages: [bash]\n",
  });
  expect((await buildTree(root, { only: ["rule-playbooks", "roles"] })).products[0].files).toEqual([]);
});
