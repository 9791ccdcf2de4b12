import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { resolveCommit } from "../../src/base/git/run.ts";
import { openIndex } from "../../src/history/update.ts";
import { BIN, content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { scratch, writeFiles } from "../support/tree.ts";
import { fileOf, rows, titles, touched } from "./index-support.ts";

const PROFILE = "products/acme/profiles/base.profile";

function history() {
  const repository = makeRepository();
  for (const name of ["one", "two", "three"])
    repository.commit(name, { [PROFILE]: `selections:\n  - ${name}\n` });
  return repository;
}

function cloneOf({ root, git }, option) {
  const clone = scratch();
  git("config", "uploadpack.allowFilter", "true");
  git("clone", option, `file://${root}`, clone);
  return clone;
}

function index(root, env = {}, options = {}) {
  const { status, stdout, stderr } = content(root, ["--root", ".", "--json", "changes", "index"], {
    env,
    ...options,
  });
  return { status, stderr: stderr.replaceAll(`${root}/`, ""), ...(stdout && JSON.parse(stdout)) };
}

function edit(root, sql) {
  new Database(fileOf(root)).exec(sql).close();
}

describeWith(["git"], "a tree with no history", () => {
  const none = (cause) => ({
    status: 0,
    changes: 0,
    complete: false,
    stderr: `There is no history to show: ${cause}.\n`,
  });

  test("no git, even with an index from before", () => {
    const { root } = history();
    expect(index(root)).toMatchObject({ status: 0, changes: 3, complete: true, stderr: "" });
    expect(index(root, { PATH: scratch() })).toMatchObject(none("git is not installed"));
  });

  test("no repository, whatever a hook has put in the environment", () => {
    const root = scratch();
    expect(index(root, { GIT_DIR: join(history().root, ".git") })).toMatchObject(
      none("this tree is not in a git repository"),
    );
    expect(existsSync(fileOf(root))).toBe(false);
  });

  test("no commits", () => {
    expect(index(makeRepository().root)).toMatchObject(none("the git repository has no commits"));
  });

  test("a package installed inside somebody's repository", () => {
    const root = writeFiles(join(history().root, "node_modules/content"), { "content.yml": "" });
    expect(index(root)).toMatchObject(none("the git repository around this tree has no commit of it"));
  });
});

describeWith(["git"], "a part of the history", () => {
  test("a shallow clone, until it is deepened", async () => {
    const origin = history();
    const root = cloneOf(origin, "--depth=2");
    expect(index(root)).toMatchObject({ complete: false, stderr: expect.stringContaining("shallow clone") });
    expect(await titles(root)).toEqual(["three"]);
    origin.git("-C", root, "fetch", "--unshallow");
    expect(index(root)).toMatchObject({ complete: true, changes: 3 });
  });

  test("a clone without blobs is not filled behind the user's back, and is read again once it is", async () => {
    const origin = history();
    const root = cloneOf(origin, "--filter=blob:none");
    const objects = origin.git("-C", root, "count-objects", "-v");
    expect(index(root)).toMatchObject({
      changes: 3,
      complete: false,
      stderr: expect.stringContaining("partial clone"),
    });
    expect(await touched(root)).toEqual(["profile base acme - modified -"]);
    expect(origin.git("-C", root, "count-objects", "-v")).toBe(objects);
    origin.git("-C", root, "fetch", "--refetch", "--no-filter");
    expect(index(root).complete).toBe(true);
    expect(await touched(root)).toContain("selection three acme profile:base added -");
  });

  test("a clone without trees", () => {
    const result = index(cloneOf(history(), "--filter=tree:0"));
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("this partial clone lacks a part of its history"),
    });
  });
});

