// The variable TARGETS, judged by the jobs that gitlab-ci-local picks and runs.
import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { writeFiles } from "../../support/tree.ts";
import { makeSite, MERGE_REQUEST, runCi, settings } from "./fixture.ts";

const MAIN = { CI_COMMIT_BRANCH: "main" };
const CHILD = ["plan-new-targets", "new-targets"];

function siteWith(targets) {
  const site = makeSite();
  writeFiles(site.root, { "content.yml": settings(site.bare, targets) });
  content(site.root, ["pipeline", "generate"]);
  site.commit("Add the pipeline");
  return site;
}

/** The rows of the jobs that would run, each as name, stage, when and allowFailure. */
function jobsOf({ root }, variables) {
  const { status, output } = runCi(root, variables, "--list-csv");
  expect(status, output).toBe(0);
  const rows = output.split("\n").filter((line) => line.includes(";"));
  return rows.slice(1).map((line) => line.split(";"));
}

describeWith(["git", "rsync"], "TARGETS", () => {
  test.each([
    [undefined, ["publish:web", "publish:web-1", "publish:a.b"]],
    ["", []],
    ["web-1", ["publish:web-1"]],
    [" a.b,web ", ["publish:web", "publish:a.b"]],
    ["axb", CHILD],
    ["web webweb web-10", [CHILD[0], "publish:web", CHILD[1]]],
  ])("%j picks %j", (TARGETS, expected) => {
    const site = siteWith([{ id: "web" }, { id: "web-1" }, { id: "a.b" }]);
    expect(jobsOf(site, { ...MAIN, TARGETS }).map(([name]) => name)).toEqual(expected);
  });

  test("switches a target on with the same file, but never against content.yml", () => {
    const site = siteWith([{ id: "web", enableCompilePipeline: false }]);
    expect(runCi(site.root, { ...MAIN, TARGETS: "web" })).toMatchObject({
      status: 0,
      output: expect.stringContaining("web: nothing to do"),
    });
    expect(site.catalog("branch")).toBe("");
    site.commit("Switch on", { "content.yml": settings(site.bare, [{ id: "web" }]) });
    expect(content(site.root, ["pipeline", "generate", "--check"]).status).toBe(0);
    expect(runCi(site.root, { ...MAIN, TARGETS: "web" }).status).toBe(0);
    expect(site.catalog("ls-tree", "--name-only", "main")).toBe("web");
  });

  test("has a target that the file lacks reviewed and published in its own environment", () => {
    const site = makeSite();
    const tree = `${site.root}/sub`;
    mkdirSync(tree);
    site.git("mv", "content", "content.yml", "products", "sub");
    content(tree, ["pipeline", "generate"]);
    site.commit("Add a target", { "sub/content.yml": settings(site.bare, [{ id: "web-1" }, { id: "db" }]) });

    const reviewed = runCi(site.root, { ...MERGE_REQUEST, TARGETS: "db" });
    expect(reviewed).toMatchObject({
      status: 0,
      output: expect.stringContaining("db: the catalog would change"),
    });
    expect(site.catalog("branch")).toBe("");
    const published = runCi(site.root, { ...MAIN, TARGETS: "db gone" });
    expect(published).toMatchObject({ status: 0, output: expect.stringContaining('TARGETS names "gone"') });
    expect(site.catalog("ls-tree", "--name-only", "main")).toBe("db");
    expect(readFileSync(`${site.root}/build/new-targets.yml`, "utf8")).toContain("name: catalog/db");
    expect(runCi(site.root, { ...MAIN, TARGETS: "gone" })).toMatchObject({
      status: 0,
      output: expect.stringContaining("TARGETS names no other target"),
    });
  });

  test("tells whether a schedule must fail with its sync job, if content.yml names no GitLab", () => {
    const site = siteWith([{ id: "web" }]);
    const mayFail = (TARGETS) =>
      jobsOf(site, { ...MAIN, CI_PIPELINE_SOURCE: "schedule", TARGETS })
        .find(([name]) => name === "sync")
        .includes("true");
    expect([mayFail("web"), mayFail(undefined)]).toEqual([false, true]);
  });
});
