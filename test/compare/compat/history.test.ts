import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compat } from "../../../src/cli/library/index.ts";
import { content } from "../../support/cli.ts";
import { makeRepository } from "../../support/git.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const BASE = "products/acme/profiles/base.profile";
const GONE = 'the rule "first" left the data stream';
const INDEX = "build/changes.sqlite";

const moved = (from, to, text = rule()) => ({
  [`content/guide/${from}`]: null,
  [`content/guide/${to}/rule.yml`]: text,
  [BASE]: profile(["foo", to]),
});

/** "first" is moved to "second" as it is, and that to "third" with an edit. Each state has a tag of its name. */
function repository() {
  const made = makeRepository(makeTree());
  for (const [tag, files] of Object.entries({
    first: moved("none", "first"),
    second: moved("first", "second"),
    third: moved("second", "third", rule("platform: null\n")),
  })) {
    made.commit(tag, files);
    made.git("tag", tag);
  }
  return made;
}

function removals(cwd, ...args) {
  const { status, stdout, stderr } = content(cwd, ["compat", ...args, "--json"]);
  expect(status, stderr).toBe(1);
  const found = JSON.parse(stdout).findings.filter(({ check }) => check === "rule-removed");
  return { stderr, found, messages: found.map(({ message }) => message) };
}

test("follows the renames between the two sides, and marks a guess", () => {
  const { root } = repository();
  expect(removals(root, "first", "second")).toMatchObject({
    stderr: "",
    messages: [`${GONE}; use "second"`],
  });
  expect(removals(root, "first").found).toMatchObject([
    { message: `${GONE}; use "third" (inferred from the history)`, successors: ["third"], inferred: true },
  ]);
});

test("a rename before the old side does not count", () => {
  const { root, commit } = repository();
  const old = commit("The id is used again", {
    "content/guide/first/rule.yml":
      "title: Unlike\ndescription: Other words.\nrationale: More.\nseverity: low\n",
    [BASE]: profile(["foo", "first", "third"]),
  });
  commit("Drop it", { "content/guide/first": null, [BASE]: profile(["foo", "third"]) });
  expect(removals(root, old).messages).toEqual([GONE]);
});

test("the index is not opened if every removed rule has a successor", () => {
  const { root, commit } = makeRepository(makeTree());
  const text = rule("identifiers:\n  cce@acme: CCE-10000-8\n");
  const old = commit("One", moved("none", "first", text));
  commit("Two", moved("first", "second", text));
  expect(removals(root, old).messages).toEqual([`${GONE}; use "second"`]);
  expect(existsSync(join(root, INDEX))).toBe(false);
});

test("two folders of one history are compared without a write to either", () => {
  const { root, git } = repository();
  const [old, next] = ["first", "second"].map((tag) => {
    const dir = join(scratch(), tag);
    git("clone", "--quiet", "--branch", tag, root, dir);
    return dir;
  });
  expect(removals(root, old, next).messages).toEqual([`${GONE}; use "second"`]);
  expect([root, old, next].filter((dir) => existsSync(join(dir, INDEX)))).toEqual([]);
});

test("an index that cannot be had costs only the hint", () => {
  const { root } = repository();
  writeFiles(root, { build: "A file in the place of the folder" });
  expect(removals(root, "first")).toMatchObject({
    messages: [GONE],
    stderr: expect.stringMatching(
      /^The history was not searched for successors: cannot use .*changes\.sqlite/,
    ),
  });
  expect(removals(root, "first", "--db", join(scratch(), "other.sqlite")).found).toMatchObject([
    { successors: ["third"] },
  ]);
});

test("the library asks the history only if it is given a file for the index", async () => {
  const options = { root: repository().root, before: "first", after: "second" };
  expect((await compat(options)).findings[0].message).toBe(GONE);
  const db = join(scratch(), "changes.sqlite");
  expect((await compat({ ...options, db })).findings[0].message).toBe(`${GONE}; use "second"`);
});