describeWith(["git"], "a history that changes", () => {
  test("a new commit is all that is read", async () => {
    const { root, commit } = history();
    await titles(root);
    commit("four", { a: "1" });
    const totals = new Set();
    expect(await titles(root, { onProgress: (_, total) => totals.add(total) })).toHaveLength(4);
    expect([...totals]).toEqual([1]);
  });

  test("rewritten history, whose old commits are gone", async () => {
    const { root, git, commit } = history();
    await titles(root);
    git("reset", "--hard", "HEAD~2");
    commit("other", { a: "1" });
    git("reflog", "expire", "--expire=all", "--all");
    git("gc", "--prune=now");
    expect(await titles(root)).toEqual(["one", "other"]);
    expect(await rows(root, "SELECT rowid FROM changes_fts('two OR three')")).toEqual([]);
    expect(await rows(root, "SELECT name FROM touches WHERE kind = 'selection'")).toEqual(["one"]);
  });

  test("after each branch switch the rows are those of a fresh index", async () => {
    const { root, git, commit, pullRequest } = history();
    git("branch", "old", "HEAD~1");
    pullRequest(5, "five", { a: "1" });
    git("tag", "v1");
    git("switch", "--orphan", "unrelated");
    commit("alone", { b: "1" });
    const all = "SELECT * FROM changes JOIN touches ON change = id ORDER BY id, kind, name";
    for (const branch of ["main", "old", "main", "unrelated", "old"]) {
      git("switch", branch);
      expect(await rows(root, all)).toEqual(await rows(root, all, { file: join(scratch(), "fresh") }));
    }
  });

  test("a graft and a new remote", async () => {
    const { root, git } = history();
    await titles(root);
    git("replace", "--graft", "HEAD", "HEAD~2");
    expect(await titles(root)).toEqual(["one", "three"]);
    git("remote", "add", "origin", "git@example.org:a/b");
    expect(await rows(root, "SELECT count(link) FROM changes")).toEqual(["2"]);
  });

  test("odd file names, messages and refs stay data", async () => {
    const { root, git, commit } = history();
    const names = ["-rf", ":colon", 'new\nline "é"\t'];
    const title = "'); DROP TABLE changes; -- \x1b[31m %n";
    commit(
      `${title}\n\ncommit ${git("rev-parse", "HEAD")}`,
      Object.fromEntries(names.map((name) => [`${name}/guide/${name}/rule.yml`, name])),
    );
    git("update-ref", "refs/tags/--all", "HEAD");
    expect((await titles(root)).slice(2)).toEqual(["three", title]);
    expect(await touched(root)).toEqual(names.map((name) => `rule ${name} - - added definition`));
    expect(await resolveCommit(root, "--all")).toBe(git("rev-parse", "HEAD"));
    expect(await resolveCommit(root, "--git-dir")).toBeUndefined();
  });
});

describeWith(["git"], "the database", () => {
  test("a run that is killed while it writes leaves the index as it was", async () => {
    const { root, commit } = history();
    await titles(root);
    commit("four", { a: "1" });
    // This git kills the run that started it at the first diff, when the transaction is open.
    const bin = scratch();
    const script = `#!/bin/sh\ncase "$*" in *diff-tree*) kill -9 $PPID ;; *) PATH="${process.env.PATH}" exec git "$@" ;; esac\n`;
    writeFileSync(join(bin, "git"), script, { mode: 0o755 });
    expect(index(root, { PATH: bin }, { mayBeKilled: true }).status).toBe("SIGKILL");
    expect(await titles(root)).toEqual(["one", "two", "three", "four"]);
  });

  test("several runs at once", async () => {
    const { root } = history();
    const run = '"$0" "$1" --root . changes index';
    const { stdout } = spawnSync("sh", ["-c", `${run} & ${run} & ${run} & wait`, process.execPath, BIN], {
      cwd: root,
      encoding: "utf8",
    });
    expect(stdout).toBe(`${fileOf(root)}: 3 changes (0 pull requests), 0 releases\n`.repeat(3));
  });

  test("a run waits for another writer, and says so", async () => {
    const { root, commit } = history();
    const { db } = await openIndex({ root, file: fileOf(root) });
    db.exec("BEGIN IMMEDIATE");
    commit("four", { a: "1" });
    expect(await titles(root, { onWait: () => db.close() })).toHaveLength(4);
    expect(db.open).toBe(false);
  });

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, 5000)],
    ["overwritten in the middle", (bytes) => bytes.fill(7, 16384, 32768)],
  ])("an index that is %s is rebuilt", (_, damage) => {
    const { root } = history();
    index(root);
    writeFileSync(fileOf(root), damage(readFileSync(fileOf(root))));
    expect(index(root)).toMatchObject({
      changes: 3,
      stderr: "build/changes.sqlite was damaged, and has been rebuilt.\n",
    });
  });

  test("an older index is rebuilt", async () => {
    const { root } = history();
    await titles(root);
    edit(root, "PRAGMA user_version = 1; UPDATE changes SET title = 'stale'");
    expect(await titles(root)).toEqual(["one", "two", "three"]);
  });

  test.each([
    ["was written by a newer version", (root) => edit(root, "PRAGMA user_version = 999")],
    ["is a database, but not a change index", (root) => edit(root, "PRAGMA application_id = 0")],
    ["is not a change index", (root) => writeFileSync(fileOf(root), "Somebody's notes\n".repeat(50))],
  ])("a file that %s is left alone", (message, prepare) => {
    const { root } = history();
    index(root);
    prepare(root);
    const before = readFileSync(fileOf(root));
    expect(index(root)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`build/changes.sqlite ${message}`),
    });
    expect(readFileSync(fileOf(root)).equals(before)).toBe(true);
  });

  test("a place that cannot hold the index", () => {
    const root = writeFiles(history().root, { build: "a file" });
    expect(index(root)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot use build/changes.sqlite"),
    });
  });
});
