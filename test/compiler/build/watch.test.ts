import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { FolderWatches } from "../../../src/compiler/build/folder-watches.ts";
import { WatchedPaths } from "../../../src/compiler/build/watched-paths.ts";
import { TrackedFiles } from "../../../src/compiler/cache/tracked-files.ts";
import { BIN } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { inTheFuture, watchTree } from "./clean-build.ts";

const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
const PATIENCE = { timeout: 60_000, interval: 5 };

async function watching(root, options) {
  inTheFuture();
  const { caughtUp, rounds } = watchTree(root, { only: "datastream", ...options });
  await caughtUp();
  const streamAfter = async (edit) => {
    edit();
    return Object.values((await caughtUp()).files ?? {}).join();
  };
  return { streamAfter, rounds };
}

test("follows a folder that arrives, is renamed and is replaced", async () => {
  const root = makeTree({ "content/guide/g/group.yml": "title: G" });
  const outside = writeFiles(scratch(), {
    "bar/rule.yml": rule(),
    "bar/bash/shared.sh": fix("echo first"),
    "next/shared.sh": fix("echo replaced"),
  });
  const guide = join(root, "content/guide");
  const { streamAfter } = await watching(root);
  const edited = (path, text) => streamAfter(() => writeFiles(root, { [path]: text }));

  renameSync(join(outside, "bar"), join(guide, "g/bar"));
  expect(await edited("products/acme/profiles/base.profile", profile(["bar"]))).toContain("echo first");
  expect(await edited("content/guide/g/bar/bash/shared.sh", fix("echo second"))).toContain("echo second");
  expect(await streamAfter(() => renameSync(join(guide, "g"), join(guide, "h")))).toContain("group_h");
  writeFiles(guide, { "h/bar/bash": null });
  expect(await streamAfter(() => renameSync(join(outside, "next"), join(guide, "h/bar/bash")))).toContain(
    "echo replaced",
  );
  expect(await edited("content/guide/h/bar/bash/shared.sh", fix("echo third"))).toContain("echo third");
});

test("waits for a layer that is not there yet, and for a tree that went", async () => {
  const dir = scratch();
  const root = join(dir, "top");
  renameSync(makeTree({ "content.yml": "extends: ../far/base" }), root);
  const { streamAfter, rounds } = await watching(root);
  expect(rounds.at(-1).diagnostics[0].code).toBe("unknown-layer");
  expect(await streamAfter(() => writeFiles(dir, { "far/base/content.yml": "version: 1.0.0" }))).not.toBe("");

  renameSync(root, join(dir, "away"));
  await vi.waitFor(() => expect(rounds.at(-1).message).toBe(`${root} is gone`), PATIENCE);
  expect(await streamAfter(() => renameSync(join(dir, "away"), root))).toContain("rule_foo");
});

test("builds a new product under --all, also with threads", async () => {
  const root = makeTree();
  const { streamAfter } = await watching(root, { products: "all", jobs: 2 });
  const edited = (files) => streamAfter(() => writeFiles(root, files));
  expect(
    await edited({
      "products/other/product.yml": "product: other\nfull_name: Other Linux\n",
      "products/other/profiles/base.profile": profile(["foo"]),
    }),
  ).toContain("Other Linux");
  for (const word of ["one", "two"])
    expect(await edited({ "content/guide/foo/bash/shared.sh": fix(`echo ${word}`) })).toContain(
      `echo ${word}`,
    );
});

test("sees a file that is written through another hard link", async () => {
  const [root, other] = [makeTree(), join(scratch(), "rule.yml")];
  linkSync(join(root, "content/guide/foo/rule.yml"), other);
  const touched = vi.fn();
  const watches = new FolderWatches({ touched, lostTrack: vi.fn() });
  onTestFinished(() => watches.close());
  watches.add("key", join(root, "content/guide/foo/rule.yml"), false);
  writeFileSync(other, "new");
  await vi.waitFor(() => expect(touched).toHaveBeenCalledWith("key"), PATIENCE);
});

function watchedFile() {
  inTheFuture();
  const root = writeFiles(scratch(), { "a/file": "old", "b/file": "" });
  const paths = new WatchedPaths(root, () => undefined);
  onTestFinished(() => paths.close());
  const fingerprint = (path = "a/file") => new TrackedFiles(root, paths).fingerprint(`file:${path}`);
  return { root, paths, fingerprint, old: fingerprint() };
}

test("a path is not looked at again until its event comes, or a sweep", async () => {
  const { root, paths, fingerprint, old } = watchedFile();
  // Without its watches, it stands for a file system that sends no events.
  paths.close();
  writeFiles(root, { "a/file": "newer" });
  expect(fingerprint()).toBe(old);
  await paths.sweep(new AbortController().signal);
  expect(paths.takeChange()).toBe("changed");
  expect(fingerprint()).not.toBe(old);
});

test("a change is seen although its event was lost in a flood of others", async () => {
  const { root, paths, fingerprint } = watchedFile();
  fingerprint("b/file");
  for (let at = 0; at < 17_000; at++) writeFileSync(join(root, `b/${at % 2}`), "");
  writeFiles(root, { "a/file": "newer" });
  await vi.waitFor(() => expect(paths.takeChange()).toBe("changed"), PATIENCE);
});

function startWatch(root, [command, ...first] = [process.execPath]) {
  const child = spawn(command, [...first, BIN, "build", "-p", "acme", "--watch"], { cwd: root });
  onTestFinished(() => child.kill("SIGKILL"));
  const run = { child, log: "", closed: once(child, "close") };
  child.stderr.on("data", (chunk) => (run.log += chunk));
  return run;
}

test("the command survives a mistake and a folder that goes, and ends on Ctrl-C", async () => {
  const root = makeTree({ "content/guide/g/group.yml": "title: G" });
  const run = startWatch(root);
  const after = async (files, expected) => {
    run.log = "";
    writeFiles(root, files);
    await vi.waitFor(() => expect(run.log).toMatch(expected), PATIENCE);
  };
  await after({}, /Built in/);
  await after({ "content/guide/g/group.yml": "titel: H" }, /unknown key "titel"[^]*Failed in/);
  await after({ "content/guide/g": null }, /Built in/);
  run.child.kill("SIGINT");
  expect((await run.closed)[0]).toBe(0);
  expect(run.log).toMatch(/Ctrl-C stops\.\n$/);
});

describeWith(["root"], "at the system's limit on watches", () => {
  test("the command says which setting to raise", async () => {
    // The limit belongs to the new user namespace alone.
    const script = 'echo 3 > /proc/sys/user/max_inotify_watches && exec "$@"';
    const run = startWatch(makeTree(), ["unshare", "-Ur", "sh", "-c", script, "sh", process.execPath]);
    expect((await run.closed)[0]).toBe(2);
    expect(run.log).toMatch(/limit on watches is reached[^]*fs\.inotify\.max_user_watches/);
  });
});
