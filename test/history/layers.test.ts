import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { changes } from "../../dist/library.js";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { rule, scratch, writeFiles } from "../support/tree.ts";
import { COMPONENT, component, query, queryJson, ruleFile } from "./query-fixture.ts";

const BASE = { "content.yml": "name: Base\n", [COMPONENT]: component(), [ruleFile("d_idle")]: rule() };
const siteOn = (base) => ({
  "content.yml": `extends: ${base}\n`,
  [COMPONENT]: "name: daemon\nrules: [d_site]\n",
  [ruleFile("d_site")]: rule(),
});
const OVERRIDE = { [ruleFile("d_idle")]: "severity: high\n" };

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [join(folder, path), text]));
const titles = (folder, ...args) => queryJson(folder, ...args).changes.map(({ title }) => title);
const outline = (folder) =>
  queryJson(folder, "daemon").changes.map(({ title, layers, added }) => [title, layers, added]);

/** Two repositories side by side, whose commits take turns from day to day. */
function twoRepositories() {
  const folder = scratch();
  const [base, site] = ["base", "site"].map((name) => {
    mkdirSync(join(folder, name));
    return makeRepository(join(folder, name));
  });
  const commitIn = (repository, message, files) => {
    (repository === base ? site : base).commit("Nothing");
    repository.commit(message, files);
  };
  commitIn(base, "Start the base", BASE);
  commitIn(site, "Start the site", siteOn("../base"));
  commitIn(base, "Add a rule (#1)", { [ruleFile("d_root")]: rule() });
  base.git("tag", "v1.0.0");
  commitIn(site, "Raise a severity (#1)", OVERRIDE);
  site.git("tag", "audit");
  commitIn(base, "Reword a rule (#2)", { [ruleFile("d_root")]: rule("# Reworded.\n") });
  return { base, site, folder };
}

describe("layers in two repositories", () => {
  test("are searched together, and share an episode", () => {
    const { base, site } = twoRepositories();
    base.commit("Set IdleCount", { "content/guide/d_idle/bash/shared.sh": "set IdleCount 1\n" });
    site.commit("Nothing");
    site.commit("Raise IdleCount", { "content/guide/d_site/bash/shared.sh": "set IdleCount 2\n" });
    const found = JSON.parse(content(site.root, ["changes", "search", "set idlecount ", "--json"]).stdout);
    expect(found.changes.map(({ title, layers, first }) => [title, layers, first])).toEqual([
      ["Set IdleCount", ["../base"], ["fix"]],
      ["Raise IdleCount", ["."], []],
    ]);
    expect(queryJson(site.root, "daemon").episodes).toMatchObject([
      { topic: "IdleCount", changes: [{ title: "Set IdleCount" }, { title: "Raise IdleCount" }] },
    ]);
  });

  test("have one history, in which an override adds no rule", async () => {
    const { site } = twoRepositories();
    expect(outline(site.root)).toEqual([
      ["Reword a rule", ["../base"], []],
      ["Raise a severity", ["."], []],
      ["Add a rule", ["../base"], ["d_root"]],
      ["Start the site", ["."], ["d_site"]],
      ["Start the base", ["../base"], ["d_idle"]],
    ]);
    const answer = await changes({ root: site.root, name: "daemon", db: join(scratch(), "own.db") });
    expect(answer).toEqual({ ...queryJson(site.root, "daemon"), complete: true });
    expect(query(site.root, ["d_idle"]).stdout).toMatchInlineSnapshot(`
      "d_idle (daemon): 0 declared changes, 2 changes in the history

      Unreleased, in the top layer
        2020-01-04  #1       rule  Raise a severity  d_idle

      v1.0.0, in the layer ../base
        2020-01-01  d44e874  rule  Start the base  new d_idle
      "
    `);
  });

  test("are filtered together, by a tag of either", () => {
    const { root } = twoRepositories().site;
    expect(titles(root, "daemon", "--since", "v1.0.0")).toEqual(["Reword a rule", "Raise a severity"]);
    expect(titles(root, "daemon", "--until", "v1.0.0")).toEqual([
      "Add a rule",
      "Start the site",
      "Start the base",
    ]);
    expect(titles(root, "daemon", "--since", "audit")).toEqual(["Reword a rule"]);
    expect(titles(root, "daemon", "--grep", "start")).toEqual(["Start the site", "Start the base"]);
    expect(query(root, ["daemon", "--since", "v1.0.1"]).stderr).toContain('did you mean "v1.0.0"?');
  });

  test("follow new commits in the lower one, with its renames", () => {
    const { base, site } = twoRepositories();
    expect(titles(site.root, "d_root")).toEqual(["Reword a rule", "Add a rule"]);
    base.commit("Rename", { [ruleFile("d_root")]: null, [ruleFile("d_admin")]: rule("# Reworded.\n") });
    expect(titles(site.root, "d_root")).toEqual(["Rename", "Reword a rule", "Add a rule"]);
  });

  test("keep their indexes side by side, and none in the lower layer", () => {
    const { base, site } = twoRepositories();
    const out = scratch();
    const { stdout } = content(site.root, ["changes", "index", "--json", "--db", join(out, "own.db")]);
    expect(JSON.parse(stdout)).toMatchObject({
      ...{ file: join(out, "own.db"), head: site.git("rev-parse", "HEAD"), complete: true },
      ...{ changes: 5, pullRequests: 3, releases: 1 },
      layers: [
        { layer: "../base", head: base.git("rev-parse", "HEAD"), changes: 3 },
        { layer: ".", changes: 2 },
      ],
    });
    expect(readdirSync(out)).toEqual(["own.db", "own.layer-1.db"]);
    queryJson(site.root, "daemon");
    expect(base.git("status", "--porcelain", "--ignored")).toBe("");
  });

  test("are both in the report", () => {
    const { root } = twoRepositories().site;
    expect(content(root, ["changes", "report"]).status).toBe(0);
    const page = readFileSync(join(root, "build/changes/component-daemon.html"), "utf8");
    for (const text of ["Start the base", "in the layer ../base", "Start the site", "in the top layer"])
      expect(page).toContain(text);
  });
});

