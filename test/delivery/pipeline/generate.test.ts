import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { makeTree, profile, writeFiles } from "../../support/tree.ts";
import { makeSite, MERGE_REQUEST, runCi, settings, WITHOUT_BAR } from "./fixture.ts";

const CATALOG = "https://git.example/catalog.git";
const generate = (root, ...args) => content(root, ["pipeline", "generate", ...args]);

test("targets get jobs, which queue by catalog and name no token", () => {
  const targets = [
    { id: "a" },
    { id: "b", catalog: { url: "git@git.example:catalog" } },
    { id: "c", catalog: { url: "https://git.example/other.git" } },
    { id: "d", enableCompilePipeline: false },
  ];
  const root = makeTree({ "content.yml": settings(CATALOG, targets) });
  expect(
    [generate(root, "--check"), generate(root), generate(root, "--check")].map(({ status }) => status),
  ).toEqual([1, 0, 0]);
  const text = readFileSync(`${root}/.gitlab-ci.yml`, "utf8");
  const jobs = parse(text);
  expect(Object.keys(jobs).join(" ")).toBe(
    "stages review:a publish:a review:b publish:b review:c publish:c review:d publish:d plan-new-targets new-targets sync",
  );
  expect(jobs["publish:a"].resource_group).toBe(jobs["publish:b"].resource_group);
  expect(jobs["publish:a"].resource_group).not.toBe(jobs["publish:c"].resource_group);
  expect([jobs["review:a"].environment, jobs["publish:a"].environment]).toEqual([
    undefined,
    { name: "catalog/a" },
  ]);
  expect(text).not.toContain("TOKEN");
});

test("a hand-made file is kept", () => {
  const root = makeTree({ "content.yml": settings(CATALOG), ".gitlab-ci.yml": "ours: {}\n" });
  expect(generate(root)).toMatchObject({ status: 2, stderr: expect.stringContaining("made by hand") });
  expect(readFileSync(`${root}/.gitlab-ci.yml`, "utf8")).toBe("ours: {}\n");
});

test.each([
  [[{ id: "a-b" }, { id: "a_b" }], "would share the variable ACCESS_TOKEN_a_b"],
  [[{ id: "a" }, { id: "b", catalog: { url: CATALOG, folder: "a/b" } }], "would share a folder"],
  [[{ id: "a", catalog: undefined }], "but no catalog"],
  [[{ id: "a", catalog: { url: CATALOG, folder: "../a" } }], "a path inside the repository"],
  [[{ id: "a", catalog: { url: "https://me:word@git.example/a" } }], "must not hold credentials"],
])("refuses %j", (targets, message) => {
  const { status, stderr } = generate(makeTree({ "content.yml": settings(CATALOG, targets) }));
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^content.yml:\\d+:\\d+ .*${message}`));
});

describeWith(["git", "rsync"], "under gitlab-ci-local", () => {
  test("the default branch publishes, a branch is reviewed, and a schedule adds sync", () => {
    const site = makeSite();
    const gitlab = { url: "http://127.0.0.1:1", project: "site/content" };
    writeFiles(site.root, {
      "content.yml": settings(site.bare, undefined, { gitlab, install: ["echo 'set: up'"] }),
    });
    generate(site.root);
    const source = site.commit("Add the pipeline");
    const run = (branch, ...flags) => runCi(site.root, { CI_COMMIT_BRANCH: branch }, ...flags);

    const published = run("main");
    expect(published.status, published.output).toBe(0);
    expect(published.output).not.toContain("pipeline review");
    expect(site.catalog("log", "--format=%s")).toBe(`Compile web-1 from ${source.slice(0, 12)}`);

    site.commit("Remove a rule", WITHOUT_BAR);
    const reviewed = run("topic");
    expect(reviewed).toMatchObject({ status: 1, output: expect.stringContaining("break[rule-removed]") });
    const artifact = (name) => readFileSync(`${site.root}/build/review/web-1/${name}`, "utf8");
    expect(artifact("catalog.diff")).toMatch(/^-.*content_rule_bar/m);
    expect(JSON.parse(artifact("code-quality.json"))).toContainEqual(
      expect.objectContaining({ check_name: "rule-removed", severity: "critical" }),
    );
    expect(site.catalog("rev-list", "--count", "main")).toBe("1");

    const scheduled = run("main", "--list-csv", "--variable", "CI_PIPELINE_SOURCE=schedule");
    expect(scheduled.output).toMatch(/^sync;/m);
    expect(published.output).not.toContain("pipeline sync");
  });

  test("for a tree in a subfolder, a break fails a merge request and its publish until it is accepted", () => {
    const site = makeSite();
    const tree = `${site.root}/my tree`;
    mkdirSync(tree);
    site.git("mv", "content", "content.yml", "products", "my tree");
    generate(tree);
    const commit = (files) => writeFiles(tree, files) && site.commit("Edit");
    const run = (variables) => {
      const { status, output } = runCi(site.root, variables);
      return [status, /break\[rule-removed|accepted\[rule-removed|is not published|pushed/.exec(output)?.[0]];
    };
    const mergeRequest = () => run(MERGE_REQUEST);
    const publish = () => run({ CI_COMMIT_BRANCH: "main" });

    commit({});
    expect(publish()).toEqual([0, "pushed"]);
    commit(WITHOUT_BAR);
    expect([mergeRequest(), publish()]).toEqual([
      [1, "break[rule-removed"],
      [1, "is not published"],
    ]);
    commit({ "accepted-breaks.yml": "accepted:\n- {check: rule-removed, subject: bar, reason: Obsolete}\n" });
    expect([mergeRequest(), publish()]).toEqual([
      [0, "accepted[rule-removed"],
      [0, "pushed"],
    ]);
  });
});

describeWith(["git", "rsync"], "the default branch's Code Quality report", () => {
  test("has what a merge request inherits, so that only new findings differ", () => {
    const site = makeSite();
    generate(site.root);
    site.commit("Earn a warning", { "products/acme/profiles/other.profile": profile(["foo", "!none"]) });
    const jobs = parse(readFileSync(`${site.root}/.gitlab-ci.yml`, "utf8"));
    const reportOf = (job) =>
      JSON.parse(readFileSync(`${site.root}/${jobs[job].artifacts.reports.codequality}`, "utf8"));

    expect(runCi(site.root, { CI_COMMIT_BRANCH: "main" }).status).toBe(0);
    const base = reportOf("publish:web-1");
    expect(base).toMatchObject([{ severity: "minor" }]);
    site.commit("Remove a rule", WITHOUT_BAR);
    runCi(site.root, MERGE_REQUEST);
    const [inherited, ...added] = reportOf("review:web-1");
    expect([inherited]).toEqual(base);
    expect(added).toContainEqual(expect.objectContaining({ check_name: "rule-removed" }));
  });
});
