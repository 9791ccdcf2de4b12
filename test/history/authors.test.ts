import { expect, test } from "vitest";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { rule, writeFiles } from "../support/tree.ts";
import { COMPONENT, component, query, queryJson, ruleFile } from "./query-fixture.ts";

function treeInFolder() {
  const repository = makeRepository();
  const edit = (note) => ({ [`tree/${ruleFile("d_root")}`]: rule(`# ${note}\n`) });
  repository.commit(
    "Start",
    { "tree/content.yml": "name: Test\n", [`tree/${COMPONENT}`]: component(), ...edit(1) },
    "ada",
  );
  return { ...repository, edit, tree: `${repository.root}/tree` };
}

test("authors and co-authors follow the mailmap as it is now, as git log does", () => {
  const { root, tree, git, commit, edit } = treeInFolder();
  const authors = () => queryJson(tree, "daemon").changes.map((change) => change.authors.join("+"));
  expect(authors()).toEqual(["ada"]);

  writeFiles(root, {
    ".mailmap": "Ada L <ada@example.org> ada <author@example.org>\nBo B <bo@example.org>\n",
  });
  expect(authors()).toEqual([git("log", "--format=%aN")]);
  commit("Pair\n\nCo-authored-by: bo <bo@example.org>\nCo-authored-by: cy", edit(2), "ada");
  expect(authors()).toEqual(["Ada L+Bo B+cy", "Ada L"]);

  writeFiles(root, { ".mailmap": null, names: "Robert <bo@example.org>\n" });
  git("config", "mailmap.file", "names");
  expect(authors()).toEqual(["ada+Robert+cy", "ada"]);
});

test("a repository that git distrusts gives git's advice, and no empty history", () => {
  const { root, tree } = treeInFolder();
  const env = {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
  };
  for (const run of [query(tree, ["daemon"], { env }), content(tree, ["changes", "index"], { env })]) {
    expect(run).toMatchObject({ status: 2, stdout: "" });
    expect(run.stderr).toContain(`git config --global --add safe.directory ${root}`);
  }
});
