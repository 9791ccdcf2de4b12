import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { openQueryIndex } from "../../src/history/open.ts";
import { queryChanges } from "../../src/history/query.ts";
import { makeRepository } from "../support/git.ts";
import { profile, rule, scratch, writeFiles } from "../support/tree.ts";
import { COMPONENT, component, makeHistory, query, queryJson, ruleFile } from "./query-fixture.ts";

const RECORD = `changelog:
  - A plain sentence.
  - id: idle-zero
    version: package[daemon-server]>=8.2
    kind: behavior-changed
    summary: IdleCount 0 now means never.
    rules: [d_idle]
`;

const SEARCH = "  note: to find the changes that hold this text, run: content changes search";

describe("on a history", () => {
  const root = mkdtempSync(join(tmpdir(), "content-test-"));
  let index;
  const prs = (filters, name = "daemon") => queryChanges(index, name, filters).changes.map(({ pr }) => pr);
  beforeAll(async () => {
    makeHistory(root).git("remote", "add", "origin", "https://github.com/example/content.git");
    writeFiles(root, { [COMPONENT]: component(RECORD) });
    index = await openQueryIndex({ root, file: join(root, "build/own.db") });
  });
  afterAll(() => {
    index?.db.close();
    rmSync(root, { recursive: true });
  });

  test("each change has its relation and today's rules", () => {
    const { changes } = queryChanges(index, "daemon");
    expect(changes.map(({ pr, relation, rules }) => `${pr} ${relation} ${rules}`)).toEqual([
      "10 sweep d_root",
      "9 shared d_root",
      "8 variable d_idle",
      "7 selection d_root",
      "6 property d_root",
      "5 template d_root",
      "4 template d_root",
      "3 variable d_idle",
      "2 rule d_idle",
      "1 rule d_idle",
      "null rule d_idle,d_root",
    ]);
    expect(changes.at(-2)).toMatchObject({
      title: "Refuse IdleCount 0",
      date: "2020-01-03",
      release: "v1.0.0",
      authors: ["Ada"],
      link: "https://github.com/example/content/pull/1",
      via: ["rule:d_timeout"],
      inferred: false,
    });
  });

  test("a declared change has its reactions", () => {
    const [plain, record] = queryChanges(index, "daemon").declared;
    expect(plain).toEqual({
      id: null,
      version: null,
      kind: null,
      summary: "A plain sentence.",
      rules: [],
      reactions: [],
    });
    expect(record.version).toBe("package[daemon-server]>=8.2");
    expect(record.reactions).toMatchObject([{ pr: 1, inferred: true, evidence: "mentions IdleCount" }]);
  });

  test("a package, a rule and a rule's old id are names too", () => {
    expect(prs({}, "daemon-server")).toEqual(prs({}));
    expect(prs({}, "d_idle")).toEqual([8, 3, 2, 1, null]);
    expect(queryChanges(index, "d_timeout")).toMatchObject({ component: "daemon", rule: "d_idle" });
  });

  test.each([
    [{ since: "v1.0.0", until: "v1.1.0" }, [6, 5, 4, 3]],
    [{ since: "2020-01-05", until: "2020-01-07" }, [3, 2]],
    [{ until: "2019" }, []],
    [{ rule: "d_timeout" }, [8, 3, 2, 1, null]],
    [{ product: "zeta", since: "v1.0.0" }, [10, 9, 6, 5, 4, 3]],
    [{ product: "acme", since: "v1.0.0" }, [10, 9, 8, 7, 5, 4, 3]],
    [{ kind: "template" }, [5, 4]],
    [{ kind: "behavior-changed" }, [1]],
    [{ grep: "DROP-in writ" }, [5]],
    [{ grep: 'quote OR "rename' }, []],
    [{ grep: "'; DROP TABLE changes; -- title:* NEAR(" }, []],
    [{ limit: 2 }, [10, 9]],
  ])("filter %j", (filters, expected) => expect(prs(filters)).toEqual(expected));

  test("--grep searches declared summaries", () => {
    expect(queryChanges(index, "daemon", { grep: "means nev" }).declared.map(({ id }) => id)).toEqual([
      "idle-zero",
    ]);
  });

  test.each([
    [["deamon"], `no component, package or rule "deamon"\n  note: did you mean "daemon"?\n${SEARCH} deamon`],
    [["x' OR 1=1 --"], `no component, package or rule "x' OR 1=1 --"\n${SEARCH} 'x'"'"' OR 1=1 --'`],
    [["daemon", "--rule", "other_a"], 'daemon has no rule "other_a"'],
    [["daemon", "--product", "acne"], 'no product "acne"\n  note: did you mean "acme"?'],
    [
      ["daemon", "--since", "2020-02-30"],
      '--since: "2020-02-30" is neither a tag nor a date such as 2024-03-31',
    ],
    [["daemon", "--grep", "*"], "--grep needs a letter or a digit to look for"],
  ])("refuses %j", (args, message) => {
    expect(query(root, args)).toEqual({ status: 2, stdout: "", stderr: `error[usage]: ${message}\n` });
  });

  test("the default view folds what is not news", () => {
    expect(query(root, ["daemon", "--limit", "3"]).stdout).toMatchInlineSnapshot(`
      "daemon: 2 declared changes, 11 changes in the history

      Declared
        A plain sentence.

        package[daemon-server]>=8.2  idle-zero (behavior-changed)
          IdleCount 0 now means never.
          rules: d_idle
          2020-01-03  #1  Refuse IdleCount 0  inferred: mentions IdleCount

      Unreleased
        2020-01-17  #8  variable  Allow one probe  var_idle

      v1.1.0
        2020-01-13  #6  property  Follow zeta to /usr  daemon_dir
        2020-01-11  #5  template  Write a drop-in  daemon_file

      Not shown: 5 older changes, 1 tree-wide sweep, 1 selection-only change, 1 change to shared code.
      Use --all, or narrow with --rule, --since or --grep.
      "
    `);
    expect(query(root, ["daemon", "--all"]).stdout).toContain("Comment everywhere");
  });
});

