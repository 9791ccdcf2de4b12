import { cpSync, existsSync, readFileSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { content } from "../../support/cli.ts";
import { makeTree, scratch, writeFiles } from "../../support/tree.ts";
import { settings } from "./fixture.ts";

function repositoryWith(folders, files = {}) {
  const top = writeFiles(scratch(), { ".git/HEAD": "", ...files });
  for (const folder of folders)
    cpSync(makeTree({ "content.yml": settings("/catalog.git") }), `${top}/${folder}`, { recursive: true });
  const generate = (folder) => content(top, ["pipeline", "generate", "--root", folder]);
  return { top, generate, atTop: () => readFileSync(`${top}/.gitlab-ci.yml`, "utf8") };
}

test.each(["it's one", "."])("a second tree leaves the file of the tree in %j alone", (first) => {
  const { top, generate, atTop } = repositoryWith([first, "two"]);
  generate(first);
  const before = atTop();
  expect(generate("two")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`runs the tree in ${first}.`),
  });
  expect([atTop(), existsSync(`${top}/two/.gitlab-ci.yml`)]).toEqual([before, true]);
});

test("a tree that has moved takes its file along, and a hand-made file is left alone", () => {
  const { top, generate, atTop } = repositoryWith(["old"]);
  generate("old");
  renameSync(`${top}/old`, `${top}/new`);
  generate("new");
  expect(atTop()).toContain('tree="$PWD"/new');
  writeFiles(top, { ".gitlab-ci.yml": "include: new/.gitlab-ci.yml\n" });
  expect(generate("new").stdout).toBe("new/.gitlab-ci.yml: written\n");
});

test("the jobs check out submodules, if there are any", () => {
  const { generate, atTop } = repositoryWith(["site"], { ".gitmodules": "" });
  generate("site");
  expect(parse(atTop())["review:web-1"].variables).toEqual({ GIT_SUBMODULE_STRATEGY: "recursive" });
});