describe("layers in one repository", () => {
  test.each([
    ["side by side", "base", "site", "../base"],
    ["with the site inside the base", ".", "site", ".."],
    ["with the base inside the site", "vendor/base", ".", "vendor/base"],
  ])("%s have each commit once", (_, base, site, way) => {
    const { root, commit } = makeRepository();
    commit("Start both", { ...inFolder(base, BASE), ...inFolder(site, siteOn(way)) });
    commit("Override", inFolder(site, OVERRIDE));
    commit("Add a rule", inFolder(base, { [ruleFile("d_root")]: rule() }));
    expect(outline(join(root, site))).toEqual([
      ["Add a rule", [way], ["d_root"]],
      ["Override", ["."], []],
      ["Start both", [way, "."], ["d_idle", "d_site"]],
    ]);
  });

  test("keep git's order when the clock says nothing", () => {
    const { root, git, commit } = makeRepository();
    commit("Start both", { ...inFolder("base", BASE), ...inFolder("site", siteOn("../base")) });
    for (const [turn, layer] of ["site", "base", "site", "base"].entries()) {
      writeFiles(join(root, layer), { [ruleFile("d_idle")]: rule(`# Turn ${turn}.\n`) });
      git("add", "--all");
      git("commit", "--quiet", "-m", `Turn ${turn}`);
    }
    expect(titles(join(root, "site"), "daemon")).toEqual(git("log", "--format=%s").split("\n"));
  });

  test("judge a sweep by what it touched in both", () => {
    const { root, commit } = makeRepository();
    commit("Start both", { ...inFolder("base", BASE), ...inFolder("site", siteOn("../base")) });
    const others = Object.fromEntries([..."abcde"].map((letter) => [ruleFile(`other_${letter}`), rule()]));
    commit("Everywhere", {
      ...inFolder("base", { [ruleFile("d_idle")]: rule("# Swept.\n") }),
      ...inFolder("site", others),
    });
    expect(queryJson(join(root, "site"), "daemon").changes[0].relation).toBe("sweep");
  });
});

test("eleven layers with a history are read, and one more is refused", () => {
  const { root, commit } = makeRepository();
  const layers = Array.from({ length: 11 }, (_, below) => [
    `${below + 1}/content.yml`,
    `extends: ../${below}\n`,
  ]);
  commit("Start", { ...inFolder("0", BASE), ...Object.fromEntries(layers) });
  expect(titles(join(root, "10"), "daemon")).toEqual(["Start"]);
  expect(query(join(root, "11"), ["daemon"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("12 layers with a git history, and at most 11"),
  });
});

describe("a layer outside git", () => {
  test.each([
    ["base", "the top layer", [["Start", ["../base"], ["d_idle"]]]],
    ["site", "the layer ../base", [["Start", ["."], ["d_site"]]]],
  ])("is named, and %s still has its history", (inGit, missing, expected) => {
    const folder = writeFiles(scratch(), {
      ...inFolder("base", BASE),
      ...inFolder("site", { ...siteOn("../base"), ...OVERRIDE }),
    });
    makeRepository(join(folder, inGit)).commit("Start");
    const { stdout, stderr } = query(join(folder, "site"), ["daemon", "--json"]);
    expect(JSON.parse(stdout).complete).toBe(false);
    expect(stderr).toBe(
      `For ${missing}: There is no history to show: this tree is not in a git repository.\n`,
    );
    expect(outline(join(folder, "site"))).toEqual(expected);
  });

  test("on another outside git still has its declared changes", () => {
    const folder = writeFiles(scratch(), {
      ...inFolder("base", { ...BASE, [COMPONENT]: component("changelog: [A sentence.]\n") }),
      ...inFolder("site", siteOn("../base")),
    });
    const expected = { complete: false, declared: [{ summary: "A sentence." }], changes: [] };
    expect(queryJson(join(folder, "site"), "daemon")).toMatchObject(expected);
  });
});
