import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test, vi } from "vitest";
import { jsonSchemaOf } from "../../src/authoring/editors/json-schema.ts";
import { formatDiagnostic } from "../../src/base/diagnostics/format.ts";
import { Files } from "../../src/tree/files.ts";
import { findLayers } from "../../src/tree/layers.ts";
import { inTheFuture, watchTree } from "../compiler/build/clean-build.ts";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";

const extending = (range, path = "../base") => `extends:\n  path: ${path}\n  version: ${range}\n`;
const cmake = (patch) =>
  `set(SSG_MAJOR_VERSION 0)\nset(SSG_MINOR_VERSION 1)\nset(SSG_PATCH_VERSION ${patch})\n`;

/** The folders `base` and `site`, side by side. */
function pair(settings, more = { "base/content.yml": "version: 1.4.0\n" }) {
  const dir = writeFiles(scratch(), {
    "base/products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    "base/products/acme/profiles/base.profile": profile(["foo"]),
    "base/content/guide/foo/rule.yml": rule(),
    "site/content.yml": settings,
    ...more,
  });
  return { dir, site: join(dir, "site") };
}

/** What a user sees if the layers are refused, and otherwise "". */
function refusal({ site }) {
  try {
    findLayers(new Files(site));
    return "";
  } catch (cause) {
    return cause.diagnostics.map((found) => formatDiagnostic(found)).join("\n");
  }
}

test("the refusal points at the range, and tells the version, its place and what to do", () => {
  expect(refusal(pair(extending('"^1.2.0"'), { "base/content.yml": "name: Base\nversion: 2.0.0\n" }))).toBe(
    [
      'content.yml:3:12 error[layer-version]: this layer is for "^1.2.0" of ../base, which has the version 2.0.0',
      '    3 |   version: "^1.2.0"',
      "      |            ^^^^^^^^",
      "  note: that version is stated in ../base/content.yml:2:10",
      "  note: check out a version in the range, or change the range",
      '  note: to see what this version breaks, run "content compat OLD --lower NEW" in this layer, with a folder or a git ref of each version',
    ].join("\n"),
  );
});

test.each([
  ["^1.2.0", "1.4.0", true],
  ["^1.2.0", "1.1.9", false],
  ['">=1.2 <3"', "v2.5", true],
  ["1.2.3 || 1.2.5", "1.2.4", false],
  ["1", "1.9.0", true],
  ["1.2", "1.3.0", false],
  ["1.10", "1.10.3", true],
  ["1.10", "1.1.0", false],
  ["1.10.x", "1.10", true],
  ["^1.2.0", "1.3.0+site.1", true],
  ["^1.2.0", "1.3.0-rc.1", false],
  ["^1.3.0-rc.1", "1.3.0-rc.2", true],
  ['"<2.0.0"', "2.0.0-rc.1", false],
])("the range %s and the version %s: %s", (range, version, fits) => {
  const message = refusal(pair(extending(range), { "base/content.yml": `version: ${version}\n` }));
  expect(message).toEqual(fits ? "" : expect.stringContaining("error[layer-version]"));
});

test.each([
  [{}, "which states no version"],
  [{ "base/content.yml": "version: spring\n" }, "it is no semantic version"],
  [{ "base/content.yml": "version: 1.3.0-rc.1\n" }, 'only if that names one, as "^1.3.0-rc.1" does'],
  [{ "base/CMakeLists.txt": cmake(81) }, "that version is stated in ../base/CMakeLists.txt"],
])("the lower tree %j is refused: %s", (files, reason) => {
  expect(refusal(pair(extending("^1.0.0"), files))).toContain(reason);
});

test.each([
  [extending("latest"), 'content.yml:3:12 error[invalid-value]: version: "latest" is no range of versions'],
  [extending('"1.0.0 ||"'), "is no range of versions"],
  [extending(""), "version: expected a range of versions"],
  [extending("[1, 2]"), "version: expected a range of versions"],
  // YAML reads these as a block of text and as an alias.
  [extending(">1"), "needs quotes"],
  [extending(">=1.2"), "needs quotes"],
  [extending("*"), "needs quotes"],
  ["extends: {path: ../base, verison: 9}", 'content.yml:1:26 error[unknown-key]: unknown key "verison"'],
  ["extends: {version: 1}", 'error[missing-key]: "path" is required'],
  ["extends: [../base]", 'extends: expected a path, or a mapping with "path" and "version"'],
  [extending("1", "../gone"), "content.yml:2:9 error[unknown-layer]: there is no content tree at ../gone"],
])("%j is a mistake", (settings, message) => {
  expect(refusal(pair(settings))).toContain(message);
});

