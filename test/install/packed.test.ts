/** @module-tag slow */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { makeRepository } from "../support/git.ts";
import { runSync } from "../support/process.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const NOT_SOURCE = [".git", "build", "dist", "node_modules", "test"];
const ADDON = "node_modules/better-sqlite3/build/Release/better_sqlite3.node";

const temporary = fs.mkdtempSync(join(tmpdir(), "content-install-"));
const [copy, home] = [join(temporary, "copy"), join(temporary, "my project")];
const installed = join(home, "node_modules/content");
let asInstalled, repository;

const run = (file, args, cwd = home) => runSync(file, file, args, { cwd });
const content = (line, cwd = home) => run(join(home, "node_modules/.bin/content"), line.split(" "), cwd);
const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: "pipe" });
const entriesIn = (dir) => fs.readdirSync(dir, { recursive: true }).sort();
const stamps = () =>
  entriesIn(installed).map((path) => `${path} ${fs.statSync(join(installed, path)).ctimeMs}`);

beforeAll(() => {
  // Packing rewrites dist/, which other test files are running, so it is done in a copy.
  fs.cpSync(CHECKOUT, copy, {
    recursive: true,
    filter: (path) => !NOT_SOURCE.includes(relative(CHECKOUT, path)),
  });
  fs.symlinkSync(join(CHECKOUT, "node_modules"), join(copy, "node_modules"));
  const tarball = npm(copy, "pack", "--silent").trim().split("\n").at(-1);

  fs.mkdirSync(home);
  fs.writeFileSync(join(home, "package.json"), "{}\n");
  // better-sqlite3's install script may compile for minutes, so it is skipped and the checkout's binary is reused.
  npm(
    home,
    "install",
    "--ignore-scripts",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    join(copy, tarball),
  );
  fs.cpSync(join(CHECKOUT, ADDON), join(home, ADDON));

  // The package lies in the user's repository, whose history is not that of the starter content.
  repository = makeRepository(home);
  fs.writeFileSync(join(home, ".gitignore"), "/node_modules/*\n!/node_modules/content\n");
  repository.commit("Vendor the tool");
  asInstalled = stamps();
});

afterEach(() => expect(stamps(), "the installed package").toEqual(asInstalled));
afterAll(() => fs.rmSync(temporary, { recursive: true, force: true }));

test("builds the starter content into the user's folder", () => {
  const { status, stdout } = content("build --product rhel9");
  expect(stdout).toMatch(/^rhel9: \d+ rules, \d+ profiles -> build\/ssg-rhel9-ds.xml\n$/);
  expect(status).toBe(0);
  expect(fs.readFileSync(join(home, "build/ssg-rhel9-ds.xml"), "utf8")).toContain("rule_sshd_enable_pam");
});

test("shows the starter's polymorphic rules", () => {
  expect(content("rule split")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\w+ \(split/m) });
});

test("shows declared changes, and none of the user's history", () => {
  const { status, stdout, stderr } = content("changes query openssh --json");
  expect(status, stderr).toBe(0);
  const { declared, ...rest } = JSON.parse(stdout);
  expect(declared).not.toEqual([]);
  expect(rest).toMatchObject({ component: "openssh", changes: [], complete: false });
});

test.each([
  "rule split sshd_enable_pam --at package[openssh-server]>=10.0",
  "rule rename sshd_enable_pam sshd_use_pam",
  "rule rename sshd_enable_pam sshd_use_pam --root node_modules/content",
  "rule new sshd_something",
  "rule extend sshd_enable_pam --product debian12",
  "migrate",
  "lint --fix",
  "changes record openssh --version 9.8 --kind feature-added --summary New.",
  "build --product rhel9 --record-baseline",
])("refuses to edit the package: %s", (line) => {
  expect(content(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('run "content init"') });
});

test("init gives every file of the starter content, though npm leaves some kinds out of a tarball", () => {
  expect(content("init ../whole").status).toBe(0);
  for (const folder of ["content", "controls", "products"])
    expect(entriesIn(join(temporary, "whole", folder))).toEqual(entriesIn(join(CHECKOUT, folder)));
  expect(fs.readFileSync(join(temporary, "whole/.gitignore"), "utf8")).toContain("/build/");
});

test("carries the licences of the code that it bundles", () => {
  const text = fs.readFileSync(join(installed, "dist/LICENSES.txt"), "utf8");
  expect(text).toMatch(/^nunjucks [\d.]+ \(BSD-2-Clause\)\n\nCopyright/m);
});

test("a strict program type-checks against the library, and runs in silence", () => {
  fs.cpSync(new URL("consumer.mts", import.meta.url), join(home, "consumer.mts"));
  const flags = "--strict --module nodenext --target es2022 --lib es2022 consumer.mts".split(" ");
  expect(run(join(CHECKOUT, "node_modules/.bin/tsc"), flags)).toMatchObject({ stdout: "", status: 0 });

  expect(content("init mine").status).toBe(0);
  repository.commit("Start a tree");
  const program = `
    import { createRequire } from "node:module";
    import { history, withoutHistory } from "./consumer.mjs";
    const hasSqlite = () => Object.keys(createRequire(process.cwd() + "/").cache).some((file) => /sqlite/.test(file));
    const first = await withoutHistory("mine");
    const before = hasSqlite();
    const titles = await history("mine");
    console.log(JSON.stringify({ ...first, titles, sqlite: [before, hasSqlite()] }));`;
  const { status, stdout, stderr } = run(process.execPath, ["--input-type=module", "--eval", program]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });

  const result = JSON.parse(stdout);
  expect(result).toMatchObject({
    loaded: { ok: true },
    built: { ok: true },
    again: { products: [{ product: "rhel9", upToDate: true }] },
    same: { ok: true, findings: [] },
    other: { ok: false, compatible: false, requiredBump: "major" },
    refusal: expect.stringContaining('"rhel99"'),
    titles: ["Start a tree"],
    sqlite: [false, true],
  });
  expect(result.loaded.rules.map(({ id }) => id)).toContain("sshd_enable_pam");
  expect(result.loaded.profiles.flatMap(({ rules }) => rules)).toContain("sshd_enable_pam");
  expect(fs.existsSync(join(home, "build/changes.sqlite"))).toBe(true);
});
