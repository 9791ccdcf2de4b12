import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { openQueryIndex } from "../../src/history/open.ts";
import { storedAnswer } from "../../src/history/query/stored-answers.ts";
import { scratch, writeFiles } from "../support/tree.ts";
import { COMPONENT, component, makeHistory, ruleFile } from "./query-fixture.ts";

function historyWithAnswers() {
  const root = scratch();
  const file = join(root, "build/changes.sqlite");
  let workings = 0;
  /** Gives the number of the working that the answer came from. */
  const ask = async (question = "daemon", options = {}, meanwhile = () => undefined) => {
    const index = await openQueryIndex({ root, file, ...options });
    try {
      return storedAnswer(index, question, () => (meanwhile(), ++workings));
    } finally {
      index.db.close();
    }
  };
  return { ...makeHistory(root), root, file, ask };
}

test("an answer is given again until the question, the tree or its history changes", async () => {
  const { root, ask, git, commit } = historyWithAnswers();
  expect([await ask(), await ask(), await ask("other"), await ask()]).toEqual([1, 1, 2, 1]);
  writeFiles(root, { [COMPONENT]: component("changelog: [New.]\n") });
  expect([await ask(), await ask()]).toEqual([3, 3]);
  git("tag", "v2.0.0");
  expect([await ask(), await ask()]).toEqual([4, 4]);
  commit("Empty a rule", { [ruleFile("d_root")]: "title: Root\n" });
  expect([await ask(), await ask()]).toEqual([5, 5]);
  expect([await ask("daemon", { rebuild: true }), await ask()]).toEqual([6, 6]);
});

test("an answer is not kept if another run has written meanwhile", async () => {
  const { file, ask } = historyWithAnswers();
  const write = () => new Database(file).exec("CREATE TABLE mine (id)").close();
  expect([await ask("daemon", {}, write), await ask(), await ask()]).toEqual([1, 2, 2]);
});
