import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { describeWith } from "../support/tools.ts";
import { profile, scratch, writeFiles } from "../support/tree.ts";
import { expectStillOffered, keyPathsOf } from "./offered.ts";
import { restoreTrees, resultOf } from "./stored.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const TSC = join(CHECKOUT, "node_modules/typescript/bin/tsc");
const PROGRAM = readFileSync(new URL("offered/program.mts", import.meta.url), "utf8");

const TAILORING = `
  <Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_site_tailoring_t">
    <Profile id="xccdf_site_profile_t" extends="xccdf_org.ssgproject.content_profile_minimal"/>
  </Tailoring>
  `;

const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

test("the release's program still passes the type checker", () => {
  const project = writeFiles(scratch(), { "program.mts": PROGRAM });
  const installed = join(project, "node_modules/content");
  cpSync(join(CHECKOUT, "package.json"), join(installed, "package.json"));
  // The bundle that the tests run has no declarations, so they are made as `npm run prepare` makes them.
  const declared = node(
    CHECKOUT,
    TSC,
    "-p",
    "tsconfig.types.json",
    "--outDir",
    join(installed, "dist/types"),
  );
  expect(declared).toMatchObject({ status: 0, stdout: "" });
  const flags = "--noEmit --strict --module nodenext --target es2023 --skipDefaultLibCheck".split(" ");
  expect(node(project, TSC, ...flags, "program.mts")).toMatchObject({ status: 0, stdout: "" });
});

describeWith(["git"], "the release's program", () => {
  test("still runs, gets every key, and has its options obeyed", () => {
    const { root, folder, base } = restoreTrees();
    writeFiles(folder, {
      "program.mjs": transformSync(PROGRAM, { loader: "ts" }).code,
      "node_modules/.keep": "",
    });
    symlinkSync(CHECKOUT, join(folder, "node_modules/content"));
    cpSync(base, join(root, "broken"), { recursive: true });
    writeFiles(root, {
      "tailoring.xml": TAILORING,
      "broken/products/acme/profiles/minimal.profile": profile(["daemon_baner"]),
    });

    const results = resultOf(node(root, "../program.mjs"));
    for (const name of ["load", "build", "compat", "changes", "usageError", "contentError"])
      expectStillOffered(`library/${name}`, keyPathsOf(results[name]));

    expect(results).toMatchObject({
      load: { ok: true },
      build: { ok: true, products: [{ files: ["ssg-acme-ds.xml"] }, { files: ["ssg-zeta-ds.xml"] }] },
      compat: { ok: false, products: ["acme"], requiredBump: "major" },
      leastOptions: {
        load: { ok: true },
        build: { ok: true },
        compat: { ok: true, findings: [] },
        changes: { component: "daemon", rule: "daemon_login" },
      },
      strict: { ok: false },
      tailored: { ok: true },
      filtered: {
        since: [3],
        until: [1, null],
        rule: [2, null],
        product: [3, 2, 1, null],
        grep: [1],
        limit: [3, 2],
        kinds: { rule: [2, 1, null], variable: [3], "option-renamed": [2] },
      },
    });
    expect(readFileSync(join(root, "released/ssg-acme-ds.xml"), "utf8")).toContain("2001-02-03T04:05:06");
    const written = ["index.sqlite", "build/changes.sqlite", "build/ssg-site9-ds.xml"];
    expect(written.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });
});
