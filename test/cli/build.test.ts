import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, content } from "../support/cli.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";

const BUILD = ["build", "--product", "acme"];
const PROFILE = "products/acme/profiles/base.profile";
const BROKEN = { [PROFILE]: profile(["fooo"]) };
const DOUBTFUL = { [PROFILE]: profile(["foo", "!gone"]) };
const SUMMARY = "acme: 1 rule, 1 profile -> build/ssg-acme-ds.xml\n";

function outputOf(root) {
  const out = join(root, "build");
  const paths = readdirSync(out, { recursive: true }).filter(
    (path) => !path.startsWith(".cache") && statSync(join(out, path)).isFile(),
  );
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(out, path), "utf8")]));
}

test("a build says what it made", () => {
  const root = makeTree();
  expect(content(root, BUILD)).toEqual({ status: 0, stdout: SUMMARY, stderr: "" });
  expect(outputOf(root)["ssg-acme-ds.xml"]).toContain('timestamp="1970-01-01T00:00:00"');
});

test("the tree is found from a folder inside it", () => {
  const root = makeTree();
  expect(content(join(root, "content/guide"), BUILD).status).toBe(0);
  expect(outputOf(root)).toHaveProperty(["ssg-acme-ds.xml"]);
});

test("--root writes below the working folder, and not into the tree", () => {
  const [root, here] = [makeTree(), scratch()];
  expect(content(here, ["--root", root, ...BUILD]).stdout).toBe(SUMMARY);
  expect(existsSync(join(root, "build"))).toBe(false);
});

test("invalid content exits 1 and shows the place", () => {
  expect(content(makeTree(BROKEN), BUILD)).toEqual({
    status: 1,
    stdout: "",
    stderr: [
      `${PROFILE}:4:6 error[unknown-rule]: no rule "fooo"`,
      '    4 |   - "fooo"',
      "      |      ^^^^",
      '  note: did you mean "foo"?\n',
    ].join("\n"),
  });
});

test.each(
  [
    [["build"], "name a product with --product, or use --all"],
    [["build", "--product", "acne"], 'no product "acne"\n  note: did you mean "acme"?'],
    [[...BUILD, "--all"], "cannot be used with"],
    [[...BUILD, "--only", "guide"], 'no kind of output is called "guide"'],
    [[...BUILD, "--fast"], "unknown option '--fast'"],
    [[...BUILD, "--root", "nowhere"], "there is no folder nowhere"],
    [[...BUILD, "--root", PROFILE], `there is no folder ${PROFILE}`],
    [[...BUILD, "--out", PROFILE], "cannot write to"],
    [["biuld"], "unknown command 'biuld'"],
    [BUILD, "SOURCE_DATE_EPOCH must be a number of seconds", { SOURCE_DATE_EPOCH: "today" }],
  ].map(([args, message, env]) => ({ args, message, env })),
)("$args exits 2, with no stack trace", ({ args, message, env }) => {
  const result = content(makeTree(), args, { env });
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test.each(["--help", "--version"])("%s exits 0", (flag) => {
  expect(content(scratch(), [flag])).toEqual({ status: 0, stdout: expect.stringMatching(/\S/), stderr: "" });
});

test("--json lists the files, or the diagnostics", () => {
  const root = makeTree();
  const built = JSON.parse(content(root, [...BUILD, "--json"]).stdout);
  expect(built).toMatchObject({
    ok: true,
    products: [{ product: "acme", rules: 1, profiles: 1 }],
    diagnostics: [],
  });
  expect(built.products[0].files.sort()).toEqual(Object.keys(outputOf(root)));
  expect(JSON.parse(content(makeTree(BROKEN), [...BUILD, "--json"]).stdout)).toMatchObject({
    ok: false,
    products: [],
    diagnostics: [
      { severity: "error", code: "unknown-rule", location: { file: PROFILE, line: 4, column: 6 } },
    ],
  });
});

test("--quiet shows only errors", () => {
  expect(content(makeTree(DOUBTFUL), [...BUILD, "--quiet"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(content(makeTree(BROKEN), [...BUILD, "--quiet"]).stderr).toContain("error[unknown-rule]");
});

test("--strict fails on a warning", () => {
  const root = makeTree(DOUBTFUL);
  expect(content(root, BUILD)).toMatchObject({ status: 0, stderr: expect.stringContaining("warning[") });
  expect(content(root, [...BUILD, "--strict"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error["),
  });
});

test("--no-sce leaves the scripts out", () => {
  const root = makeTree({ "content/guide/foo/sce/shared.sh": "true\n" });
  const hasScript = (...flags) => {
    expect(content(root, [...BUILD, ...flags]).status).toBe(0);
    return outputOf(root)["ssg-acme-ds.xml"].includes("foo.sh");
  };
  expect([hasScript(), hasScript("--no-sce")]).toEqual([true, false]);
});

test("--only datastream writes one file", () => {
  const root = makeTree();
  content(root, [...BUILD, "--only", "datastream"]);
  expect(Object.keys(outputOf(root))).toEqual(["ssg-acme-ds.xml"]);
});

test("--all builds the sound products beside a broken one", () => {
  const root = makeTree({
    "products/abc/product.yml": "product: abc\nfull_name: Abc\n",
    "products/abc/profiles/base.profile": profile(["fooo"]),
  });
  expect(content(root, ["build", "--all"])).toMatchObject({ status: 1, stdout: SUMMARY });
});

describe("the previous output stays whole", () => {
  function builtThenEdited() {
    const root = makeTree();
    content(root, BUILD);
    const before = outputOf(root);
    writeFiles(root, { "content/guide/foo/rule.yml": rule(`ocil: ${"Look. ".repeat(2000)}\n`) });
    return { root, before };
  }

  test("when the content is invalid", () => {
    const { root, before } = builtThenEdited();
    expect(content(writeFiles(root, BROKEN), BUILD).status).toBe(1);
    expect(outputOf(root)).toEqual(before);
  });

  test("when a file cannot be written to its end", () => {
    const { root, before } = builtThenEdited();
    const limited = ["-c", 'ulimit -f 4; exec "$@"', "bash", process.execPath, BIN, ...BUILD];
    expect(spawnSync("bash", limited, { cwd: root, encoding: "utf8" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("EFBIG"),
    });
    expect(outputOf(root)).toEqual(before);
  });

  test("when the build is killed while it writes, and the next build tidies up", () => {
    const { root, before } = builtThenEdited();
    writeFiles(root, {
      "die.cjs": `
        const fs = require("node:fs");
        const { openSync } = fs;
        fs.openSync = (path, ...rest) =>
          /staging-[\\d-]+.2$/.test(path) ? process.kill(process.pid, "SIGKILL") : openSync(path, ...rest);
        `,
    });
    const staged = () =>
      readdirSync(join(root, "build/.cache")).filter((name) => name.startsWith("staging-"));
    expect(
      content(root, BUILD, { env: { NODE_OPTIONS: "--require ./die.cjs" }, mayBeKilled: true }).status,
    ).toBe("SIGKILL");
    expect(outputOf(root)).toEqual(before);
    expect(staged()).toHaveLength(1);

    expect(content(root, BUILD).status).toBe(0);
    expect(outputOf(root)).not.toEqual(before);
    expect(staged()).toEqual([]);
  });
});