test.each(["extends: ../base", "extends: {path: ../base}", extending("^1.2.0")])(
  "%j builds",
  async (settings) => {
    expect(await buildTree(pair(settings).site)).toMatchObject({ ok: true, messages: "" });
  },
);

test("each range of a chain is about the tree right below it, which may inherit its version", () => {
  const chain = (top, middle) =>
    refusal(
      pair(extending(top, "../mid"), { "mid/content.yml": middle, "base/content.yml": "version: 1.4.0\n" }),
    );
  expect(chain("^7", `${extending("^1")}version: 7.1.0\n`)).toBe("");
  expect(chain("^1", `${extending("^1")}version: 7.1.0\n`)).toMatch(/^content.yml:3:12 .* 7.1.0/);
  expect(chain("^7", `${extending("^2")}version: 7.1.0\n`)).toMatch(/^..\/mid\/content.yml:3:12 .* 1.4.0/);
  expect(chain("^1", "extends: ../base\n")).toBe("");
  expect(chain("^2", "extends: ../base\n")).toContain("stated in ../base/content.yml:1:10");
});

describe("a version that changes under a layer", () => {
  // With a version of its own, the layer's output does not depend on that of the tree below.
  const settings = `${extending("0.1.80")}version: 5.0.0\n`;

  test("is refused by a warm build and by the other commands", () => {
    const { dir, site } = pair(settings, { "base/CMakeLists.txt": cmake(80) });
    expect(content(site, ["build", "-p", "acme", "--only", "datastream"]).status).toBe(0);
    writeFiles(dir, { "base/CMakeLists.txt": cmake(81) });
    for (const command of [
      "build -p acme --only datastream",
      "lint",
      "rule show foo -p acme",
      "changes index",
      "migrate",
    ])
      expect(content(site, command.split(" ")), command).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("error[layer-version]"),
      });
  });

  test("is refused by --watch, until it is back", async () => {
    const { dir, site } = pair(settings, { "base/CMakeLists.txt": cmake(80) });
    inTheFuture();
    const { caughtUp, rounds } = watchTree(site, { only: "datastream" });
    await caughtUp();
    const outcome = () => rounds.at(-1).diagnostics.map(({ code }) => code);
    writeFiles(dir, { "base/CMakeLists.txt": cmake(81) });
    await vi.waitFor(() => expect(outcome()).toEqual(["layer-version"]), { timeout: 30_000 });
    writeFiles(dir, { "base/CMakeLists.txt": cmake(80) });
    await vi.waitFor(() => expect(outcome()).toEqual([]), { timeout: 30_000 });
  });

  test("does not keep an older commit of the layer from being compared", () => {
    const { dir, site } = pair(`${extending("^1")}name: Site\nversion: 1.0.0\n`);
    makeRepository(site).commit("One");
    writeFiles(dir, {
      "base/content.yml": "version: 2.0.0\n",
      "site/content.yml": `${extending("^2")}name: Site\nversion: 1.0.0\n`,
    });
    expect(content(site, ["compat", "HEAD"])).toMatchObject({ status: 0, stderr: "" });
    expect(content(site, ["review", "HEAD"]).status).toBe(0);
  });
});

test("a commit that holds its lower tree is built on that, and held to its range", () => {
  const { dir, site } = pair(extending("^1"));
  const { commit } = makeRepository(dir);
  const good = commit("One");
  const bad = commit("Two", { "base/content.yml": "version: 2.0.0\n" });
  writeFiles(dir, { "site/content.yml": extending("^2") });
  expect(JSON.parse(content(site, ["compat", good, "--json"]).stdout).version.old).toBe("1.4.0");
  expect(content(site, ["compat", bad]).stderr).toContain("error[layer-version]");
});

test.each([
  [{ "base/content.yml": "version: 1.4\n" }, 'version: "^1.4.0"'],
  [{ "base/content.yml": "version: 2.0.0-rc.1\n" }, 'version: "^2.0.0-rc.1"'],
  [{ "base/CMakeLists.txt": cmake(80) }, 'version: "0.1.80"'],
  [{}, 'extends: "../base"'],
])("init on %j writes %s", (files, line) => {
  const { dir } = pair("", files);
  expect(content(dir, ["init", "new", "--extends", "base"]).status).toBe(0);
  expect(readFileSync(join(dir, "new/content.yml"), "utf8")).toContain(line);
  expect(refusal({ site: join(dir, "new") })).toBe("");
});

test("the editor's schema knows both forms", () => {
  const fits = new Ajv().compile(jsonSchemaOf("content", { isLayer: true }));
  const forms = [
    "../x",
    { path: "../x", version: "^1" },
    { path: "../x", version: 1.2 },
    { path: "x", range: 1 },
  ];
  expect(forms.map((form) => fits({ extends: form }))).toEqual([true, true, true, false]);
});
