import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { editedLines } from "../../src/history/indexing/lines.ts";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { dedent, rule, writeFiles } from "../support/tree.ts";
import { ruleFile } from "./query-fixture.ts";

const search = (root, ...args) => content(root, ["changes", "search", ...args]);
const found = (root, ...args) => JSON.parse(search(root, "--json", ...args).stdout).changes;

function history() {
  const repository = makeRepository();
  const { commit, merge, pullRequest } = repository;
  const FIX = "content/guide/foo/bash/shared.sh";
  commit("Start", {
    "content.yml": "name: Test\n",
    [ruleFile("foo")]: rule(),
    [ruleFile("bar")]: rule("# Bar.\n"),
  });
  pullRequest(1, "Describe it", { [ruleFile("foo")]: rule("ocil: Look for Max_Tries.\n") });
  pullRequest(2, "Write a fix", { [FIX]: "set Max_Tries 3\n", "docs/notes.md": "Max_Tries\n" });
  pullRequest(3, "Indent it", { [FIX]: "if true; then\n  set Max_Tries 3\nfi\n" });
  merge("Merge pull request #4 from fork/topic\n\nThink twice", () => {
    commit("Try", { [ruleFile("bar")]: rule("# Max_Tries?\n") });
    commit("Take it back", { [ruleFile("bar")]: rule("# No.\n") });
  });
  merge("Merge pull request #5 from fork/topic\n\nRegroup", () => {
    repository.git("mv", "content/guide/foo", "content/guide/renamed");
    commit("Move");
  });
  pullRequest(6, "Check it", {
    "content/guide/renamed/oval/shared.xml": "<pattern>max_tries (\\d)</pattern>\n",
  });
  pullRequest(7, "Explain MAX_TRIES elsewhere", { [ruleFile("bar")]: rule("# MaxXTries, 100% Über\n") });
  pullRequest(8, "Drop the fix", { "content/guide/renamed/bash": null });
  return repository;
}

test("search tells where each change holds the text, and where it first entered a check and a fix", () => {
  const { root } = history();
  expect(search(root, "Max_Tries").stdout).toBe(
    dedent(`
    Max_Tries: 7 changes in the history
    First in a fix: 2020-01-05, #2
    First in a check: 2020-01-14, #6

    Unreleased
      2020-01-03  #1  +1       Describe it  foo
      2020-01-05  #2  +1       Write a fix  first fix: foo
      2020-01-10  #4  commits  Think twice  bar
      2020-01-14  #6  +1       Check it  first check: renamed
      2020-01-16  #7  message  Explain MAX_TRIES elsewhere
      2020-01-18  #8  -1       Drop the fix  renamed

    Not shown: 1 change that only moved it. Use --all.
    `),
  );
  expect(
    found(root, "Max_Tries", "--since", "2020-01-12").map(
      ({ pr, found, first }) => `${pr} ${found} ${first}`,
    ),
  ).toEqual(["5 moved ", "6 edits check", "7 message ", "8 edits "]);
  expect(found(root, "0% üBER").map(({ pr }) => pr)).toEqual([7]);
  expect(found(root, "(\\d)").map(({ pr }) => pr)).toEqual([6]);
  expect(found(root, "x%s")).toEqual([]);
  for (const text of [" ", "a\nb"]) expect(search(root, text).status).toBe(2);
});

test("search finds every pull request that git log -S finds", () => {
  const { root, git } = history();
  const mergeOf = (hash) => git("rev-list", "--ancestry-path", "--merges", `${hash}..`).split("\n").at(-1);
  for (const term of ["Max_Tries", "Tries 3", "# No."]) {
    const byGit = git("log", "--format=%H", "--no-renames", `-S${term}`, "--", "content")
      .split("\n")
      .map(mergeOf);
    expect(found(root, term).map(({ commit }) => commit)).toEqual(expect.arrayContaining(byGit));
  }
});

test("the edited lines are those whose number differs", () => {
  const file = fc.array(fc.constantFrom("a", " a", "b", "é", "", "long ".repeat(80)), { maxLength: 30 });
  const tally = (lines, line) => lines.filter((each) => each.trim() === line).length;
  fc.assert(
    fc.property(file, file, file, file, (start, one, other, end) => {
      const [before, after] = [one, other].map((middle) => [...start, ...middle, ...end]);
      const { added, removed } = editedLines(Buffer.from(before.join("\n")), Buffer.from(after.join("\n")));
      for (const line of ["a", "b", "é", "long ".repeat(80).trim()]) {
        const surplus = tally(after, line) - tally(before, line);
        expect([tally(added, line), tally(removed, line)]).toEqual([
          Math.max(0, surplus),
          Math.max(0, -surplus),
        ]);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a history long enough for a second thread is read whole, and in order", () => {
  const { root, git } = makeRepository();
  const numbers = Array.from({ length: 240 }, (_, at) => at + 1);
  const data = (text) => `data ${text.length}\n${text}\n`;
  const input = numbers.map(
    (number) =>
      `commit refs/heads/main\ncommitter A <a@example.org> ${number} +0000\n${data(`Step (#${number})`)}` +
      `M 644 inline ${ruleFile("foo")}\n${data(rule(`# Round ${number}\n`))}`,
  );
  execFileSync("git", ["fast-import", "--quiet"], { cwd: root, input: input.join("") });
  git("reset", "--hard");
  writeFiles(root, { "content.yml": "name: Test\n" });
  expect(found(root, "# Round").map(({ pr }) => pr)).toEqual(numbers);
  expect(found(root, "Round 230").map(({ pr, added, removed }) => [pr, added, removed])).toEqual([
    [230, 1, 0],
    [231, 0, 1],
  ]);
});