const smallTree = () => ({
  "content.yml": "name: Test\n",
  [COMPONENT]: component(),
  [ruleFile("d_idle")]: rule(),
});

test("edits show before they are committed, also to files that had long been still", async () => {
  const { root, commit } = makeRepository();
  commit("Start", smallTree());
  commit("Add a variable", { "content/guide/var_idle.var": "title: Idle\n" });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  const ask = async () => {
    const index = await openQueryIndex({ root, file: join(root, "build/own.db") });
    const { declared, changes } = queryChanges(index, "daemon");
    index.db.close();
    return [declared.length, changes.map(({ title }) => title)];
  };
  try {
    expect(await ask()).toEqual([0, ["Start"]]);
    writeFiles(root, { [COMPONENT]: component(RECORD) });
    expect(await ask()).toEqual([2, ["Start"]]);
    writeFiles(root, { "content/guide/d_idle/bash/shared.sh": "echo $var_idle\n" });
    expect(await ask()).toEqual([2, ["Add a variable", "Start"]]);
    writeFiles(root, { "content/guide/d_idle/bash": null });
    expect(await ask()).toEqual([2, ["Start"]]);
  } finally {
    vi.useRealTimers();
  }
});

test("a broken component file is an error, not the last good answer", () => {
  const { root, commit } = makeRepository();
  commit("Start", smallTree());
  expect(query(root, ["daemon"]).status).toBe(0);
  writeFiles(root, { [COMPONENT]: component(RECORD.replace("behavior-changed", "odd")) });
  const { status, stdout, stderr } = query(root, ["daemon"]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(`${COMPONENT}:8:`);
});

test("a message that names a record is a reaction for certain, and its text stays text", () => {
  const { root, commit } = makeRepository();
  commit("Start", { ...smallTree(), [COMPONENT]: component(RECORD) });
  commit("Red \x1b[31malert\x07\n\nReacts to idle-zero.", { [ruleFile("d_idle")]: rule("# New.\n") });
  expect(queryJson(root, "daemon").declared[1].reactions[0]).toMatchObject({
    inferred: false,
    evidence: "names idle-zero",
  });
  const { stdout } = query(root, ["daemon"]);
  expect(stdout).toContain("Red \ufffd[31malert\ufffd");
  expect(stdout).not.toContain("\x1b");
});

describe("the starter content", () => {
  const PACKAGE = fileURLToPath(new URL("../..", import.meta.url));
  const copy = (to, ...more) => {
    for (const name of ["content", "content.yml", "products", ...more])
      cpSync(join(PACKAGE, name), join(to, name), { recursive: true });
    return to;
  };

  test.each([{}, { PATH: "" }])("has its declared changes outside a repository, with %j", (env) => {
    const { status, stdout } = query(copy(scratch()), ["openssh"], { env });
    expect(status).toBe(0);
    expect(stdout).toContain("8.7  kbd-interactive-rename (option-renamed)");
  });

  test("takes no history from a project that has the package among its files", () => {
    const { root, commit } = makeRepository();
    const installed = copy(join(root, "node_modules/content"), "bin", "dist", "package.json");
    commit("Vendor the dependencies");
    symlinkSync(join(PACKAGE, "node_modules"), join(installed, "node_modules"));
    const args = [join(installed, "bin/content.js"), "changes", "query", "openssh", "--json"];
    const result = JSON.parse(spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" }).stdout);
    expect(result.declared.map(({ id }) => id)).toContain("kbd-interactive-rename");
    expect(result.changes).toEqual([]);
  });
});

test("a rule is new only in the change that brought it in", () => {
  const { root, commit } = makeRepository();
  const BASE = "products/acme/profiles/base.profile";
  commit("Start", { "content.yml": "name: Test\n", [COMPONENT]: component(), [BASE]: profile([]) });
  commit("Write it for one product", { "acme/guide/d_root.rule": rule() });
  commit("Copy it for another", { "zeta/guide/d_root.rule": rule("# Zeta.\n") });
  commit("Share it", { acme: null, zeta: null, [ruleFile("d_root")]: rule("# Shared.\n") });
  commit("Select it", { [BASE]: profile(["d_root"]) });
  commit("Give it a shared check", { "content/checks/d_root.xml": "<def-group/>\n" });
  commit("Remove it", { "content/guide/d_root": null });
  commit("Bring it back", { [ruleFile("d_root")]: rule() });
  const { changes } = queryJson(root, "daemon");
  expect(changes).toHaveLength(7);
  expect(changes.filter(({ added }) => added.length > 0).map(({ title }) => title)).toEqual([
    "Bring it back",
    "Write it for one product",
  ]);
});
